import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Config } from '../core/config/options.js'
import { resolveConfig } from '../core/config/resolve.js'
import { createKeyring } from '../core/crypto/crypto.js'
import { findSecret } from '../core/crypto/secret.js'
import type { Query } from '../core/database/connection.js'
import { sendControl } from '../core/database/control.js'
import { connectDriver } from '../core/database/open.js'
import { createLog } from '../core/observability/log.js'
import {
  readSealedSettings,
  SEALED_SETTINGS,
  type SealedSetting,
} from '../core/settings/sealed-rows.js'
import { configWith, unsealSettings } from '../core/settings/settings.js'

const log = createLog({ level: 'silent' })

/** The config with the console's settings in it. It creates, migrates and writes nothing. */
export async function readStoredConfig(options: object): Promise<Config> {
  const config = resolveConfig(options)
  const rows = await readRows(config)
  if (rows.length === 0) return config
  // Until the next start moves them, they are sealed with the previous secret.
  for (const secret of [await findSecret(config), config.previousSecret]) {
    try {
      if (secret)
        return configWith(options, unsealSettings(rows, createKeyring(secret), options, log))
    } catch {
      continue
    }
  }
  throw new Error('They are sealed with another secret.')
}

async function readRows(config: Config): Promise<SealedSetting[]> {
  if (!config.databaseUrl) {
    if (!existsSync(resolve(config.dataDir, 'database'))) return []
    const reply = await sendControl(resolve(config.dataDir), SEALED_SETTINGS)
    if (reply) return reply.result as SealedSetting[]
  }
  return (await readTable(config, 'settings', readSealedSettings)) ?? []
}

/** Undefined if the database does not have that table yet. */
export async function readTable<T>(
  config: Config,
  table: string,
  read: (query: Query) => Promise<T>,
): Promise<T | undefined> {
  const { query, close } = await connectDriver(config, log, () =>
    Promise.reject(new Error('Another command has the database open.')),
  )
  try {
    const found = await query('SELECT 1 WHERE to_regclass($1) IS NOT NULL', [table])
    return found.length > 0 ? await read(query) : undefined
  } finally {
    await close()
  }
}
