import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { AnteroomError, hasCode } from '../../core/errors.js'
import { DAY_SECONDS } from '../../core/runtime/clock.js'
import type { Outbox } from '../../mail/outbox.js'
import type { Accounts } from '../accounts/accounts.js'
import { findUser, toUser, type UserRow } from '../accounts/users.js'
import { expandRoles } from '../roles/hierarchy.js'
import type { Remember, SignIn, SignInResult } from '../sign-in.js'
import { invalidCode, invalidLink } from '../tokens/mailed-tokens.js'
import type { OneTimeToken, OneTimeTokens } from '../tokens/one-time-tokens.js'
import { isInvited } from './invited.js'

type Token = OneTimeToken<'magic_link' | 'email_otp'>

export const addressOf = ({ details, subject }: Token): string => details.invitee ?? subject

interface Redemption extends Remember {
  method: 'magic_link' | 'magic_code' | 'email_otp'
  email: string | null
  knowsPassword?: boolean
}

/** What links and six-digit codes have in common. */
export interface Passwordless {
  isAllowed(account: UserRow): boolean
  assertAllowed(account: UserRow): void
  /** Null when nothing should be sent. The account is null for someone who may sign up. */
  findRecipient(email: string): Promise<{ account: UserRow | null } | null>
  isDisabled(account: UserRow): boolean
  redeem(token: Token | null, redemption: Redemption, caller: Caller): Promise<SignInResult>
}

interface Parts {
  accounts: Accounts
  tokens: OneTimeTokens
  signIn: SignIn
  outbox: Outbox
}

const NOTICES = { name: 'disabled-notice', max: 1, windowSeconds: DAY_SECONDS, of: 'notices' }

export function createPasswordless(
  { config, db, hooks, limits }: Core,
  { accounts, tokens, signIn, outbox }: Parts,
): Passwordless {
  function isDisabled(account: UserRow): boolean {
    const { effectiveRoles } = expandRoles(account.roles, config)
    return (
      account.magicLinksDisabled ||
      config.magicLinks.disabledForRoles.some((role) => effectiveRoles.includes(role))
    )
  }

  function assertAllowed(account: UserRow): void {
    if (account.banned) throw new AnteroomError('user_banned', 'This account is banned.')
    if (isDisabled(account)) {
      throw new AnteroomError(
        'magic_link_disabled',
        'Links and codes are turned off for this account.',
      )
    }
  }

  async function sendDisabledNotice(account: UserRow): Promise<void> {
    try {
      await limits.take([NOTICES, account.id])
    } catch (error) {
      if (hasCode(error, 'rate_limit_exceeded')) return
      throw error
    }
    await outbox.enqueue({
      template: 'disabled-notice',
      to: account.email,
      user: toUser(account, config),
    })
  }

  async function accountFor(token: Token, caller: Caller): Promise<UserRow | null> {
    if (token.userId) return tokens.holderOf(token)
    const email = addressOf(token)
    const openedMeanwhile = await findUser(db, { email })
    // An invitation's link lives for days, and must not outlast a withdrawal of credentials.
    if (token.details.invitee && openedMeanwhile?.credentialEpoch) return null
    if (openedMeanwhile) return openedMeanwhile
    if (await isInvited(db, email)) return accounts.create({ email, emailVerified: true }, caller)
    if (!config.passwordlessSignup) return null
    return accounts.register({ email, emailVerified: true }, caller)
  }

  return {
    assertAllowed,
    isDisabled,
    isAllowed: (account) => !isDisabled(account),

    async findRecipient(email) {
      const account = await findUser(db, { email })
      if (!account) {
        const isOpen = config.passwordlessSignup && config.allowSignup
        return isOpen || (await isInvited(db, email)) ? { account } : null
      }
      if (account.banned) return null
      if (!isDisabled(account)) return { account }
      await sendDisabledNotice(account)
      return null
    },

    async redeem(token, { method, email, ...choices }, caller) {
      const userId = token?.userId ?? (email && (await findUser(db, { email }))?.id) ?? null
      const { account, selector, details } = await signIn.attempt(
        { userId, email, method },
        caller,
        async () => {
          const holder = token && (await accountFor(token, caller))
          if (!holder) throw method === 'magic_link' ? invalidLink() : invalidCode()
          assertAllowed(holder)
          return { ...token, account: holder }
        },
      )
      const result = await signIn.complete({ ...details, ...choices, account, method }, caller)
      const purpose = method === 'email_otp' ? method : 'magic_link'
      await hooks.emit('token_consumed', { userId: account.id, selector, purpose }, caller)
      return result
    },
  }
}
