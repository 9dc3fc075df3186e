import { readFile, rename, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import type { Config } from '../config/options.js'
import type { Db } from '../database/open.js'
import { AnteroomError, hasCode } from '../errors.js'
import { createKeyring, type Keyring, randomToken } from './crypto.js'

const FINGERPRINT = { key: 'secret_fingerprint' }

/** Finds or makes the root secret, and refuses one that did not write this database. */
export async function openKeyring(config: Config, db: Db): Promise<Keyring> {
  const file = secretFileOf(config)
  let secret = await findSecret(config)
  if (secret === undefined) {
    if (await db.fact.findUnique({ where: FINGERPRINT })) throw mismatch(file)
    secret = await generateSecret(file)
  }

  const keyring = createKeyring(secret)
  const value = fingerprintOf(keyring)
  await db.fact.createMany({ data: { ...FINGERPRINT, value }, skipDuplicates: true })
  const stored = await db.fact.findUniqueOrThrow({ where: FINGERPRINT })
  if (stored.value !== value) throw mismatch(config.databaseUrl ? undefined : file)
  return keyring
}

export function fingerprintOf(keyring: Keyring): string {
  return keyring.hmac('fingerprint', '')
}

export function secretFileOf({ dataDir }: Config): string {
  return join(resolve(dataDir), 'secret')
}

export async function findSecret(config: Config): Promise<string | undefined> {
  if (config.secret) return config.secret
  try {
    return (await readFile(secretFileOf(config), 'utf8')).trim() || undefined
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined
    throw error
  }
}

async function generateSecret(file: string): Promise<string> {
  const secret = randomToken()
  // Renamed into place, so that a crash cannot leave half a secret.
  await writeFile(`${file}.new`, `${secret}\n`, { mode: 0o600, flush: true })
  await rename(`${file}.new`, file)
  return secret
}

function mismatch(file: string | undefined): AnteroomError {
  const otherRemedy = file ? `, or leave it unset and put that secret in ${file}` : ''
  return new AnteroomError(
    'invalid_config',
    `ANTEROOM_SECRET does not match the database. Set it to the secret that the database was created with${otherRemedy}.`,
  )
}
