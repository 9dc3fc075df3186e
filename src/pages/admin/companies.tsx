import type { Company } from '../../documents/gated/companies.js'
import type { PageRoute } from '../page-context.js'
import { Badge, Empty, NextPage, Table } from '../parts/blocks.js'
import { countOf, formatDay, formatNumber } from '../parts/format.js'
import { Field } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { pageRequestOf, showSection } from './frame.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.companies,
  intro: 'Who asked for your documents or opened them, by the domain of their verified address.',
}
const COLUMNS = ['Company', 'People', 'Access', 'Last read or downloaded']

export function companyPath({ id }: Company): string {
  return `${SECTION.path}/${encodeURIComponent(id)}`
}

export const companiesPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const search = ctx.fields.optional('q')
    const page = await ctx.services.companies(ctx.visit).list({ ...pageRequestOf(ctx), search })
    const rows = page.nodes.map((company) => [
      <div class="company-name">
        <a href={companyPath(company)}>{company.name}</a>
        {company.statedName && <p class="hint">{company.statedName}</p>}
      </div>,
      formatNumber(company.people.length),
      <Standing company={company} />,
      company.lastActiveAt ? formatDay(company.lastActiveAt) : 'Not yet',
    ])
    return showSection(
      ctx,
      SECTION,
      <>
        <form class="filters">
          <Field label="Name, domain or address" name="q" type="search" value={search} />
          <button>Search</button>
        </form>
        <div class="surface">
          {rows.length > 0 ? (
            <Table label="Companies" columns={COLUMNS} rows={rows} />
          ) : (
            <Empty icon="person">
              {search ? 'No company matches.' : 'Nobody has asked for a document yet.'}
            </Empty>
          )}
        </div>
        <NextPage ctx={ctx} page={page} />
      </>,
    )
  },
}

export function Standing({ company }: { company: Company }): View {
  const { activeGrants, pendingRequests } = company
  return (
    <span class="company-standing">
      {activeGrants > 0 && <Badge tone="good">{countOf(activeGrants, 'grant')}</Badge>}
      {pendingRequests > 0 && <Badge tone="warn">{formatNumber(pendingRequests)} waiting</Badge>}
      {activeGrants + pendingRequests === 0 && <Badge>No grant</Badge>}
    </span>
  )
}
