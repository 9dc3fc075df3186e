import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { basename, join } from 'node:path'
import type { Config } from '../../core/config/options.js'
import { decodeText } from '../../core/text/decode.js'
import type { ModelFiles } from './files.js'

/** How a model is to be run. */
export interface ModelSpec extends ModelFiles {
  /** Changes whenever the vectors would. */
  id: string
  pooling: 'mean' | 'cls'
  queryPrefix: string
  passagePrefix: string
}

// Raise it when the way from a text to its packed vectors changes.
const FORMAT = 1

// These families say what they need only in their model cards.
const FAMILIES: [name: RegExp, Partial<ModelSpec>][] = [
  [/(^|[-_])e5[-_]/i, { queryPrefix: 'query: ', passagePrefix: 'passage: ' }],
  [/^bge-/i, { pooling: 'cls' }],
]

/** The settings win over the model's own files, and those over what its name suggests. */
export async function specOf(files: ModelFiles, settings: Config['search']): Promise<ModelSpec> {
  const family = FAMILIES.find(([name]) => name.test(basename(files.folder)))?.[1]
  const pooling = await readJson<{ pooling_mode_cls_token?: boolean }>(
    files,
    '1_Pooling/config.json',
  )
  const { prompts } =
    (await readJson<{ prompts?: Record<string, string> }>(
      files,
      'config_sentence_transformers.json',
    )) ?? {}
  const declared = pooling && (pooling.pooling_mode_cls_token ? 'cls' : 'mean')
  const usage = {
    pooling: settings.pooling ?? declared ?? family?.pooling ?? 'mean',
    queryPrefix: settings.queryPrefix ?? prompts?.query ?? family?.queryPrefix ?? '',
    passagePrefix:
      settings.passagePrefix ??
      prompts?.passage ??
      prompts?.document ??
      family?.passagePrefix ??
      '',
  }
  const hash = createHash('sha256').update(JSON.stringify([FORMAT, files.hashes, usage]))
  return { ...files, ...usage, id: hash.digest('hex').slice(0, 16) }
}

export async function readJson<T = object>(
  { folder, hashes }: ModelFiles,
  name: string,
): Promise<T | null> {
  if (!(name in hashes)) return null
  const { text } = decodeText(await readFile(join(folder, name)))
  try {
    return JSON.parse(text) as T
  } catch {
    throw new Error(`Its ${name} is not valid JSON.`)
  }
}
