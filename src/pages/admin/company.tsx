import type { Child } from 'hono/jsx'
import type { ActivityKind, CompanyRequest } from '../../documents/gated/companies.js'
import type { AccessStatus } from '../../documents/gated/request.js'
import type { PageRoute } from '../page-context.js'
import {
  Badge,
  DescriptionList,
  Empty,
  NextPage,
  Panel,
  Table,
  type Tone,
} from '../parts/blocks.js'
import { countOf, formatDay, formatMoment, toLabel } from '../parts/format.js'
import { Icon } from '../parts/icons.js'
import { withQuery } from '../paths.js'
import { companyPath, Standing } from './companies.js'
import { PAGE_SIZE, pageRequestOf, showSection, TabLinks } from './frame.js'
import { SECTIONS } from './sections.js'

const VIEWS: { name: string; label: string; kinds: ActivityKind[] }[] = [
  { name: 'taken', label: 'Read and downloaded', kinds: ['read', 'download'] },
  { name: 'download', label: 'Downloads', kinds: ['download'] },
  { name: 'search', label: 'Found by a search', kinds: ['search'] },
  { name: 'chat', label: 'Used in an answer', kinds: ['chat'] },
]
const KINDS: Record<ActivityKind, string> = {
  read: 'Read',
  download: 'Downloaded',
  search: 'Found by a search',
  chat: 'Used in an answer',
}
const TONES: Partial<Record<AccessStatus, Tone>> = {
  pending: 'warn',
  approved: 'good',
  denied: 'bad',
  revoked: 'bad',
}
const AGREEMENTS = { external: 'Signed elsewhere', domain: 'Covered by a colleague' }
const MAX_NAMED = 30

export const companyPage: PageRoute = {
  path: `${SECTIONS.companies.path}/:id`,
  async show(ctx) {
    const { http, core, services, fields, visit } = ctx
    const companies = services.companies(visit)
    const company = await companies.find(http.req.param('id') ?? '')
    const view = VIEWS.find(({ name }) => name === fields.text('show'))
    const [requests, activity] = await Promise.all([
      companies.requests(company, { first: PAGE_SIZE, after: fields.optional('requests') }),
      companies.activity(company, { ...pageRequestOf(ctx), kinds: view?.kinds }),
    ])
    const events = activity.nodes.map(({ document, kind, email, createdAt }) => [
      document?.title ?? <span class="muted">A document that is gone, or not open to you</span>,
      <Badge icon={kind === 'download' ? 'download' : undefined}>{KINDS[kind]}</Badge>,
      <span class="company-name">{email}</span>,
      formatMoment(createdAt),
    ])
    const { name, statedName, people, lastActiveAt } = company
    const named = people.slice(0, MAX_NAMED).map(({ email }) => email)
    if (people.length > MAX_NAMED) named.push(`and ${people.length - MAX_NAMED} more`)

    return showSection(
      ctx,
      { ...SECTIONS.companies, intro: 'What one company asked for, read and downloaded.' },
      <>
        <a class="back nda-back" href={SECTIONS.companies.path}>
          <Icon name="back" /> All companies
        </a>
        <div class="company stack">
          <Panel title={name}>
            <DescriptionList
              items={[
                ['Name that they gave', statedName],
                ['Access', <Standing company={company} />],
                ['Last read or downloaded', lastActiveAt && formatMoment(lastActiveAt)],
              ]}
            />
            <DescriptionList items={[['People', named.join(', ')]]} />
          </Panel>
          <Panel title="Requests and grants">
            {requests.nodes.length > 0 ? (
              <Table
                label="Requests and grants"
                columns={['Who', 'Asked for', 'Status', 'NDA']}
                rows={requests.nodes.map(requestRow)}
              />
            ) : (
              <Empty icon="mail">Nobody here has asked for access.</Empty>
            )}
            {requests.hasNextPage && (
              <a
                class="button more"
                href={withQuery(companyPath(company), { requests: requests.endCursor })}
              >
                Earlier requests <Icon name="arrow" />
              </a>
            )}
          </Panel>
          <Panel
            title="Documents"
            intro={`The audit log keeps ${countOf(core.config.audit.retentionDays, 'day')}. Reading a public document is not recorded.`}
          >
            <TabLinks
              path={companyPath(company)}
              name="show"
              current={view?.name ?? 'taken'}
              options={VIEWS.map((one) => [one.name, one.label])}
            />
            {events.length > 0 ? (
              <Table label="Documents" columns={['Document', 'How', 'Who', 'When']} rows={events} />
            ) : (
              <Empty icon="file">Nothing of this kind is recorded.</Empty>
            )}
            <NextPage ctx={ctx} page={activity} />
          </Panel>
        </div>
      </>,
    )
  },
}

function requestRow(request: CompanyRequest): Child[] {
  const { id, email, signerName, status, groups, expiresAt, agreement, createdAt } = request
  const scope = groups.length > 0 ? groups.join(', ') : 'Everything restricted'
  const wanted = request.documentId === null ? 'All restricted documents' : 'One document'
  return [
    <div class="company-name">
      {email}
      {signerName && <p class="hint">{signerName}</p>}
      {request.accountDeletedAt && <p class="hint">The account is deleted.</p>}
    </div>,
    <div>
      {request.document?.title ?? wanted}
      <p class="hint">{formatMoment(createdAt)}</p>
    </div>,
    <div>
      <Badge tone={TONES[status]}>{toLabel(status)}</Badge>
      {expiresAt && status !== 'revoked' && (
        <p class="hint">
          {scope}, until {formatDay(expiresAt)}
        </p>
      )}
    </div>,
    <div>
      <a href={`/account/access/${id}/receipt`}>
        Receipt<span class="unseen"> of {email}</span>
      </a>
      <p class="hint">
        {agreement === 'accepted' ? `Version ${request.ndaVersion}` : AGREEMENTS[agreement]}
      </p>
    </div>,
  ]
}
