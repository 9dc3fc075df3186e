import type { Viewer } from '../core/caller.js'
import { isAdmin } from '../identity/accounts/users.js'
import type { Visibility } from './document.js'

/** The one rule for who may read a document. */
export function mayRead({ user }: Viewer, { visibility }: { visibility: Visibility }): boolean {
  if (visibility === 'public' || isAdmin(user)) return true
  return visibility === 'members' && user !== null && user.emailVerified && !user.banned
}
