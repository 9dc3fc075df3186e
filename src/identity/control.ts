import type { User, Viewer } from '../core/caller.js'
import { MINUTE_SECONDS, secondsSince } from '../core/clock.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { findUser, isAdmin, type UserRef, type UserRow } from './accounts/users.js'

const RECENT_SIGN_IN_SECONDS = 10 * MINUTE_SECONDS

export function requireSignedIn({ user }: Viewer): User {
  if (!user) throw new AnteroomError('token_missing', 'Sign in first.')
  return user
}

/** A session left open on a shared computer should not be enough to take over the account. */
export function signedInRecently({ session }: Viewer): boolean {
  return session !== undefined && secondsSince(session.signedInAt) <= RECENT_SIGN_IN_SECONDS
}

/** Finds a user whom the viewer may act for. Only an admin learns that one does not exist. */
export async function requireControl(core: Core, viewer: Viewer, ref: UserRef): Promise<UserRow> {
  const user = requireSignedIn(viewer)
  const target = await findUser(core.db, ref)
  if (!target && isAdmin(user)) throw new AnteroomError('user_not_found', 'There is no such user.')

  if (target) {
    const byDefault = isAdmin(user) || (target.id === user.id && signedInRecently(viewer))
    const verdict: unknown = await core.hooks.filter(
      'current_user_can_control_user',
      byDefault,
      { viewer, targetUserId: target.id },
      { onFailure: false },
    )
    if (verdict === true) return target
  }
  throw new AnteroomError(
    'forbidden',
    'Only an admin may do this, or the user within ten minutes of signing in.',
  )
}
