import { readFile, rename, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import type { Config } from '../config/options.js'
import type { Transact } from '../database/connection.js'
import { readFact, writeFact } from '../database/facts.js'
import { AnteroomError, hasCode } from '../errors.js'
import type { Log } from '../observability/log.js'
import { changeSecret, readEarlierKeys } from './change-secret.js'
import { createKeyring, type Keyring, randomToken } from './crypto.js'

export const FINGERPRINT = 'secret_fingerprint'

// Nodes that start together take turns.
const LOCK = `SELECT pg_advisory_xact_lock(hashtext('anteroom:secret'))`

/** Finds or makes the root secret, and moves the database over to it from the previous one. */
export async function openKeyring(config: Config, transact: Transact, log: Log): Promise<Keyring> {
  const found = await findSecret(config)
  const { keyring, moved } = await transact(async (sql) => {
    const stored = await readFact(sql, FINGERPRINT)
    const previous = secretToMoveFrom(config, found, stored)
    const secret = found ?? (await generateSecret(secretFileOf(config)))
    if (previous) await changeSecret(sql, previous, secret)
    if (previous ?? !stored) await writeFact(sql, FINGERPRINT, fingerprintOf(createKeyring(secret)))
    return { keyring: createKeyring(secret, await readEarlierKeys(sql, secret)), moved: !!previous }
  }, LOCK)

  if (moved) log.info('The database has moved to the new secret, and every session has ended')
  if (config.previousSecret) log.warn('ANTEROOM_PREVIOUS_SECRET is no longer needed. Remove it.')
  return keyring
}

/** Null when the database is new, or has `secret` already. Throws when neither secret wrote it. */
export function secretToMoveFrom(
  config: Config,
  secret: string | undefined,
  storedFingerprint: string | undefined,
): string | null {
  const { previousSecret } = config
  if (previousSecret && previousSecret === secret) {
    const message =
      'ANTEROOM_PREVIOUS_SECRET is the secret in use. Set ANTEROOM_SECRET to a new one, from `openssl rand -hex 32`.'
    throw new AnteroomError('invalid_config', message)
  }
  const wroteIt = (one: string): boolean => fingerprintOf(createKeyring(one)) === storedFingerprint
  if (!storedFingerprint || (secret && wroteIt(secret))) return null
  if (previousSecret && wroteIt(previousSecret)) return previousSecret
  throw mismatch(config)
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

function mismatch(config: Config): AnteroomError {
  const otherRemedy = config.databaseUrl
    ? ''
    : `, or leave it unset and put that secret in ${secretFileOf(config)}`
  const message = config.previousSecret
    ? "ANTEROOM_SECRET does not match the database, and nor does ANTEROOM_PREVIOUS_SECRET. Set the latter to the database's present secret."
    : `ANTEROOM_SECRET does not match the database. Set it to the database's secret${otherRemedy}. To change the secret, give the old one in ANTEROOM_PREVIOUS_SECRET.`
  return new AnteroomError('invalid_config', message)
}
