import type { Transaction } from '../../core/database/open.js'

/**
 * Of a deleted account's access requests, keeps those that were ever granted, as the record of who
 * accepted the NDA. Returns the ids of the grants that this ends.
 */
export async function closeAccessRequests(tx: Transaction, userId: string): Promise<string[]> {
  const now = new Date()
  await tx.accessRequest.deleteMany({ where: { userId, status: { in: ['pending', 'denied'] } } })
  await tx.accessRequest.updateMany({ where: { userId }, data: { accountDeletedAt: now } })
  const ended = await tx.accessRequest.updateManyAndReturn({
    where: { userId, status: 'approved', expiresAt: { gt: now } },
    data: { status: 'revoked' },
  })
  return ended.map(({ id }) => id)
}
