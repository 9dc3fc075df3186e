import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { DAY_SECONDS } from '../../core/runtime/clock.js'
import { findUser, toUser, type UserRow } from '../../identity/accounts/users.js'
import type { MagicLinks } from '../../identity/magic-links/magic-links.js'
import { parseRedirect } from '../../identity/redirect.js'
import { grants } from '../../identity/roles/checks.js'
import { ADMIN_ROLE, expandRoles } from '../../identity/roles/hierarchy.js'
import { whereInForce } from '../../identity/roles/in-force.js'
import type { Outbox } from '../../mail/outbox.js'
import type { Catalog } from '../catalog.js'
import type { ReadableBy } from '../readable.js'
import type { AccessRequest } from './request.js'

/** The mail around an access request. */
export interface Notices {
  requested(request: AccessRequest): Promise<void>
  approved(request: AccessRequest, caller: Caller): Promise<void>
  denied(request: AccessRequest): Promise<void>
}

interface Parts {
  outbox: Outbox
  magicLinks: MagicLinks
  readableBy: ReadableBy
  catalog: Catalog
}

export const MANAGE_ACCESS = 'access:manage'
const MAX_DECIDERS = 50

export function createNotices(
  { config, db }: Core,
  { outbox, magicLinks, readableBy, catalog }: Parts,
): Notices {
  const decidingRoles = [ADMIN_ROLE, ...Object.keys(config.roles)].filter((role) =>
    grants(expandRoles([role], config).permissions, MANAGE_ACCESS),
  )

  /** Null if the account no longer has the address that asked. */
  async function requesterOf({ userId, email }: AccessRequest): Promise<UserRow | null> {
    const account = await findUser(db, { userId })
    return account?.email === email && account.emailVerified && !account.banned ? account : null
  }

  /** The document that was asked for if it can now be read, or else the only one, or else the front page. */
  async function destinationOf(account: UserRow, { documentId }: AccessRequest): Promise<string> {
    const readable = await readableBy({ user: toUser(account, config) })
    const restricted = readable.list().filter(({ visibility }) => visibility === 'restricted')
    const document =
      readable.find(documentId ?? '') ?? (restricted.length === 1 ? restricted[0] : undefined)
    const ownPage =
      config.pages && document
        ? new URL(`/documents/${document.id}`, config.url).href
        : `${config.frontendUrl}/`
    const isElsewhere = document && !document.url.startsWith(`${config.url}/documents/`)
    return (isElsewhere ? parseRedirect(document.url, config) : null) ?? ownPage
  }

  return {
    async requested({ id, email, company, reason, ndaVersion, status, documentId }) {
      const named = (await catalog.current()).byId.get(documentId ?? '')
      const wanted = named?.visibility === 'restricted' ? named : undefined
      const deciders = await db.user.findMany({
        where: { ...whereInForce(decidingRoles), banned: false },
        orderBy: { id: 'asc' },
        take: MAX_DECIDERS,
      })
      const args = {
        requestId: id,
        link: config.pages ? `${config.url}/admin` : undefined,
        documentTitle: wanted?.title,
        documentGroups: wanted?.groups.join(', '),
        requester: email,
        company,
        reason,
        ndaVersion,
        isApproved: status === 'approved',
      }
      for (const decider of deciders)
        await outbox.enqueue({
          template: 'access-requested',
          to: decider.email,
          user: toUser(decider, config),
          args,
        })
    },

    async approved(request, caller) {
      const account = await requesterOf(request)
      if (!account) return
      const destination = await destinationOf(account, request)
      // A decision is read hours after it is made, so the usual minutes would be too short.
      const link = await magicLinks.linkForMail(
        account,
        { redirectTo: destination, ttlSeconds: DAY_SECONDS },
        caller,
      )
      const args = {
        link: link ?? destination,
        signsIn: link !== null,
        destination,
        accessUntil: request.expiresAt?.toISOString().slice(0, 10),
      }
      await outbox.enqueue({
        template: 'access-approved',
        to: account.email,
        user: toUser(account, config),
        args,
      })
    },

    async denied(request) {
      const account = await requesterOf(request)
      if (account)
        await outbox.enqueue({
          template: 'access-denied',
          to: account.email,
          user: toUser(account, config),
        })
    },
  }
}
