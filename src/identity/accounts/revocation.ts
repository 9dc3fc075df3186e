import type { Prisma } from '../../core/database/generated/client.js'
import type { Transaction } from '../../core/database/open.js'
import { AnteroomError } from '../../core/errors.js'
import type { UserRow } from './users.js'

/**
 * Ends an account's sessions and unused tokens, and stops the sign-ins that are under way.
 * Null if that has already happened since `account` was read: the caller's proof is then stale too.
 */
export async function revokeCredentials(
  tx: Transaction,
  { id: userId, credentialEpoch }: UserRow,
  { keptSession, data }: { keptSession?: string; data?: Prisma.UserUpdateManyMutationInput } = {},
): Promise<UserRow | null> {
  const [row] = await tx.user.updateManyAndReturn({
    where: { id: userId, credentialEpoch },
    data: { ...data, credentialEpoch: { increment: 1 } },
  })
  if (!row) return null
  await tx.oneTimeToken.deleteMany({ where: { userId } })
  await tx.session.deleteMany({ where: { userId, id: { not: keptSession } } })
  return row
}

/** Holds the account's row until the commit, so that a revocation either comes first or sees this work. */
export async function holdUnchanged(
  tx: Transaction,
  { id, credentialEpoch, mfaEnabled }: UserRow,
): Promise<boolean> {
  const rows = await tx.$queryRaw<unknown[]>`
    SELECT 1 FROM users
    WHERE id = ${id} AND "credentialEpoch" = ${credentialEpoch} AND "mfaEnabled" = ${mfaEnabled} AND NOT banned
    FOR SHARE`
  return rows.length > 0
}

export function accountChanged(): AnteroomError {
  return new AnteroomError('invalid_credentials', 'The account changed meanwhile. Try again.')
}
