import { type Caller, HOST_PROGRAM, type User } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import type { AccessInvitation, Prisma } from '../../core/database/generated/client.js'
import { type Page, type PageRequest, readPage, UUID } from '../../core/database/paging.js'
import { AnteroomError } from '../../core/errors.js'
import { hashIp } from '../../core/observability/audit-log.js'
import { HOUR_SECONDS } from '../../core/runtime/clock.js'
import type { Errand } from '../../identity/magic-links/magic-links.js'
import type { Catalog } from '../catalog.js'
import type { StoredDocument } from '../document.js'
import { mayRead } from '../may-read.js'
import {
  type AccessTerms,
  accessTermsOf,
  approvalOf,
  domainOf,
  holdAccessTerms,
  NO_TERMS,
} from './access-terms.js'
import { type CoveredDomains, createCoveredDomains } from './covered-domains.js'
import { createInvitations, type Invitations } from './invitations.js'
import type { Nda, Ndas } from './nda.js'
import type { Notices } from './notices.js'
import {
  type AccessRequest,
  type AccessRequestInput,
  type AccessStatus,
  type Approval,
  readExpiry,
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
  readonly nda: Nda | null
  invitations: Invitations
  domains: CoveredDomains
  termsOf(person: Pick<User, 'email' | 'emailVerified'>): Promise<AccessTerms>
  /** Refuses an acceptance that `request` would refuse from anybody. It stores nothing. */
  check(input: AccessRequestInput): void
  /** What a sign-in link carries, for someone who has yet to prove their address. */
  errandOf(input: AccessRequestInput): Errand
  /** False for someone who only comes back by the form: they are waiting, or have what they ask for. */
  isNew(user: User, input: AccessRequestInput): Promise<boolean>
  /** `hasMail` is for someone who came by such a link, and needs no second mail to be let in. */
  request(
    user: User,
    input: AccessRequestInput,
    caller?: Caller,
    options?: { hasMail?: boolean },
  ): Promise<AccessRequest>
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
  { ndas, notices, catalog }: { ndas: Ndas; notices: Notices; catalog: Catalog },
): AccessRequests {
  const { config, db, hooks, keyring, background } = core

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
      data: { decidedAt: new Date(), decidedBy: viewer.user?.id ?? null, ...changes(before) },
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

  async function grant(
    id: string,
    approval: Approval,
    from: AccessStatus[],
    caller: Caller,
    invitedBy?: string | null,
  ): Promise<AccessRequest> {
    // Extending a grant must not widen it.
    const groups = approval.groups === undefined ? undefined : readGrantGroups(approval.groups)
    const expiresAt = readExpiry(approval.expiresAt, config)
    const request = await decide(
      id,
      from,
      (before) => ({
        status: 'approved',
        groups,
        expiresAt: approval.expiresAt ?? before.expiresAt ?? expiresAt,
        ...(invitedBy && { decidedBy: invitedBy }),
      }),
      caller,
    )
    await hooks.emit(
      'access_approved',
      { ...idsOf(request), groups: request.groups, expiresAt: request.expiresAt ?? expiresAt },
      caller,
    )
    return request
  }

  function readAcceptance(input: AccessRequestInput): Nda {
    const nda = ndas.current()
    if (!nda)
      throw new AnteroomError(
        'access_not_configured',
        'This server takes no access requests. The operator needs to set an NDA, in the console or with ANTEROOM_NDA.',
      )
    if (input.ndaHash !== nda.hash)
      throw new AnteroomError(
        'nda_changed',
        'That is not the current NDA. Read and accept the current one.',
      )
    return nda
  }

  const termsOf: AccessRequests['termsOf'] = async ({ email, emailVerified }) =>
    emailVerified ? accessTermsOf(core, email) : NO_TERMS

  /** Stores a request, and approves it if an invitation or a rule says so. It sends no mail. */
  async function file(
    user: User,
    input: AccessRequestInput,
    terms: AccessTerms,
    caller: Caller,
  ): Promise<AccessRequest> {
    const { invitation, approval } = terms
    const fields = readRequestInput(input)
    const waiver = input.ndaHash == null ? terms.waiver : null
    const agreed = waiver ?? acceptanceOf(readAcceptance(input))
    const who = { userId: user.id, email: user.email }
    const row = await db.$transaction(async (tx) => {
      const held = await tx.$queryRaw<
        unknown[]
      >`SELECT 1 FROM users WHERE id = ${user.id} FOR NO KEY UPDATE`
      if (held.length === 0) throw new AnteroomError('user_not_found', 'There is no such user.')
      if (await tx.accessRequest.count({ where: { ...who, status: 'pending' } }))
        throw new AnteroomError('conflict', 'You have a request that is waiting for a decision.')
      await holdAccessTerms(tx, invitation, waiver)
      return tx.accessRequest.create({
        data: {
          ...who,
          ...fields,
          ...agreed,
          company: fields.company || (terms.company ?? domainOf(user.email)),
          ipHash: waiver ? null : hashIp(keyring, caller.ip),
          status: 'pending',
          createdAt: new Date(),
        },
      })
    })
    const request = toAccessRequest(row)
    const { ndaVersion, ndaHash, agreement } = request
    await hooks.emit(
      'access_requested',
      { ...idsOf(row), ndaVersion, ndaHash, agreement, invitationId: invitation?.id ?? null },
      caller,
    )
    if (invitation) await notices.cancelInvitationLink(user.email)
    return approval
      ? grant(row.id, approval, ['pending'], HOST_PROGRAM, invitation?.invitedBy)
      : request
  }

  async function admit(user: User, invitation: AccessInvitation, caller: Caller): Promise<boolean> {
    const waiting = await db.accessRequest.findFirst({
      where: { userId: user.id, email: user.email, status: 'pending' },
    })
    const terms = await termsOf(user)
    if (!waiting && !terms.waiver) return false

    const approved =
      waiting && (await grant(waiting.id, approvalOf(invitation), ['pending'], caller))
    if (approved && !invitation.signedAt)
      await db.accessInvitation.deleteMany({ where: { id: invitation.id } })
    else await file(user, {}, terms, caller)
    await (approved
      ? notices.approved(approved, caller)
      : notices.invited(invitation, null, caller))
    return true
  }

  /** An invitation from before a person's no must not undo it. */
  async function withdrawInvitation({ email }: AccessRequest, caller: Caller): Promise<void> {
    const open = await db.accessInvitation.findUnique({ where: { email } })
    if (open) await invitations.withdraw(open.id, caller)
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
    [...(await catalog.current()).byId.values()]
      .filter(({ visibility }) => visibility === 'restricted')
      .map(({ id, title, groups, listed, libraryOnly }) => ({
        id,
        title: libraryOnly ? `Approved answer: ${title}` : title,
        groups,
        listed,
      }))

  async function readKnownGroups(given: Approval['groups']): Promise<string[]> {
    const known = [...new Set((await grantable()).flatMap(({ groups }) => groups))]
    const groups = readGrantGroups(given)
    const unknown = groups.find((group) => !known.includes(group))
    if (unknown)
      throw new AnteroomError(
        'invalid_input',
        `No document is in the group "${unknown}". The groups are: ${known.join(', ') || 'none'}.`,
      )
    return groups
  }

  const invitations = createInvitations(core, { ndas, notices, readKnownGroups, admit })

  return {
    get nda() {
      return ndas.current()
    },
    grantable,
    termsOf,
    invitations,
    domains: createCoveredDomains(core),

    check(input) {
      readRequestInput(input)
      readAcceptance(input)
    },

    errandOf(input) {
      const fields = readRequestInput(input)
      return notices.confirmation(fields, readAcceptance(input))
    },

    async isNew(user, { ndaHash, documentId }) {
      const { invitation, waiver } = await termsOf(user)
      if (!ndaHash) return invitation !== null && waiver !== null
      const own = await db.accessRequest.findMany({
        where: {
          userId: user.id,
          email: user.email,
          OR: [whereStatus('pending'), whereStatus('approved')],
        },
      })
      if (own.some(({ status }) => status === 'pending')) return false
      const grants = own.filter((one) => one.ndaHash === ndaHash)
      if (invitation || grants.length === 0) return true
      const wanted = (await catalog.current()).byId.get(documentId ?? '')
      // One that is not listed counts as one that does not exist.
      return wanted?.listed === true && !mayRead({ user }, grants, wanted)
    },

    async request(user, input, caller = HOST_PROGRAM, { hasMail = false } = {}) {
      if (!user.emailVerified)
        throw new AnteroomError(
          'email_not_verified',
          'Verify your address before you request access.',
        )
      const terms = await termsOf(user)
      const request = await file(user, input, terms, caller)
      const isInvited = terms.invitation !== null
      if (request.status === 'approved' && !hasMail && !isInvited)
        await notices.approved(request, HOST_PROGRAM)
      await notices.requested(request, { isInvited })
      return request
    },

    async approve(id, approval, caller = HOST_PROGRAM) {
      await readKnownGroups(approval.groups)
      const request = await grant(id, approval, ['pending', 'approved'], caller)
      await notices.approved(request, caller)
      return request
    },

    async deny(id, caller = HOST_PROGRAM) {
      const request = await decide(id, ['pending'], () => ({ status: 'denied' }), caller)
      await hooks.emit('access_denied', idsOf(request), caller)
      await withdrawInvitation(request, caller)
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
      await withdrawInvitation(request, caller)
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

function acceptanceOf({ version, hash }: Nda): { ndaVersion: string; ndaHash: string } {
  return { ndaVersion: version, ndaHash: hash }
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
