import type { Viewer } from '../core/caller.js'
import type { Db } from '../core/database/open.js'
import { can, keyAllows } from '../identity/roles/checks.js'
import { ADMIN_ROLE } from '../identity/roles/hierarchy.js'
import type { Audience } from './document.js'

/** No groups means every restricted document. */
export interface Grant {
  groups: string[]
}

/** The one rule for who may read a document. */
export function mayRead(viewer: Viewer, grants: Grant[], audience: Audience): boolean {
  if (audience.visibility === 'public') return true
  const { user } = viewer
  if (!user || user.banned || !keyAllows(viewer, 'documents:read')) return false
  if (user.effectiveRoles.includes(ADMIN_ROLE)) return true
  if (audience.visibility === 'staff') return user.emailVerified && can(viewer, 'documents:staff')
  return (
    user.emailVerified &&
    (audience.visibility === 'members' || grants.some((grant) => covers(grant, audience)))
  )
}

function covers({ groups }: Grant, audience: Audience): boolean {
  return groups.length === 0 || audience.groups.some((group) => groups.includes(group))
}

/** Read for each request, so that a revocation or an expiry holds at once, on every node. */
export async function grantsOf(db: Db, { user }: Viewer): Promise<Grant[]> {
  if (!user?.emailVerified) return []
  return db.accessRequest.findMany({
    where: {
      userId: user.id,
      email: user.email,
      status: 'approved',
      expiresAt: { gt: new Date() },
    },
    select: { groups: true },
  })
}
