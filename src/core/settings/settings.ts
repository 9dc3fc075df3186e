import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { Caller } from '../caller.js'
import { settingName, withValue } from '../config/environment.js'
import type { Config } from '../config/options.js'
import { resolveConfig } from '../config/resolve.js'
import { type Keyring, randomToken } from '../crypto/crypto.js'
import type { Query, Transact } from '../database/connection.js'
import { writeFact } from '../database/facts.js'
import { AnteroomError, messageOf } from '../errors.js'
import type { Hooks } from '../hooks/runner.js'
import type { Log } from '../observability/log.js'
import { createMutex } from '../runtime/mutex.js'
import {
  EDITABLE_OPTIONS,
  LOCKED_BY,
  type SettingName,
  type StoredSettings,
  valueAt,
} from './editable.js'
import { readSealedSettings, type SealedSetting } from './sealed-rows.js'

/** Null takes a setting back to its default. */
export type SettingChanges = { [Name in SettingName]?: StoredSettings[Name] | null }

/**
 * The settings in the database. They are written into `config`, whose objects stay the same, so read
 * an editable option when it is needed and not at start-up. It checks no permission.
 */
export interface LiveSettings {
  /** Without those that are locked. */
  stored(): StoredSettings
  /** Whether the environment or the config file decides it. */
  isLocked(name: SettingName): boolean
  /** The variable or option that decides it, if one does. */
  lockOf(name: SettingName): string | undefined
  /** The config that these changes would give. Throws `invalid_input`, and `conflict` for a locked one. */
  preview(changes: SettingChanges): Config
  /** Resolves once every node goes by them. */
  save(changes: SettingChanges, caller?: Caller): Promise<void>
  /** Call before work that must see the latest. Undefined when there is nothing to wait for. */
  catchUp(): Promise<unknown> | undefined
  /** For what is built from settings. A request waits for the listener. */
  onChange(listener: () => unknown): void
}

interface Parts {
  config: Config
  /** As the program or the command gave them. */
  options: object
  query: Query
  transact: Transact
  keyring: Keyring
  hooks: Hooks
  log: Log
}

// A node trusts what it has for this long, and a save takes as long. That spares each request a query.
const TRUSTED_MS = 400
const MAX_WAIT_MS = 1000
const VERSION = 'settings_version'

const addressOf = ({ ai }: Config): string => `${ai.provider} ${ai.baseUrl ?? ''}`

const lockingOption = (options: object, name: SettingName): string | undefined =>
  [name, ...(LOCKED_BY[name] ?? [])].find((path) => valueAt(options, path) !== undefined)

export function configWith(options: object, settings: StoredSettings): Config {
  const given = EDITABLE_OPTIONS.filter((name) => settings[name] !== undefined)
  const next = resolveConfig(
    given.reduce((all, name) => withValue(all, name.split('.'), settings[name]), options),
  )
  if (settings['ai.apiKey'] !== undefined && settings.apiKeyAddress !== addressOf(next))
    next.ai.apiKey = undefined
  return next
}

/** Those of the rows that hold under these options. */
export function unsealSettings(
  rows: SealedSetting[],
  keyring: Keyring,
  options: object,
  log: Log,
): StoredSettings {
  /** One that no longer fits, as when a plugin with its provider is gone, must not keep the server down. */
  function isUsable([name, value]: [string, unknown]): boolean {
    try {
      configWith(options, { [name]: value })
      return true
    } catch (error) {
      log.warn(`A setting from the console is not used. ${messageOf(error)}`)
      return false
    }
  }
  const entries = rows
    .filter(({ name }) => !lockingOption(options, name))
    .map(({ name, sealedValue }): [string, unknown] => [
      name,
      JSON.parse(keyring.unseal('settings', sealedValue)),
    ])
  return Object.fromEntries(entries.filter(isUsable))
}

