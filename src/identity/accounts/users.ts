import type { User } from '../../core/caller.js'
import type { Config } from '../../core/config/options.js'
import type { User as UserRow } from '../../core/database/generated/client.js'
import type { Transaction } from '../../core/database/open.js'
import { AnteroomError, hasCode } from '../../core/errors.js'
import { readEmail } from '../../core/text/email-address.js'
import { expandRoles } from '../roles/hierarchy.js'
import { rolesInForce } from '../roles/in-force.js'

export type { UserRow }

/** Exactly one of the two. */
export interface UserRef {
  userId?: string | null
  email?: string | null
}

/** Keeps text that PostgreSQL would choke on, such as a NUL, out of look-ups. */
export const ID = /^[\w-]{1,64}$/

/** Picks by name, so that a new column never leaks into hooks and replies by itself. */
export function toUser(row: UserRow, config: Config): User {
  const { effectiveRoles, permissions } = expandRoles(rolesInForce(row, config), config)
  return {
    id: row.id,
    email: row.email,
    emailVerified: row.emailVerified,
    name: row.name,
    avatarUrl: row.avatarUrl,
    phone: row.phone,
    banned: row.banned,
    roles: [...row.roles],
    effectiveRoles,
    permissions,
    mfaEnabled: row.mfaEnabled,
    magicLinksDisabled: row.magicLinksDisabled,
    createdAt: row.createdAt,
  }
}

export async function findUser(db: Transaction, ref: UserRef): Promise<UserRow | null> {
  const { userId, email } = ref
  if (email != null && userId == null) {
    return db.user.findUnique({ where: { email: readEmail(email) } })
  }
  if (userId != null && email == null) {
    return ID.test(userId) ? db.user.findUnique({ where: { id: userId } }) : null
  }
  throw new AnteroomError('invalid_input', 'Name the user by id or by email, and not by both.')
}

export async function requireUser(db: Transaction, ref: UserRef): Promise<UserRow> {
  const row = await findUser(db, ref)
  if (!row) throw new AnteroomError('user_not_found', 'There is no such user.')
  return row
}

export function asTakenAddress(error: unknown): never {
  if (!hasCode(error, 'P2002')) throw error
  throw new AnteroomError('user_exists', 'This address already has an account.')
}
