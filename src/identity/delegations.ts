import type { SignInMethod, Viewer } from '../core/caller.js'
import type { Core } from '../core/core.js'
import type { Delegation } from '../core/database/generated/client.js'
import { AnteroomError } from '../core/errors.js'
import { DAY_SECONDS, HOUR_SECONDS, secondsFromNow } from '../core/runtime/clock.js'
import { toUser, type UserRow } from './accounts/users.js'
import { mayControl } from './authorization.js'

// Whoever issues a link for someone else can sign in as them. That link, and every session, key
// and password that comes of it, names one delegation, and lasts only while its issuer could issue
// the link again. Deleting the delegation deletes them all.

interface StoredSession {
  id: string
  method: SignInMethod
  signedInAt: string
}

// Longer than any link, with the second factor's challenge after it.
const UNUSED_SECONDS = 2 * DAY_SECONDS

/** The delegation that the viewer's own session or key came of, if any. */
export async function delegationOf({ db }: Core, viewer: Viewer): Promise<string | null> {
  const id = viewer.apiKey?.id ?? viewer.session?.id
  if (id === undefined) return null
  const query = { where: { id }, select: { delegationId: true } }
  const row = await (viewer.apiKey ? db.apiKey.findUnique(query) : db.session.findUnique(query))
  if (!row) throw new AnteroomError('forbidden', 'This sign-in has just ended.')
  return row.delegationId
}

/** The delegation for a link that the viewer issues. Null for the host program, and for one's own. */
export async function delegate(core: Core, viewer: Viewer, userId: string): Promise<string | null> {
  const parentId = await delegationOf(core, viewer)
  if (!viewer.user || viewer.user.id === userId) return parentId
  const { id } = await core.db.delegation.create({
    data: {
      userId,
      parentId,
      issuerId: viewer.user.id,
      issuerKeyId: viewer.apiKey?.id,
      issuerSession: viewer.session,
      createdAt: new Date(),
    },
  })
  return id
}

/** Asked at each use, since a change of the settings or the passing of time can end the right too. */
export async function delegationHolds(core: Core, id: string | null | undefined): Promise<boolean> {
  if (!id) return true
  const row = await core.db.delegation.findUnique({
    where: { id },
    include: { issuer: true, user: true },
  })
  if (!row) return false
  const issuer = await issuerOf(core, row)
  if (issuer && (await mayControl(core, issuer, row.user)))
    return delegationHolds(core, row.parentId)
  await core.db.delegation.deleteMany({ where: { id } })
  return false
}

/** Call after a change to an account's rights, so that undoing it brings nothing back. */
export async function endLapsedDelegations(core: Core, userId: string): Promise<void> {
  const where = { OR: [{ issuerId: userId }, { userId }] }
  for (const { id } of await core.db.delegation.findMany({ where, select: { id: true } }))
    await delegationHolds(core, id)
}

/** For a change that could not be taken back when the delegation ends. */
export async function refuseDelegated(core: Core, viewer: Viewer): Promise<void> {
  if (!(await delegationOf(core, viewer))) return
  throw new AnteroomError(
    'forbidden',
    'This sign-in comes of a link that someone else issued. Ask for a link yourself, sign in with it, and try again.',
  )
}

export function scheduleDelegationCleanup({ background, db }: Core): void {
  const none = { none: {} }
  const removeUnused = (): Promise<unknown> =>
    db.delegation.deleteMany({
      where: {
        createdAt: { lt: secondsFromNow(-UNUSED_SECONDS) },
        sessions: none,
        apiKeys: none,
        passwords: none,
        children: none,
      },
    })
  background.run('Removing unused delegations', removeUnused)
  background.every(HOUR_SECONDS, 'Removing unused delegations', removeUnused)
}

/** With the rights that they have now. Null once they are banned, or the key that they used is gone. */
async function issuerOf(
  { config, db }: Core,
  { issuer, issuerKeyId, issuerSession }: Delegation & { issuer: UserRow },
): Promise<Viewer | null> {
  if (issuer.banned) return null
  const user = toUser(issuer, config)
  if (issuerKeyId === null) {
    const stored = issuerSession as StoredSession | null
    return {
      user,
      ...(stored && { session: { ...stored, signedInAt: new Date(stored.signedInAt) } }),
    }
  }
  const key = await db.apiKey.findUnique({ where: { id: issuerKeyId } })
  if (!key || (key.expiresAt && key.expiresAt <= new Date())) return null
  return { user, apiKey: { id: key.id, scopes: key.scopes } }
}
