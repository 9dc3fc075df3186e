import { ANONYMOUS, type Viewer } from '../core/caller.js'
import type { Core } from '../core/core.js'
import type { Audience } from '../documents/document.js'
import { grantsOf, mayRead } from '../documents/may-read.js'
import { toUser } from '../identity/accounts/users.js'

export async function admits({ db }: Core, viewer: Viewer, audience: Audience): Promise<boolean> {
  const grants = audience.visibility === 'restricted' ? await grantsOf(db, viewer) : []
  return mayRead(viewer, grants, audience)
}

/** A subscriber reads as the account that has proved the same address, or else as anyone. */
export async function viewerAt({ db, config }: Core, email: string): Promise<Viewer> {
  const account = await db.user.findUnique({ where: { email } })
  return account?.emailVerified ? { user: toUser(account, config) } : ANONYMOUS
}

/** The ids of the subscribers who may read it now. */
export async function subscribersFor(core: Core, audience: Audience): Promise<string[]> {
  const subscribers = await core.query<{ id: string; email: string }>(
    `SELECT id, email FROM update_subscribers s WHERE "confirmedAt" IS NOT NULL
     AND ($1::boolean OR EXISTS (SELECT 1 FROM users u WHERE u.email = s.email))`,
    [audience.visibility === 'public'],
  )
  if (audience.visibility === 'public') return subscribers.map(({ id }) => id)

  const idOf = new Map(subscribers.map(({ id, email }) => [email, id]))
  const accounts = await core.db.user.findMany({
    where: { email: { in: [...idOf.keys()] }, emailVerified: true },
  })
  // Spares a query for each of those who have no grant.
  const approved = await core.db.accessRequest.findMany({
    where: { status: 'approved', expiresAt: { gt: new Date() } },
    select: { userId: true },
  })
  const granted = new Set(approved.map(({ userId }) => userId))
  const ids: string[] = []
  for (const account of accounts) {
    const [id, viewer] = [idOf.get(account.email), { user: toUser(account, core.config) }]
    const mayHave = granted.has(account.id)
      ? await admits(core, viewer, audience)
      : mayRead(viewer, [], audience)
    if (id && mayHave) ids.push(id)
  }
  return ids
}
