import type { Viewer } from '../../core/caller.js'
import { ADMIN_ROLE } from './hierarchy.js'

type OneOrAny = string | readonly string[]

/** Whether a list of permissions covers one: `posts:*` covers `posts:write`, and `*` covers all. */
export function grants(held: readonly string[], wanted: string): boolean {
  return held.some(
    (one) => one === wanted || (one.endsWith('*') && wanted.startsWith(one.slice(0, -1))),
  )
}

/** An API key can do only what its scopes name. A session is not narrowed. */
export function keyAllows({ apiKey }: Viewer, scope: string): boolean {
  return !apiKey || grants(apiKey.scopes, scope)
}

/** Whether the viewer acts as their user in full, and not through a narrow API key. */
export function isSignedIn(viewer: Viewer): boolean {
  return viewer.user !== null && !viewer.user.banned && keyAllows(viewer, '*')
}

export function can(viewer: Viewer, permissions: OneOrAny): boolean {
  const { user } = viewer
  if (!user || user.banned) return false
  return [permissions].flat().some((one) => grants(user.permissions, one) && keyAllows(viewer, one))
}

export function hasRole(viewer: Viewer, roles: OneOrAny): boolean {
  return (
    isSignedIn(viewer) && [roles].flat().some((role) => viewer.user?.effectiveRoles.includes(role))
  )
}

export function isAdmin(viewer: Viewer): boolean {
  return hasRole(viewer, ADMIN_ROLE)
}

/** True for the owner, and for an admin. */
export function owns(viewer: Viewer, ownerId: string | null | undefined): boolean {
  return isAdmin(viewer) || (isSignedIn(viewer) && viewer.user?.id === ownerId)
}

/** Nobody hands out, or acts for, more than they hold. */
export function holdsAll(viewer: Viewer, roles: string[]): boolean {
  return isAdmin(viewer) || roles.every((role) => hasRole(viewer, role))
}
