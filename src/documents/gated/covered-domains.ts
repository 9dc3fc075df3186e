import { type Caller, HOST_PROGRAM } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { UUID } from '../../core/database/paging.js'
import { AnteroomError } from '../../core/errors.js'
import { isPublicMailDomain } from '../../core/text/mail-providers.js'
import { domainOf } from './access-terms.js'
import { type AccessRequest, toAccessRequest } from './request.js'

export interface CoveredDomain {
  domain: string
  /** The one whose NDA stands for everybody there. */
  request: AccessRequest
  /** On the terms of that request's grant, and only while it lasts. */
  approvesAtOnce: boolean
  createdAt: Date
}

export interface CoveredDomains {
  /** Covers exactly the domain of the request's address. Again, it changes the choice. */
  cover(
    requestId: string,
    choice: { approvesAtOnce: boolean },
    caller?: Caller,
  ): Promise<CoveredDomain>
  /** Also ends the grants and requests of those who signed nothing themselves. */
  end(domain: string, caller?: Caller): Promise<CoveredDomain>
  list(): Promise<CoveredDomain[]>
}

/** Why this request's NDA cannot stand for its domain. Null if it can. */
export function obstacleToCover({ email, status, agreement }: AccessRequest): string | null {
  if (isPublicMailDomain(domainOf(email)))
    return `Anyone can get an address at ${domainOf(email)}, so no NDA can cover it.`
  if (agreement === 'domain') return `${email} has signed no NDA.`
  return status === 'approved' ? null : `This request is ${status}, and would have to be approved.`
}

export function createCoveredDomains({ db, hooks }: Core): CoveredDomains {
  const include = { request: true }

  return {
    async cover(requestId, { approvesAtOnce }, caller = HOST_PROGRAM) {
      const where = { id: requestId }
      const row = UUID.test(requestId) ? await db.accessRequest.findUnique({ where }) : null
      if (!row) throw new AnteroomError('not_found', 'There is no such access request.')
      const request = toAccessRequest(row)
      const obstacle = obstacleToCover(request)
      if (obstacle) throw new AnteroomError('invalid_input', obstacle)

      const domain = domainOf(request.email)
      const { createdAt } = await db.coveredDomain.upsert({
        where: { domain },
        create: { domain, requestId, approvesAtOnce, createdAt: new Date() },
        update: { requestId, approvesAtOnce },
      })
      await hooks.emit('domain_covered', { domain, requestId, approvesAtOnce }, caller)
      return { domain, request, approvesAtOnce, createdAt }
    },

    async end(typed, caller = HOST_PROGRAM) {
      const domain = typed.trim().toLowerCase().replaceAll('\0', ' ')
      const now = new Date()
      const { cover, ended } = await db.$transaction(async (tx) => {
        const found = await tx.coveredDomain.findUnique({ where: { domain }, include })
        if (!found || (await tx.coveredDomain.deleteMany({ where: { domain } })).count === 0)
          throw new AnteroomError('not_found', 'No NDA covers that domain.')
        // Not as revoked, which would count as a no to each of these people.
        const rows = await tx.accessRequest.updateManyAndReturn({
          where: {
            agreement: 'domain',
            email: { endsWith: `@${domain}` },
            OR: [{ status: 'pending' }, { status: 'approved', expiresAt: { gt: now } }],
          },
          data: { status: 'expired', expiresAt: now },
        })
        return { cover: found, ended: rows }
      })
      await hooks.emit('domain_cover_ended', { domain, requestId: cover.requestId }, caller)
      for (const { id: requestId, userId } of ended)
        await hooks.emit('access_expired', { requestId, userId }, caller)
      return { ...cover, request: toAccessRequest(cover.request) }
    },

    list: async () =>
      (await db.coveredDomain.findMany({ include, orderBy: { domain: 'asc' } })).map((cover) => ({
        ...cover,
        request: toAccessRequest(cover.request),
      })),
  }
}
