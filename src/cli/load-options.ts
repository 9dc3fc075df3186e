import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { parseEnv } from 'node:util'
import { type Environment, withEnvironment } from '../core/config/environment.js'
import { AnteroomError, messageOf } from '../core/errors.js'
import { decodeText } from '../core/text/decode.js'
import type { AnteroomOptions } from '../index.js'

const CONFIG_FILES = ['anteroom.config.ts', 'anteroom.config.js', 'anteroom.config.mjs']

/** The config file, then `.env`, then the environment, each over the one before. */
export async function loadOptions(): Promise<AnteroomOptions> {
  // Into process.env, so that the config file and its plugins see these too.
  for (const [name, value] of Object.entries(await readDotEnv())) process.env[name] ??= value

  const named = process.env.ANTEROOM_CONFIG
  const file = named ? resolve(named) : CONFIG_FILES.find(existsSync)
  return withEnvironment(file ? await importConfig(resolve(file)) : {}, process.env)
}

async function readDotEnv(): Promise<Environment> {
  if (!existsSync('.env')) return {}
  const { text } = decodeText(await readFile('.env'))
  // Without quotes, a colour would be read as a comment.
  return parseEnv(text.replace(/^(\w+=)(#[\da-f]{6})\b/gim, '$1"$2"'))
}

async function importConfig(file: string): Promise<object> {
  const problem = (text: string): Error => new AnteroomError('invalid_config', `${file} ${text}`)
  if (!existsSync(file)) throw problem('does not exist. Correct or unset ANTEROOM_CONFIG.')

  const { createJiti } = await import('jiti')
  // The cache would leave a copy of the file, secrets and all, in a temporary folder.
  const loader = createJiti(import.meta.url, { fsCache: false, interopDefault: false })
  const { default: options } = await loader
    .import<{ default?: unknown }>(file)
    .catch((error: unknown) => {
      throw problem(`cannot be loaded: ${messageOf(error)}`)
    })
  if (typeof options === 'object' && options !== null) return options
  throw problem('must have an object of options as its default export.')
}
