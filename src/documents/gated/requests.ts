import { type Caller, HOST_PROGRAM, type User } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import type { Prisma } from '../../core/database/generated/client.js'
import { type Page, type PageRequest, readPage, UUID } from '../../core/database/paging.js'
import { AnteroomError } from '../../core/errors.js'
import { hashIp } from '../../core/observability/audit-log.js'
import { DAY_SECONDS, HOUR_SECONDS, secondsFromNow } from '../../core/runtime/clock.js'
import type { Catalog } from '../catalog.js'
import type { StoredDocument } from '../document.js'
import type { Nda } from './nda.js'
import type { Notices } from './notices.js'
import {
  type AccessRequest,
  type AccessRequestInput,
  type AccessStatus,
  type Approval,
  readGrantGroups,
  readRequestInput,
  toAccessRequest,
} from './request.js'

export interface AccessQuery extends PageRequest {
  status?: AccessStatus | null
  userId?: string | null
}

export type GrantableDocument = Pick<StoredDocument, 'id' | 'title' | 'groups' | 'listed'>

export interface AccessRequests {
  nda: Nda | null
  request(user: User, input: AccessRequestInput, caller?: Caller): Promise<AccessRequest>
  /** Also changes the groups or the expiry of an approved request. */
  approve(id: string, approval: Approval, caller?: Caller): Promise<AccessRequest>
  deny(id: string, caller?: Caller): Promise<AccessRequest>
  revoke(id: string, caller?: Caller): Promise<AccessRequest>
  /** Every document and record that a grant can open. */
  grantable(): Promise<GrantableDocument[]>
  /** Newest first. */
  list(query: AccessQuery): Promise<Page<AccessRequest>>
}

