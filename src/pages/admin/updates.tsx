import type { MailProgress } from '../../updates/delivery.js'
import type { Update } from '../../updates/update.js'
import type { PageRoute } from '../page-context.js'
import { Badge, Empty, LEVEL_NAMES, NextPage, Panel, Table } from '../parts/blocks.js'
import { formatDay, formatNumber } from '../parts/format.js'
import { pageRequestOf } from './frame.js'
import { editPages } from './updates-edit.js'
import { showUpdates, UPDATES } from './updates-frame.js'
import { subscribersPage } from './updates-subscribers.js'

const MAX_DRAFTS = 100

function readersOf({ visibility, groups }: Update): string {
  return LEVEL_NAMES[visibility] + (groups.length > 0 ? `: ${groups.join(', ')}` : '')
}

function summaryOf(progress: MailProgress | null): string {
  if (!progress) return 'Not mailed'
  const { sent, recipients, waiting } = progress
  return `${formatNumber(sent)} of ${formatNumber(recipients)}${waiting > 0 ? ' so far' : ''}`
}

const listPage: PageRoute = {
  path: UPDATES,
  async show(ctx) {
    const { services, visit } = ctx
    const drafts = await services.updates.list({ drafts: true, first: MAX_DRAFTS }, visit)
    const page = await services.updates.list(pageRequestOf(ctx), visit)
    const draftRows = drafts.nodes.map((draft) => [
      <span class="row">
        <a href={`${UPDATES}/${draft.id}`}>{draft.title}</a>
        {draft.isGathering && <Badge tone="warn">Drafted for you</Badge>}
      </span>,
      readersOf(draft),
      formatDay(draft.updatedAt),
    ])
    const rows = await Promise.all(
      page.nodes.map(async (update) => [
        <a href={`${UPDATES}/${update.id}`}>{update.title}</a>,
        readersOf(update),
        formatDay(update.publishedAt ?? update.updatedAt),
        summaryOf(await services.updates.progress(update, visit)),
      ]),
    )
    return showUpdates(
      ctx,
      UPDATES,
      <>
        <a class="button primary more" href={`${UPDATES}/new`}>
          Write an update
        </a>
        {draftRows.length > 0 && (
          <Panel title="Drafts" intro="No customer sees a draft until you publish it.">
            <Table label="Drafts" columns={['Title', 'Readers', 'Changed']} rows={draftRows} />
          </Panel>
        )}
        <Panel title="Published">
          {rows.length === 0 ? (
            <Empty icon="mail">Nothing is published yet.</Empty>
          ) : (
            <Table label="Published" columns={['Title', 'Readers', 'Date', 'Mailed']} rows={rows} />
          )}
        </Panel>
        <NextPage ctx={ctx} page={page} />
      </>,
    )
  },
}

export const updatesAdminPages: PageRoute[] = [listPage, subscribersPage, ...editPages]
