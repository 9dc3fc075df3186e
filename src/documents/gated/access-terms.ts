import { createHash } from 'node:crypto'
import type { Core } from '../../core/core.js'
import type { AccessInvitation } from '../../core/database/generated/client.js'
import type { Transaction } from '../../core/database/open.js'
import { AnteroomError } from '../../core/errors.js'
import type { AccessRequest, Approval } from './request.js'

/** An NDA that is signed already, as a request records it. */
export type Waiver = Pick<
  AccessRequest,
  'agreement' | 'ndaHash' | 'ndaVersion' | 'signerName' | 'signedAt' | 'note' | 'coveredBy'
>

/** What a request from an address would meet. Only its proven owner may learn this. */
export interface AccessTerms {
  invitation: AccessInvitation | null
  /** Null when they have to accept the NDA. */
  waiver: Waiver | null
  /** As the admin or the signer gave it. */
  company: string | null
  /** Null when a person has to decide. */
  approval: Approval | null
}

export const NO_TERMS: AccessTerms = {
  invitation: null,
  waiver: null,
  company: null,
  approval: null,
}

/** We do not have the text of an NDA that was signed elsewhere. */
const NO_TEXT = { hash: createHash('sha256').digest('hex'), text: '' }

export const domainOf = (email: string): string => email.slice(email.indexOf('@') + 1)

/** A grant's terms, in which no groups are all of them, as an approval. */
export function approvalOf(grant: { groups: string[]; expiresAt: Date | null }): Approval {
  return { groups: grant.groups.length > 0 ? grant.groups : null, expiresAt: grant.expiresAt }
}

export async function accessTermsOf(core: Core, email: string): Promise<AccessTerms> {
  const { config, db } = core
  const now = new Date()
  const domain = domainOf(email)
  const invitation = await db.accessInvitation.findUnique({
    where: { email, expiresAt: { gt: now } },
  })
  const cover = await db.coveredDomain.findUnique({ where: { domain }, include: { request: true } })
  const latest = await db.accessRequest.findFirst({
    where: { email, accountDeletedAt: null },
    orderBy: { id: 'desc' },
  })
  const stillSigned = latest?.agreement === 'external' && !REFUSED.includes(latest.status)
  const elsewhere = invitation?.signedAt ? invitation : stillSigned ? latest : null

  function findWaiver(): Waiver | null {
    if (elsewhere) {
      const { signerName, signedAt, note } = elsewhere
      const unknown = { ndaHash: NO_TEXT.hash, ndaVersion: '', coveredBy: null }
      return { agreement: 'external', signerName, signedAt, note, ...unknown }
    }
    if (!cover) return null
    const { id: coveredBy, ndaHash, ndaVersion, signerName, createdAt } = cover.request
    const signedAt = cover.request.signedAt ?? createdAt
    return { agreement: 'domain', ndaHash, ndaVersion, signerName, signedAt, note: null, coveredBy }
  }

  async function findApproval(): Promise<Approval | null> {
    if (invitation) return approvalOf(invitation)
    const { domains, groups } = config.access.autoApprove
    const signer = cover?.approvesAtOnce ? cover.request : null
    const byCover = signer?.status === 'approved' && Number(signer.expiresAt) > Number(now)
    if (!(byCover || domains.includes(domain)) || (await wasRefused(core, email))) return null
    return byCover ? approvalOf(signer) : { groups }
  }

  return {
    invitation,
    waiver: findWaiver(),
    company: invitation?.company ?? elsewhere?.company ?? cover?.request.company ?? null,
    approval: await findApproval(),
  }
}

/** Spends the invitation and holds the cover until the commit, so that ending either cannot be missed. */
export async function holdAccessTerms(
  tx: Transaction,
  invitation: AccessInvitation | null,
  waiver: Waiver | null,
): Promise<void> {
  if (invitation) {
    const where = { id: invitation.id, createdAt: invitation.createdAt }
    if ((await tx.accessInvitation.deleteMany({ where })).count === 0)
      throw new AnteroomError('conflict', 'The invitation was withdrawn or changed just now.')
  }
  if (waiver?.coveredBy) {
    const covers = await tx.$queryRaw<unknown[]>`
      SELECT 1 FROM covered_domains WHERE "requestId" = ${waiver.coveredBy} FOR SHARE`
    if (covers.length === 0)
      throw new AnteroomError('conflict', "Your company's NDA no longer covers you.")
  }
  if (waiver?.agreement === 'external')
    await tx.nda.createMany({ data: NO_TEXT, skipDuplicates: true })
}

const REFUSED = ['denied', 'revoked']

const mailboxOf = (email: string): string => email.replace(/\+[^@]*/, '')

/** No rule overrules a person's no, whether the account or the mailbox comes back under a new name. */
async function wasRefused({ db }: Core, email: string): Promise<boolean> {
  const account = await db.user.findUnique({ where: { email }, select: { id: true } })
  const refused = await db.accessRequest.findMany({
    where: {
      status: { in: REFUSED },
      OR: [{ userId: account?.id ?? '' }, { email: { endsWith: `@${domainOf(email)}` } }],
    },
    select: { userId: true, email: true },
  })
  return refused.some(
    (one) => one.userId === account?.id || mailboxOf(one.email) === mailboxOf(email),
  )
}
