import type { Viewer } from '../core/caller.js'
import { keyAllows } from '../identity/roles/checks.js'
import { ADMIN_ROLE } from '../identity/roles/hierarchy.js'
import type { Visibility } from './document.js'

/** The one rule for who may read a document. */
export function mayRead(viewer: Viewer, { visibility }: { visibility: Visibility }): boolean {
  if (visibility === 'public') return true
  const { user } = viewer
  if (!user || user.banned || !keyAllows(viewer, 'documents:read')) return false
  return (
    user.effectiveRoles.includes(ADMIN_ROLE) || (visibility === 'members' && user.emailVerified)
  )
}