export async function openSettings({
  config,
  options,
  query,
  transact,
  keyring,
  hooks,
  log,
}: Parts): Promise<LiveSettings> {
  const withLock = createMutex()
  const listeners: (() => unknown)[] = []
  let stored: StoredSettings = {}
  let version: string | undefined
  let trustedUntil = 0
  let checking: Promise<unknown> | undefined

  const isLocked = (name: SettingName): boolean => lockingOption(options, name) !== undefined

  const load = (): Promise<void> =>
    withLock('load', async () => {
      const asked = performance.now()
      const [fact] = await query<{ value: string }>(
        'SELECT value FROM facts WHERE key = $1',
        [VERSION],
        'read-fact',
      )
      if (fact?.value !== version) {
        stored = unsealSettings(await readSealedSettings(query), keyring, options, log)
        const next = configWith(options, stored)
        for (const name of EDITABLE_OPTIONS) setAt(config, name, valueAt(next, name))
        for (const listener of listeners) await listener()
        version = fact?.value
      }
      trustedUntil = asked + TRUSTED_MS
    })

  /** Those that differ from what is in force, with the address of a new API key. */
  function settle(changes: SettingChanges): { changed: [SettingName, unknown][]; next: Config } {
    const changed = (Object.entries(changes) as [SettingName, unknown][]).filter(
      ([name, value]) =>
        value !== undefined &&
        // The same key may be given again for another address.
        ((name === 'ai.apiKey' && value !== null) ||
          !isDeepStrictEqual(value ?? undefined, stored[name])),
    )
    const locked = changed.find(([name]) => isLocked(name))
    if (locked)
      throw new AnteroomError(
        'conflict',
        `${locked[0]} is set in the environment or the config file, and is changed there.`,
      )
    const settings = {
      ...stored,
      ...Object.fromEntries(changed.map(([name, value]) => [name, value ?? undefined])),
    }
    try {
      const apiKeyAddress = addressOf(configWith(options, settings))
      if (changes['ai.apiKey'] != null)
        changed.push(['apiKeyAddress', (settings.apiKeyAddress = apiKeyAddress)])
      return { changed, next: configWith(options, settings) }
    } catch (error) {
      throw new AnteroomError('invalid_input', messageOf(error))
    }
  }

  await load()

  return {
    isLocked,
    lockOf(name) {
      const path = lockingOption(options, name)
      return path && settingName(path.split('.'))
    },
    stored: () => stored,
    preview: (changes) => settle(changes).next,
    onChange: (listener) => void listeners.push(listener),

    catchUp() {
      // Only PostgreSQL can have been changed by another node.
      if (!config.databaseUrl || performance.now() < trustedUntil) return undefined
      // While the database is down, what needs no database goes on with the settings that it has.
      checking ??= Promise.race([
        load()
          // A slow answer may be from before a save that has returned since.
          .then(() => (performance.now() < trustedUntil ? undefined : load()))
          .catch(() => undefined),
        sleep(MAX_WAIT_MS, undefined, { ref: false }),
      ]).finally(() => {
        checking = undefined
      })
      return checking
    },

    async save(changes, caller) {
      await load()
      const { changed } = settle(changes)
      if (changed.length === 0) return
      await transact(async (sql) => {
        await writeFact(sql, VERSION, randomToken(12))
        for (const [name, value] of changed) {
          await sql.query('DELETE FROM settings WHERE name = $1', [name])
          if (value !== null)
            await sql.query('INSERT INTO settings VALUES ($1, $2)', [
              name,
              keyring.seal('settings', JSON.stringify(value)),
            ])
        }
      })
      await Promise.all([load(), config.databaseUrl && sleep(TRUSTED_MS)])
      const names = changed.map(([name]) => name).filter((name) => name !== 'apiKeyAddress')
      await hooks.emit('settings_changed', { names }, caller)
    },
  }
}

function setAt(config: Config, path: string, value: unknown): void {
  const keys = path.split('.')
  const group = keys.length > 1 ? valueAt(config, keys.slice(0, -1).join('.')) : config
  Object.assign(group as object, { [keys.at(-1) ?? '']: value })
}
