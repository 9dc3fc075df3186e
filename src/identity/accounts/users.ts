import type { User } from '../../core/caller.js'
import type { User as UserRow } from '../../core/database/generated/client.js'
import type { Transaction } from '../../core/database/open.js'
import { readEmail } from '../../core/email-address.js'
import { AnteroomError } from '../../core/errors.js'

export type { UserRow }

/** Exactly one of the two. */
export interface UserRef {
  userId?: string | null
  email?: string | null
}

export const ADMIN_ROLE = 'admin'

export function isAdmin(user: User | null): boolean {
  return user !== null && !user.banned && user.roles.includes(ADMIN_ROLE)
}

/** Picks by name, so that a new column never leaks into hooks and replies by itself. */
export function toUser(row: UserRow): User {
  return {
    id: row.id,
    email: row.email,
    emailVerified: row.emailVerified,
    name: row.name,
    avatarUrl: row.avatarUrl,
    phone: row.phone,
    banned: row.banned,
    roles: [...row.roles],
    mfaEnabled: row.mfaEnabled,
    createdAt: row.createdAt,
  }
}

export async function findUser(db: Transaction, ref: UserRef): Promise<UserRow | null> {
  const { userId, email } = ref
  if (email != null && userId == null) {
    return db.user.findUnique({ where: { email: readEmail(email) } })
  }
  if (userId != null && email == null) {
    return isId(userId) ? db.user.findUnique({ where: { id: userId } }) : null
  }
  throw new AnteroomError('invalid_input', 'Give exactly one of userId and email.')
}

export async function requireUser(db: Transaction, ref: UserRef): Promise<UserRow> {
  const row = await findUser(db, ref)
  if (!row) throw new AnteroomError('user_not_found', 'There is no such user.')
  return row
}

/** Keeps text that PostgreSQL would choke on, such as a NUL, out of look-ups. */
export function isId(text: string): boolean {
  return /^[\w-]{1,64}$/.test(text)
}
