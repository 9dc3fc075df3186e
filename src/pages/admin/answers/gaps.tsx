import { AnteroomError } from '../../../core/errors.js'
import { attachment } from '../../../http/attachment.js'
import { toCsv } from '../../../questionnaires/library/csv.js'
import type { Gap } from '../../../questionnaires/library/topics.js'
import type { PageRoute } from '../../page-context.js'
import { Empty, Panel, Table } from '../../parts/blocks.js'
import { ActionButton } from '../../parts/forms.js'
import { Icon } from '../../parts/icons.js'
import type { View } from '../../parts/view.js'
import { withQuery } from '../../paths.js'
import { PATHS, SearchNote, showLibrary } from './frame.js'

const INTRO = 'Topics that buyers ask about, with no entry and no clear answer in your documents.'

const KINDS = {
  missing: {
    title: 'No answer found',
    intro:
      'No wording of these found an answer in the documents that you may read. Search can miss one, so look before you write a new policy.',
  },
  uncertain: {
    title: 'Uncertain',
    intro: 'Something was found for these, but it may be about something else.',
  },
}
const SEARCHED = { meaning: 'meaning', warming: 'words (the model is loading)', words: 'words' }

export const gapsPage: PageRoute = {
  path: PATHS.gaps,
  async show(ctx) {
    const { gaps, checked, total, searchMode } = await ctx.services.answerTopics.gaps(ctx.visit)
    return showLibrary(
      ctx,
      { tab: 'gaps', intro: INTRO },
      <>
        <SearchNote mode={searchMode} />
        {checked < total ? (
          <Panel
            title="Searching the documents"
            intro={`${checked} of ${total} topics are done. The search goes on if you leave.`}
          >
            <progress value={checked} max={total} aria-label="Topics searched" />
            <form action={PATHS.gaps} class="continues">
              <button>Refresh</button>
            </form>
          </Panel>
        ) : (
          <Report gaps={gaps} total={total} />
        )}
      </>,
    )
  },
  actions: {
    async download({ services, visit }) {
      const report = await services.answerTopics.gaps(visit, 'to_the_end')
      if (report.checked < report.total)
        throw new AnteroomError(
          'invalid_input',
          'The documents changed while they were searched. Download the report once it is whole.',
        )
      const csv = toCsv([
        ['Rank', 'Topic', 'Question', 'Finding', 'Searched by'],
        ...report.gaps.map(({ number, name, questions: [question = ''], coverage }) => [
          String(number),
          name,
          question,
          KINDS[coverage].title,
          SEARCHED[report.searchMode],
        ]),
      ])
      return attachment({ name: 'gaps.csv', bytes: Buffer.from(csv) })
    },
  },
}

function Report({ gaps, total }: { gaps: Gap[]; total: number }): View {
  if (gaps.length === 0)
    return <Empty icon="check">Every topic has an entry, or an answer in the documents.</Empty>
  const kinds = (['missing', 'uncertain'] as const).map((kind) => ({
    ...KINDS[kind],
    id: kind,
    found: gaps.filter(({ coverage }) => coverage === kind),
  }))
  return (
    <>
      <div class="figures">
        <Figure count={total - gaps.length}>With an entry, or likely answered</Figure>
        {kinds.map(({ id, title, found }) => (
          <Figure count={found.length}>
            {found.length > 0 ? <a href={`#${id}`}>{title}</a> : title}
          </Figure>
        ))}
      </div>
      <ActionButton action="download">
        <Icon name="download" /> Download as CSV
      </ActionButton>
      {kinds
        .filter(({ found }) => found.length > 0)
        .map(({ found, ...panel }) => (
          <Panel {...panel}>
            <Table
              label={panel.title}
              columns={['Topic', 'Asked as', 'Rank']}
              rows={found.map(({ id, name, questions, number }) => [
                <a href={withQuery(PATHS.topics, { topic: id, from: 'gaps' })}>{name}</a>,
                questions[0],
                number,
              ])}
            />
          </Panel>
        ))}
    </>
  )
}

function Figure({ count, children }: { count: number; children: View | string }): View {
  return (
    <div class="figure">
      <strong>{count}</strong>
      <p class="muted">{children}</p>
    </div>
  )
}
