import { type Caller, HOST_PROGRAM } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { AnteroomError } from '../../core/errors.js'
import type { Outbox } from '../../mail/outbox.js'
import { requireUser, toUser, type UserRef, type UserRow } from '../accounts/users.js'
import { refuseDelegated } from '../delegations.js'
import { sessionOf, type SignedIn, type SignIn } from '../sign-in.js'
import { type OneTimeTokens, splitSecret } from '../tokens/one-time-tokens.js'
import { liftPause, replaceBackupCodes, spendFactor } from './factors.js'
import { newEnrollment, type TotpEnrollment } from './totp.js'

export interface MfaAnswer {
  mfaToken: string
  /** From the authenticator app, or a backup code. */
  code: string
}

export interface Mfa {
  enroll(ref: UserRef, caller?: Caller): Promise<TotpEnrollment>
  /** Turns the factor on, and returns the backup codes. */
  confirm(ref: UserRef, code: string, caller?: Caller): Promise<string[]>
  verify(answer: MfaAnswer, caller?: Caller): Promise<SignedIn>
  /** Spends a code, to show that the factor is at hand. */
  check(ref: UserRef, code: string, caller: Caller): Promise<void>
  regenerateBackupCodes(ref: UserRef, caller?: Caller): Promise<string[]>
  disable(ref: UserRef, caller?: Caller): Promise<void>
}

export function createMfa(
  core: Core,
  { tokens, signIn, outbox }: { tokens: OneTimeTokens; signIn: SignIn; outbox: Outbox },
): Mfa {
  const { config, db, keyring, hooks } = core

  async function requireState(ref: UserRef, enabled: boolean): Promise<UserRow> {
    const account = await requireUser(db, ref)
    if (account.mfaEnabled === enabled) return account
    throw new AnteroomError(
      'invalid_input',
      enabled ? 'The second factor is not on.' : 'The second factor is already on.',
    )
  }

  async function announce(row: UserRow, caller: Caller | undefined): Promise<void> {
    const args = { state: row.mfaEnabled ? 'on' : 'off' }
    await outbox.enqueue({
      template: 'mfa-changed',
      to: row.email,
      user: toUser(row, config),
      args,
    })
    await hooks.emit(row.mfaEnabled ? 'mfa_enabled' : 'mfa_disabled', { userId: row.id }, caller)
  }

  return {
    async enroll(ref, caller = HOST_PROGRAM) {
      await refuseDelegated(core, caller.viewer)
      const { id: userId, email, emailVerified } = await requireState(ref, false)
      // Or a squatter could lock the owner of the address out for good.
      if (!emailVerified)
        throw new AnteroomError('email_not_verified', 'Verify your address first.')
      const enrollment = newEnrollment(config.brand.name, email)
      const fields = { sealedSecret: keyring.seal('totp', enrollment.secret), lastStep: 0 }
      await db.totp.upsert({ where: { userId }, create: { userId, ...fields }, update: fields })
      return enrollment
    },

    async confirm(ref, code, caller = HOST_PROGRAM) {
      await refuseDelegated(core, caller.viewer)
      const { id } = await requireState(ref, false)
      if (!(await db.totp.count({ where: { userId: id } })))
        throw new AnteroomError('invalid_input', 'Enrol first.')
      await spendFactor(core, id, code, caller)
      const { row, codes } = await db.$transaction(async (tx) => ({
        row: await tx.user.update({ where: { id }, data: { mfaEnabled: true } }),
        codes: await replaceBackupCodes(core, tx, id),
      }))
      await announce(row, caller)
      return codes
    },

    async verify({ mfaToken, code }, caller = HOST_PROGRAM) {
      const secret = splitSecret(mfaToken)
      // Only looked at for now, so that a mistyped code can be tried again.
      const challenge = await tokens.peek('mfa_challenge', secret)
      const account = challenge && (await tokens.holderOf(challenge))
      if (!account?.mfaEnabled || !challenge) throw invalidChallenge()

      const { method } = challenge.details
      await spendFactor(core, account.id, code, caller).catch((error: unknown) => {
        // A paused attempt was no guess, and reporting each would let a flood fill the audit log.
        if (!(error instanceof AnteroomError) || error.code !== 'invalid_mfa_code') throw error
        return signIn.attempt({ userId: account.id, email: account.email, method }, caller, () =>
          Promise.reject(error),
        )
      })
      if (!(await tokens.consume('mfa_challenge', secret))) throw invalidChallenge()
      return sessionOf(
        await signIn.complete({ ...challenge.details, account, passedSecondFactor: true }, caller),
      )
    },

    async check(ref, code, caller) {
      await spendFactor(core, (await requireState(ref, true)).id, code, caller)
    },

    async regenerateBackupCodes(ref, caller) {
      const { id: userId } = await requireState(ref, true)
      const codes = await db.$transaction((tx) => replaceBackupCodes(core, tx, userId))
      await hooks.emit('backup_codes_regenerated', { userId }, caller)
      return codes
    },

    async disable(ref, caller) {
      const { id: userId } = await requireState(ref, true)
      const row = await db.$transaction(async (tx) => {
        await tx.totp.deleteMany({ where: { userId } })
        await tx.backupCode.deleteMany({ where: { userId } })
        return tx.user.update({ where: { id: userId }, data: { mfaEnabled: false } })
      })
      await liftPause(core, userId)
      await announce(row, caller)
    },
  }
}

function invalidChallenge(): AnteroomError {
  return new AnteroomError('invalid_mfa_token', 'This sign-in has expired. Start again.')
}
