import type { Child } from 'hono/jsx'
import { AUDITED_ACTIONS, type AuditEvent } from '../../core/observability/audit-log.js'
import { parseEmail } from '../../core/text/email-address.js'
import { can } from '../../identity/roles/checks.js'
import type { PageRoute, PageContext } from '../page-context.js'
import { Empty, NextPage, Table } from '../parts/blocks.js'
import { formatMoment, toLabel } from '../parts/format.js'
import { Choice, Field } from '../parts/forms.js'
import { pageRequestOf, showSection } from './frame.js'
import { SECTIONS } from './sections.js'
import { userPath } from './users.js'

const SECTION = { ...SECTIONS.audit, intro: 'Who did what, the newest first.' }
const ACTIONS = {
  '': 'Any',
  ...Object.fromEntries(AUDITED_ACTIONS.toSorted().map((name) => [name, toLabel(name)])),
}

export const auditPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { services, fields, visit } = ctx
    const query = {
      ...pageRequestOf(ctx),
      action: fields.optional('action'),
      userId: await wantedUser(ctx),
    }
    const page = await services.system.auditLog(query, visit)
    const people = await peopleIn(ctx, page.nodes)
    const rows = page.nodes.map(({ action, createdAt, userId, actorId, details }) => [
      <div>
        {toLabel(action)}
        <p class="hint">{describe(details)}</p>
      </div>,
      <div>
        {people.get(userId)}
        {actorId && actorId !== userId && <p class="hint">By {people.get(actorId)}</p>}
      </div>,
      formatMoment(createdAt),
    ])
    return showSection(
      ctx,
      SECTION,
      <>
        <form class="filters">
          <Choice label="Event" name="action" options={ACTIONS} value={fields.text('action')} />
          <Field label="User's whole address, or id" name="user" value={fields.text('user')} />
          <button>Filter</button>
        </form>
        <div class="surface">
          {rows.length > 0 ? (
            <Table label="Audit log" columns={['Event', 'User', 'When']} rows={rows} />
          ) : (
            <Empty icon="search">No event matches.</Empty>
          )}
        </div>
        <NextPage ctx={ctx} page={page} />
      </>,
    )
  },
}

async function wantedUser({ services, fields, visit }: PageContext): Promise<string | undefined> {
  const given = fields.text('user').trim()
  const email = can(visit.viewer, 'users:read') && parseEmail(given)
  const user = email ? await services.users.find({ email }, visit) : null
  return user?.id ?? (given || undefined)
}

/** The log holds only ids. Addresses are for those who may read users. */
async function peopleIn(
  { services, visit }: PageContext,
  events: AuditEvent[],
): Promise<Map<string | null, Child>> {
  const people = new Map<string | null, Child>()
  for (const userId of new Set(events.flatMap((event) => [event.userId, event.actorId]))) {
    if (!userId) continue
    const user = can(visit.viewer, 'users:read') && (await services.users.find({ userId }, visit))
    people.set(userId, user ? <a href={userPath(userId)}>{user.email}</a> : <code>{userId}</code>)
  }
  return people
}

function describe(details: AuditEvent['details']): Child[] {
  return Object.entries(details).map(([name, value], index) => {
    const text = typeof value === 'string' ? value : JSON.stringify(value)
    const isOpaque = /^[\da-f-]{32,}$/.test(text)
    return (
      <span title={isOpaque ? text : undefined}>
        {index > 0 && ' · '}
        {name}: {isOpaque ? `…${text.slice(-8)}` : text}
      </span>
    )
  })
}