export function createAccessRequests(
  core: Core,
  { nda, notices, catalog }: { nda: Nda | null; notices: Notices; catalog: Catalog },
): AccessRequests {
  const { config, db, hooks, keyring, background } = core
  const { autoApprove } = config.access

  /** Of two decisions at once, only one finds the status that it needs. */
  async function decide(
    id: string,
    from: AccessStatus[],
    changes: (before: { expiresAt: Date | null }) => Prisma.AccessRequestUpdateManyMutationInput,
    { viewer }: Caller,
  ): Promise<AccessRequest> {
    const before = UUID.test(id) ? await db.accessRequest.findUnique({ where: { id } }) : null
    if (!before) throw new AnteroomError('not_found', 'There is no such access request.')
    const [row] = await db.accessRequest.updateManyAndReturn({
      where: { id, OR: from.map(whereStatus) },
      data: { ...changes(before), decidedAt: new Date(), decidedBy: viewer.user?.id ?? null },
    })
    if (row) return toAccessRequest(row)
    const { status } = toAccessRequest(
      (await db.accessRequest.findUnique({ where: { id } })) ?? before,
    )
    throw new AnteroomError(
      'conflict',
      `This request is ${status}, and would have to be ${from.join(' or ')}.`,
    )
  }

  async function approve(
    id: string,
    approval: Approval,
    from: AccessStatus[],
    caller: Caller,
  ): Promise<AccessRequest> {
    // Extending a grant must not widen it.
    const groups = approval.groups === undefined ? undefined : readGrantGroups(approval.groups)
    const expiresAt = approval.expiresAt ?? secondsFromNow(config.access.days * DAY_SECONDS)
    if (!(expiresAt > new Date()))
      throw new AnteroomError('invalid_input', 'expiresAt must be in the future.')
    const request = await decide(
      id,
      from,
      (before) => ({
        status: 'approved',
        groups,
        expiresAt: approval.expiresAt ?? before.expiresAt ?? expiresAt,
      }),
      caller,
    )
    await hooks.emit(
      'access_approved',
      { ...idsOf(request), groups: request.groups, expiresAt: request.expiresAt ?? expiresAt },
      caller,
    )
    await notices.approved(request, caller)
    return request
  }

  /** A person's no is not overruled by the list. */
  async function isApprovedByDomain({ id: userId, email }: User): Promise<boolean> {
    if (!autoApprove.domains.includes(email.split('@')[1] ?? '')) return false
    return (
      (await db.accessRequest.count({
        where: { userId, status: { in: ['denied', 'revoked'] } },
      })) === 0
    )
  }

  // A grant ends at its time without this, which only tells the hooks and the audit log.
  async function noteExpiries(): Promise<void> {
    const where = { status: 'approved', expiresAt: { lte: new Date() } }
    for (const row of await db.accessRequest.updateManyAndReturn({
      where,
      data: { status: 'expired' },
    }))
      await hooks.emit('access_expired', idsOf(row))
  }
  background.run('Noting expired grants', noteExpiries)
  background.every(HOUR_SECONDS, 'Noting expired grants', noteExpiries)

  const grantable: AccessRequests['grantable'] = async () =>
    [...(await catalog.current()).byId.values()].filter(
      ({ visibility }) => visibility === 'restricted',
    )

  return {
    nda,
    grantable,

    async request(user, input, caller = HOST_PROGRAM) {
      if (!nda)
        throw new AnteroomError(
          'access_not_configured',
          'This server takes no access requests. The operator needs to set ANTEROOM_NDA.',
        )
      if (!user.emailVerified)
        throw new AnteroomError(
          'email_not_verified',
          'Verify your address before you request access.',
        )
      const fields = readRequestInput(input)
      if (input.ndaHash !== nda.hash)
        throw new AnteroomError(
          'nda_changed',
          'That is not the current NDA. Read and accept the current one.',
        )

      const accepted = { ndaVersion: nda.version, ndaHash: nda.hash }
      const who = { userId: user.id, email: user.email }
      const row = await db.$transaction(async (tx) => {
        const held = await tx.$queryRaw<
          unknown[]
        >`SELECT 1 FROM users WHERE id = ${user.id} FOR NO KEY UPDATE`
        if (held.length === 0) throw new AnteroomError('user_not_found', 'There is no such user.')
        if (await tx.accessRequest.count({ where: { ...who, status: 'pending' } }))
          throw new AnteroomError('conflict', 'You have a request that is waiting for a decision.')
        return tx.accessRequest.create({
          data: {
            ...who,
            ...fields,
            ...accepted,
            ipHash: hashIp(keyring, caller.ip),
            status: 'pending',
            createdAt: new Date(),
          },
        })
      })
      await hooks.emit('access_requested', { ...idsOf(row), ...accepted }, caller)

      const request = (await isApprovedByDomain(user))
        ? await approve(row.id, { groups: autoApprove.groups }, ['pending'], HOST_PROGRAM)
        : toAccessRequest(row)
      await notices.requested(request)
      return request
    },

    async approve(id, approval, caller = HOST_PROGRAM) {
      const known = [...new Set((await grantable()).flatMap(({ groups }) => groups))]
      const unknown = readGrantGroups(approval.groups).find((group) => !known.includes(group))
      if (unknown)
        throw new AnteroomError(
          'invalid_input',
          `No document is in the group "${unknown}". The groups are: ${known.join(', ') || 'none'}.`,
        )
      return approve(id, approval, ['pending', 'approved'], caller)
    },

    async deny(id, caller = HOST_PROGRAM) {
      const request = await decide(id, ['pending'], () => ({ status: 'denied' }), caller)
      await hooks.emit('access_denied', idsOf(request), caller)
      await notices.denied(request)
      return request
    },

    // Someone may hold several grants, and an admin who ends one means to shut them out.
    async revoke(id, caller = HOST_PROGRAM) {
      const request = await decide(id, ['approved'], () => ({ status: 'revoked' }), caller)
      const { userId, status, decidedAt, decidedBy } = request
      const others = await db.accessRequest.updateManyAndReturn({
        where: { userId, ...whereStatus('approved') },
        data: { status, decidedAt, decidedBy },
      })
      for (const ended of [request, ...others])
        await hooks.emit('access_revoked', idsOf(ended), caller)
      return request
    },

    list: (query) =>
      readPage(query, UUID, async (take, after) => {
        const where = {
          ...(query.status && whereStatus(query.status)),
          userId: query.userId?.replaceAll('\0', ' '),
          id: after ? { lt: after } : undefined,
        }
        return (await db.accessRequest.findMany({ where, take, orderBy: { id: 'desc' } })).map(
          toAccessRequest,
        )
      }),
  }
}

function idsOf({ id, userId }: { id: string; userId: string }): {
  requestId: string
  userId: string
} {
  return { requestId: id, userId }
}

function whereStatus(status: AccessStatus): Prisma.AccessRequestWhereInput {
  if (status === 'approved') return { status, expiresAt: { gt: new Date() } }
  if (status === 'expired')
    return { status: { in: ['approved', status] }, expiresAt: { lte: new Date() } }
  return { status }
}
