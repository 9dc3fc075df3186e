import type { Db } from '../../core/database/open.js'

/** An admin has asked for this person, who may therefore have an account where sign-up is closed. */
export async function isInvited(db: Db, email: string): Promise<boolean> {
  return (await db.accessInvitation.count({ where: { email, expiresAt: { gt: new Date() } } })) > 0
}
