import type { Viewer } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import type { Transaction } from '../../core/database/open.js'
import type { Outbox } from '../../mail/outbox.js'
import { toUser, type UserRow } from './users.js'

export type ProveAddress = (account: UserRow, viewer: Viewer) => Promise<UserRow>

/**
 * Marks an address as verified. Anyone can sign up with someone else's address, so unless the
 * proof comes from the person who registered it, every earlier way in ends and the owner is told.
 */
export function createAddressProof({ db, hooks }: Core, outbox: Outbox): ProveAddress {
  return async (account, viewer) => {
    if (account.emailVerified) return account

    const proven = await db.$transaction(async (tx) => {
      const keepsCredentials = isRegistrant(viewer, account)
      const [row] = await tx.user.updateManyAndReturn({
        where: { id: account.id, email: account.email, credentialEpoch: account.credentialEpoch },
        data: { emailVerified: true, credentialEpoch: { increment: keepsCredentials ? 0 : 1 } },
      })
      return row && { row, removed: keepsCredentials ? 0 : await removeCredentials(tx, row.id) }
    })
    // The account changed meanwhile. Its stale epoch stops whatever the caller does next.
    if (!proven) return account

    const user = toUser(proven.row)
    if (proven.removed > 0) {
      await outbox.enqueue({ template: 'account-secured', to: user.email, user })
    }
    await hooks.emit('email_verified', { user })
    return proven.row
  }
}

/** The session that signed up, or one that was opened with the same password. */
function isRegistrant({ user, session }: Viewer, account: UserRow): boolean {
  return user?.id === account.id && (session?.method === 'signup' || session?.method === 'password')
}

async function removeCredentials(tx: Transaction, userId: string): Promise<number> {
  const owned = { where: { userId } }
  await tx.oneTimeToken.deleteMany(owned)
  const removed = [await tx.password.deleteMany(owned), await tx.session.deleteMany(owned)]
  return removed.reduce((sum, { count }) => sum + count, 0)
}
