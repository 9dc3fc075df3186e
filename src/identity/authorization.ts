import type { User, Viewer } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { MINUTE_SECONDS, secondsSince } from '../core/runtime/clock.js'
import { findUser, type UserRef, type UserRow } from './accounts/users.js'
import { can, holdsAll } from './roles/checks.js'

export const RECENT_SIGN_IN_SECONDS = 10 * MINUTE_SECONDS

export function refusalFor({ user }: Viewer, message = 'You may not do this.'): AnteroomError {
  return user
    ? new AnteroomError('forbidden', message)
    : new AnteroomError('token_missing', 'Sign in first.')
}

export function requirePermission(viewer: Viewer, permission: string): void {
  if (!can(viewer, permission)) throw refusalFor(viewer, `This needs the permission ${permission}.`)
}

/** The viewer's own account. An API key never manages one, whatever its scopes. */
export function requireSession(viewer: Viewer): { userId: string; user: User; sessionId: string } {
  const { user, session } = viewer
  if (!user || !session) throw refusalFor(viewer, 'An API key cannot do this. Sign in.')
  return { userId: user.id, user, sessionId: session.id }
}

/** A session left open on a shared computer should not be enough to take over the account. */
export function requireRecentSignIn(viewer: Viewer): ReturnType<typeof requireSession> {
  const own = requireSession(viewer)
  if (signedInRecently(viewer)) return own
  throw new AnteroomError(
    'recent_sign_in_required',
    'Sign in again, and then do this within ten minutes.',
  )
}

function signedInRecently({ session }: Viewer): boolean {
  return session !== undefined && secondsSince(session.signedInAt) <= RECENT_SIGN_IN_SECONDS
}

/**
 * Finds a user whom the viewer may act for. With `orSelf`, that includes the viewer for ten minutes
 * after signing in. Only someone who manages users learns that one does not exist.
 */
export async function requireControl(
  core: Core,
  viewer: Viewer,
  ref: UserRef,
  { orSelf = false } = {},
): Promise<{ userId: string; email: string }> {
  if (!viewer.user) throw refusalFor(viewer)
  const manages = can(viewer, 'users:write')
  const target = await findUser(core.db, ref)
  if (!target && manages) throw new AnteroomError('user_not_found', 'There is no such user.')

  const isSelf = target?.id === viewer.user.id
  if (isSelf) requireSession(viewer)
  // The filter is not asked whether users may unban or verify themselves.
  if (target && (orSelf || manages || !isSelf)) {
    const isOwnRight = orSelf && isSelf && signedInRecently(viewer)
    if (await mayControl(core, viewer, target, isOwnRight))
      return { userId: target.id, email: target.email }
  }
  const others = orSelf ? ', or the user within ten minutes of signing in' : ''
  throw new AnteroomError('forbidden', `Only an admin may do this${others}.`)
}

/** The rule for acting for a user, and then the filter's word on it. */
export async function mayControl(
  { hooks }: Core,
  viewer: Viewer,
  target: UserRow,
  isOwnRight = false,
): Promise<boolean> {
  const byDefault = isOwnRight || (can(viewer, 'users:write') && holdsAll(viewer, target.roles))
  const context = { viewer, targetUserId: target.id }
  const verdict: unknown = await hooks.filter('current_user_can_control_user', byDefault, context, {
    onFailure: false,
  })
  return verdict === true
}
