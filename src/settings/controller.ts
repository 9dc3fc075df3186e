import { type PluginProviders, providerNames } from '../chat/providers/select.js'
import type { Caller, User } from '../core/caller.js'
import type { Config } from '../core/config/options.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { MINUTE_SECONDS } from '../core/runtime/clock.js'
import type { SettingChanges } from '../core/settings/settings.js'
import { requirePermission, requireRecentSignIn } from '../identity/authorization.js'
import type { Identity } from '../identity/identity.js'
import { changesOf } from './changes.js'
import type { Trial } from './failures.js'
import {
  FIELD_NAMES,
  type FieldName,
  FIELDS,
  MANAGE_SETTINGS,
  type SettingsInput,
  type SettingValues,
} from './fields.js'
import { logoOf } from './logo.js'
import { mailServerOf } from './mail-server.js'
import { tryMail, tryModel } from './trials.js'
import { valuesOf } from './values.js'

export interface SettingsView extends SettingValues {
  hasLogo: boolean
  hasMailPassword: boolean
  hasModelKey: boolean
  modelProviders: string[]
  /** `by` names the variable or option that decides the field. */
  locks: { field: FieldName; by: string }[]
}

export interface SettingsController {
  read(caller: Caller): SettingsView
  update(input: SettingsInput, caller: Caller): Promise<SettingsView>
  /** The tests try the settings as the input would leave them, and save nothing. */
  testMail(input: SettingsInput, caller: Caller): Promise<Trial>
  testModel(input: SettingsInput, caller: Caller): Promise<Trial>
}

// Each one opens a connection to an address that was typed.
const TESTS = { name: 'settings-test', max: 30, windowSeconds: 10 * MINUTE_SECONDS, of: 'tests' }

export function createSettingsController(
  core: Core,
  { passwords }: Pick<Identity, 'passwords'>,
  fromPlugins: PluginProviders,
): SettingsController {
  const { config, settings, limits } = core
  const modelProviders = providerNames(fromPlugins)

  function read({ viewer }: Caller): SettingsView {
    requirePermission(viewer, MANAGE_SETTINGS)
    return {
      ...valuesOf(config),
      hasLogo: logoOf(core) !== undefined,
      hasMailPassword: mailServerOf(config.mail.smtpUrl).mailPassword !== null,
      hasModelKey: Boolean(config.ai.apiKey ?? settings.stored()['ai.apiKey']),
      modelProviders,
      locks: FIELD_NAMES.flatMap((field) => {
        const by = settings.lockOf(FIELDS[field].setting)
        return by ? [{ field, by }] : []
      }),
    }
  }

  function admit(
    input: SettingsInput,
    { viewer }: Caller,
  ): { user: User; changes: SettingChanges; next: Config } {
    requirePermission(viewer, MANAGE_SETTINGS)
    const { user } = requireRecentSignIn(viewer)
    const changes = changesOf(core, input, modelProviders)
    return { user, changes, next: settings.preview(changes) }
  }

  /** Whoever has no password gets in by mail, and could not come back to mend it. */
  async function assertWayBackIn(user: User, next: Config): Promise<void> {
    if (await passwords.has(user.id)) return
    const risk = 'Nothing was saved: you have no password, and could not sign in without mail.'
    if (!next.mail.smtpUrl) {
      if (!config.mail.smtpUrl) return
      throw new AnteroomError('conflict', `${risk} Set a password in your account first.`)
    }
    await limits.take([TESTS, user.id])
    const { cause, message } = await tryMail(next, user.email)
    if (cause) throw new AnteroomError('conflict', `${message} ${risk}`, { details: { cause } })
  }

  return {
    read,

    async update(input, caller) {
      const { user, changes, next } = admit(input, caller)
      if ('mail.smtpUrl' in changes || 'mail.from' in changes) await assertWayBackIn(user, next)
      await settings.save(changes, caller)
      return read(caller)
    },

    async testMail(input, caller) {
      const { user, next } = admit(input, caller)
      await limits.take([TESTS, user.id])
      return tryMail(next, user.email)
    },

    async testModel(input, caller) {
      const { user, next } = admit(input, caller)
      await limits.take([TESTS, user.id])
      return tryModel(next, fromPlugins)
    },
  }
}
