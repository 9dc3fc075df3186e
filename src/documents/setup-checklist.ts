import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { requirePermission, requireRecentSignIn } from '../identity/authorization.js'
import { sendsMail } from '../mail/sends-mail.js'
import { servesSamples } from './samples.js'

export const SETUP_STEPS = [
  'brand',
  'samples',
  'documents',
  'nda',
  'signIn',
  'mail',
  'prospect',
] as const
export type SetupStepName = (typeof SETUP_STEPS)[number]

export interface SetupStep {
  name: SetupStepName
  done: boolean
  /** The environment or the config file rules it out. */
  locked: boolean
}

export interface ChecklistState {
  steps: SetupStep[]
  /** Whether the console leads with it. */
  open: boolean
}

/** What is left to do on a new installation. Each step is read from the state that it is about. */
export interface Checklist {
  read(caller: Caller): Promise<ChecklistState>
  /** Null unless it is open, which is cheap to tell once it has been closed. */
  whileOpen(caller: Caller): Promise<ChecklistState | null>
  removeSamples(caller: Caller): Promise<void>
  allowSignInByMail(caller: Caller): Promise<void>
  close(caller: Caller): Promise<void>
}

export const MANAGE_SETUP = 'system:manage'
const SIGN_UP = ['allowSignup', 'passwordlessSignup'] as const

export function createChecklist(core: Core): Checklist {
  const { config, db, settings } = core
  const isSet = (name: 'logo' | 'nda' | 'brand.color' | 'brand.tagline'): boolean =>
    settings.isLocked(name) || settings.stored()[name] !== undefined

  /** Whoever had an admin and a folder of their own without the set-up link needs no guide. */
  function isWanted(): boolean {
    const { checklistOpened, checklistClosed } = settings.stored()
    return !checklistClosed && (checklistOpened ?? config.docs === undefined)
  }

  async function read({ viewer }: Caller): Promise<ChecklistState> {
    requirePermission(viewer, MANAGE_SETUP)
    const select = { id: true }
    const [upload, grant] = await Promise.all([
      db.document.findFirst({ where: { published: true, filename: { not: null } }, select }),
      db.accessRequest.findFirst({
        where: { status: { in: ['approved', 'expired', 'revoked'] } },
        select,
      }),
    ])
    const done: Record<SetupStepName, boolean> = {
      brand: isSet('logo') || isSet('brand.color') || isSet('brand.tagline'),
      samples: !servesSamples(core),
      documents: Boolean(config.docs) || upload !== null,
      nda: isSet('nda'),
      signIn: SIGN_UP.every((name) => config[name]),
      mail: sendsMail(core),
      prospect: grant !== null,
    }
    const isSignUpLocked = SIGN_UP.some((name) => !config[name] && settings.isLocked(name))
    const steps = SETUP_STEPS.map((name) => ({
      name,
      done: done[name],
      locked: name === 'signIn' && isSignUpLocked,
    }))
    return { steps, open: isWanted() && steps.some((step) => !step.done && !step.locked) }
  }

  function requireChange({ viewer }: Caller): void {
    requirePermission(viewer, MANAGE_SETUP)
    requireRecentSignIn(viewer)
  }

  return {
    read,

    async whileOpen(caller) {
      const state = isWanted() ? await read(caller) : null
      return state?.open ? state : null
    },

    async removeSamples(caller) {
      requireChange(caller)
      await settings.save({ samplesRemoved: true }, caller)
    },

    async allowSignInByMail(caller) {
      requireChange(caller)
      const off = SIGN_UP.filter((name) => !config[name])
      await settings.save(Object.fromEntries(off.map((name) => [name, true])), caller)
    },

    async close(caller) {
      requirePermission(caller.viewer, MANAGE_SETUP)
      await settings.save({ checklistClosed: true }, caller)
    },
  }
}
