import type { Config } from '../../core/config/options.js'
import type { Prisma, User as UserRow } from '../../core/database/generated/client.js'
import { grants } from './checks.js'
import { expandRoles } from './hierarchy.js'

export const BUILT_IN_PERMISSIONS = [
  'users:read',
  'users:write',
  'audit:read',
  'documents:write',
  'documents:staff',
  'answers:write',
  'chat:read',
  'chat:skip_turnstile',
  'access:manage',
  'questionnaires:answer',
  'updates:write',
  'tokens:introspect',
  'system:manage',
]

/** Anyone can sign up with someone else's address, so until it is verified this may be anyone. */
export function isUnproven({ selfRegistered, emailVerified }: UserRow): boolean {
  return selfRegistered && !emailVerified
}

/** Whether a role gives a built-in permission: by name, by a wildcard or by inheritance. */
export function isPrivileged(role: string, config: Config): boolean {
  const { permissions } = expandRoles([role], config)
  return BUILT_IN_PERMISSIONS.some((permission) => grants(permissions, permission))
}

/** Worked out at each use, since a role can gain a permission after it was granted. */
export function rolesInForce(account: UserRow, config: Config): string[] {
  if (!isUnproven(account)) return account.roles
  return account.roles.filter((role) => !isPrivileged(role, config))
}

/** The accounts in which one of these privileged roles is in force. */
export function whereInForce(roles: string[]): Prisma.UserWhereInput {
  return { roles: { hasSome: roles }, NOT: { selfRegistered: true, emailVerified: false } }
}
