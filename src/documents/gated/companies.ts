import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { type Page, type PageRequest, readPage, UUID } from '../../core/database/paging.js'
import { AnteroomError } from '../../core/errors.js'
import { isPublicMailDomain } from '../../core/text/mail-providers.js'
import { requirePermission } from '../../identity/authorization.js'
import type { ReadableBy } from '../readable.js'
import { ACTIVITY, COMPANY_PAGE, DOMAINS } from './companies-sql.js'
import { MANAGE_ACCESS } from './notices.js'
import { type AccessRequest, toAccessRequest } from './request.js'
import type { AccessRequests } from './requests.js'

export const ACTIVITY_KINDS = ['read', 'download', 'search', 'chat'] as const
export type ActivityKind = (typeof ACTIVITY_KINDS)[number]

/** The people at one mail domain, or one user of a public mail provider. */
export interface Company {
  /** The domain, or that user's id. */
  id: string
  /** The domain, or that user's address. */
  name: string
  /** What its latest request gave as the company. Nothing checks it. */
  statedName: string | null
  people: { userId: string; email: string }[]
  pendingRequests: number
  activeGrants: number
  /** When one of them last read or downloaded a document. */
  lastActiveAt: Date | null
}

export interface CompanyActivity {
  id: string
  kind: ActivityKind
  userId: string
  email: string
  /** Null if it is gone, or the viewer may not know of it. */
  document: KnownDocument | null
  createdAt: Date
}

export interface KnownDocument {
  id: string
  title: string
}

export interface CompanyRequest extends AccessRequest {
  document: KnownDocument | null
}

/** As one viewer may see them. */
export interface Companies {
  /** By name. */
  list(query: PageRequest & { search?: string | null }): Promise<Page<Company>>
  find(id: string): Promise<Company>
  /** Newest first. */
  requests(company: Company, page: PageRequest): Promise<Page<CompanyRequest>>
  /** Newest first. Default: reading and downloading. */
  activity(
    company: Company,
    query: PageRequest & { kinds?: ActivityKind[] | null },
  ): Promise<Page<CompanyActivity>>
}

interface CompanyRow extends Pick<Company, 'id' | 'name'> {
  userIds: string[]
  emails: string[]
}

interface EventRow extends Pick<CompanyActivity, 'id' | 'kind' | 'userId'> {
  documentId: string
  at: number
}

const COMPANY_ID = /^[^\s\0]{1,255}$/
const TAKING: ActivityKind[] = ['read', 'download']

export function createCompanies(
  { db, query }: Core,
  { readableBy, accessRequests }: { readableBy: ReadableBy; accessRequests: AccessRequests },
): (caller: Caller) => Companies {
  const eventsOf = (
    { people }: Pick<Company, 'people'>,
    kinds: ActivityKind[],
    take: number,
    after?: string,
  ): Promise<EventRow[]> =>
    query(ACTIVITY, [
      [...new Set(people.map(({ userId }) => userId))],
      [...new Set(kinds)],
      after ?? null,
      take,
    ])

  const requestsBy = ({
    people,
  }: Pick<Company, 'people'>): Record<'userId' | 'email', { in: string[] }> => ({
    userId: { in: people.map(({ userId }) => userId) },
    email: { in: people.map(({ email }) => email) },
  })

  async function toCompany({ id, name, userIds, emails }: CompanyRow): Promise<Company> {
    const people = userIds.map((userId, index) => ({ userId, email: emails[index] ?? '' }))
    const requests = await db.accessRequest.findMany({
      where: requestsBy({ people }),
      select: { company: true, status: true, expiresAt: true },
      orderBy: { id: 'desc' },
    })
    const [latest] = await eventsOf({ people }, TAKING, 1)
    return {
      id,
      name,
      people,
      statedName: requests.find(({ company }) => company)?.company ?? null,
      pendingRequests: requests.filter(({ status }) => status === 'pending').length,
      activeGrants: requests.filter(
        ({ status, expiresAt }) => status === 'approved' && Number(expiresAt) > Date.now(),
      ).length,
      lastActiveAt: latest ? new Date(latest.at) : null,
    }
  }

  async function load(
    take: number,
    { id, search, after }: Partial<Record<'id' | 'search' | 'after', string>>,
  ): Promise<Company[]> {
    const domains = (await query<{ domain: string }>(DOMAINS)).map(({ domain }) => domain)
    const values = [domains.filter(isPublicMailDomain), id, search, after, take]
    const rows = await query<CompanyRow>(
      COMPANY_PAGE,
      values.map((value) => value ?? null),
    )
    const companies: Company[] = []
    for (const row of rows) companies.push(await toCompany(row))
    return companies
  }

  /** Those who decide on requests also know the title of whatever a grant can open. */
  async function knownTo({ viewer }: Caller): Promise<(id: string | null) => KnownDocument | null> {
    const readable = await readableBy(viewer)
    const others = [...readable.locked(), ...(await accessRequests.grantable())]
    return (id) => {
      const found = id === null ? null : (readable.find(id) ?? others.find((one) => one.id === id))
      return found ? { id: found.id, title: found.title } : null
    }
  }

  return (caller) => {
    requirePermission(caller.viewer, MANAGE_ACCESS)
    return {
      list: (page) =>
        readPage(page, COMPANY_ID, (take, after) =>
          load(take, { after, search: page.search?.replaceAll('\0', ' ').trim() }),
        ),

      async find(id) {
        const [company] = COMPANY_ID.test(id) ? await load(1, { id: id.toLowerCase() }) : []
        if (!company) throw new AnteroomError('not_found', 'There is no such company.')
        return company
      },

      requests: (company, page) =>
        readPage(page, UUID, async (take, after) => {
          const known = await knownTo(caller)
          const rows = await db.accessRequest.findMany({
            where: { ...requestsBy(company), id: after ? { lt: after } : undefined },
            orderBy: { id: 'desc' },
            take,
          })
          return rows.map((row) => ({ ...toAccessRequest(row), document: known(row.documentId) }))
        }),

      activity: (company, page) =>
        readPage(page, /^\d{1,18}$/, async (take, after) => {
          const known = await knownTo(caller)
          const events = await eventsOf(company, page.kinds ?? TAKING, take, after)
          return events.map(({ documentId, at, ...event }) => ({
            ...event,
            email: company.people.find(({ userId }) => userId === event.userId)?.email ?? '',
            document: known(documentId),
            createdAt: new Date(at),
          }))
        }),
    }
  }
}
