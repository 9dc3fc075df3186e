import type { PageRoute } from '../page-context.js'
import { Empty, NextPage, Table } from '../parts/blocks.js'
import { formatMoment } from '../parts/format.js'
import { withQuery } from '../paths.js'
import { pageRequestOf, showSection } from './frame.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.questions,
  intro:
    'What visitors and questionnaires asked, and the documents could not answer. Each may be a document to write.',
}

export const questionsPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { core, services, visit } = ctx
    const page = await services.chatReports.questions(
      { ...pageRequestOf(ctx), refused: true },
      visit,
    )
    const rows = page.nodes.map(({ text, createdAt }) => [
      text,
      formatMoment(createdAt),
      <a href={withQuery('/', { q: text.slice(0, 200) })}>Search</a>,
    ])
    const isKept = core.config.chat.logRetentionDays > 0
    return showSection(
      ctx,
      SECTION,
      <>
        <div class="surface">
          {rows.length > 0 ? (
            <Table label="Unanswered questions" columns={['Question', 'Asked', '']} rows={rows} />
          ) : (
            <Empty icon="chat">
              {isKept
                ? 'No question has gone unanswered.'
                : 'Questions are not kept on this server.'}
            </Empty>
          )}
        </div>
        <NextPage ctx={ctx} page={page} />
      </>,
    )
  },
}
