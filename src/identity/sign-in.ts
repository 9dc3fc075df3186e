import type { Caller, SignInMethod, User } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { parseRedirect } from '../core/redirect.js'
import type { ProveAddress } from './accounts/address-proof.js'
import { toUser, type UserRow } from './accounts/users.js'
import type { OpenSession, Sessions } from './sessions/sessions.js'

export interface SignedIn extends OpenSession {
  /** Where the person was going, as an absolute URL. */
  redirectTo: string | null
}

/** Someone who has shown a valid credential. */
export interface Arrival {
  account: UserRow
  method: SignInMethod
  /** True when mail alone carried the credential. */
  provesAddress?: boolean
  redirectTo?: string | null
  /** Default: now. */
  signedInAt?: Date
}

interface Attempt {
  email: string | null
  method: SignInMethod
}

export interface SignIn {
  /** Every way in ends here, so that all of them meet the same checks. */
  complete(arrival: Arrival, caller: Caller): Promise<SignedIn>
  /** Reports a failed attempt, and hands the error back for throwing. */
  failed(error: AnteroomError, attempt: Attempt, caller: Caller): Promise<AnteroomError>
}

export function createSignIn(
  { config, hooks, log }: Core,
  { sessions, proveAddress }: { sessions: Sessions; proveAddress: ProveAddress },
): SignIn {
  const failed: SignIn['failed'] = async (error, attempt, { ip }) => {
    await hooks.emit('login_failed', { ...attempt, reason: error.code, ip })
    return error
  }

  async function findDestination(user: User, arrival: Arrival): Promise<string | null> {
    const { method, redirectTo = null } = arrival
    const planned = redirectTo ?? `${config.url}/`
    const filtered = await hooks.filter('redirect_to', planned, { user, method })
    if (filtered === planned) return redirectTo
    const checked = parseRedirect(filtered, config)
    if (!checked) log.warn('The redirect_to filter left the allowed origins and was ignored')
    return checked ?? redirectTo
  }

  return {
    failed,

    async complete(arrival, caller) {
      const { method, signedInAt = new Date() } = arrival
      const refusal = (...args: ConstructorParameters<typeof AnteroomError>): Promise<Error> =>
        failed(new AnteroomError(...args), { email: arrival.account.email, method }, caller)

      if (arrival.account.banned) throw await refusal('user_banned', 'This account is banned.')
      const account = arrival.provesAddress
        ? await proveAddress(arrival.account, caller.viewer)
        : arrival.account

      const event = { userId: account.id, user: toUser(account), method, ip: caller.ip }
      if (!(await hooks.allows('pre_set_auth_cookie', event))) {
        throw await refusal('forbidden', 'This sign-in is not allowed.')
      }

      const session = await sessions.open(account, method, signedInAt)
      if (!session) throw await refusal('invalid_credentials', 'The account changed. Try again.')
      await hooks.emit('login', { ...event, sessionId: session.sessionId })
      return { ...session, redirectTo: await findDestination(session.user, arrival) }
    },
  }
}
