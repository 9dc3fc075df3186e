import { QUESTION_FILTERS, type QuestionFilter, REPORT_LIMITS } from '../../chat/question-groups.js'
import type { QuestionGroup } from '../../chat/reports-controller.js'
import { WRITE_ANSWERS } from '../../documents/answers/library.js'
import { can } from '../../identity/roles/checks.js'
import { CORRECTION_PATH } from '../ask/turn-actions.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Badge, Empty, NextPage } from '../parts/blocks.js'
import { countOf, formatMoment, formatNumber, toLabel } from '../parts/format.js'
import type { View } from '../parts/view.js'
import { withQuery } from '../paths.js'
import { pageRequestOf, showSection, TabLinks } from './frame.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.questions,
  intro: 'What visitors ask the chat, grouped by meaning. What most of them ask comes first.',
}
const NONE: Record<QuestionFilter, string> = {
  all: 'Nobody has asked a question yet.',
  unanswered: 'No question has gone unanswered.',
  answered: 'No question has been answered yet.',
  not_helpful: 'Nobody has marked an answer as not helpful.',
}

export function filterOf({ fields }: PageContext): QuestionFilter {
  return QUESTION_FILTERS.find((one) => one === fields.text('show')) ?? 'all'
}

export const questionsPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { core, services, visit } = ctx
    const filter = filterOf(ctx)
    const page = await services.chatReports.groups({ ...pageRequestOf(ctx), filter }, visit)
    const isKept = core.config.chat.logRetentionDays > 0
    const mayWrite = can(visit.viewer, WRITE_ANSWERS)
    return showSection(
      ctx,
      SECTION,
      <>
        <TabLinks
          path={SECTION.path}
          name="show"
          current={filter}
          options={QUESTION_FILTERS.map((one) => [one, toLabel(one)])}
        />
        <div class="surface">
          {page.nodes.length > 0 ? (
            <ol class="question-groups" aria-label="Questions">
              {page.nodes.map((group) => (
                <Group group={group} filter={filter} mayWrite={mayWrite} />
              ))}
            </ol>
          ) : (
            <Empty icon="chat">
              {isKept ? NONE[filter] : 'Questions are not kept on this server.'}
            </Empty>
          )}
        </div>
        <NextPage ctx={ctx} page={page} />
        {isKept && (
          <p class="hint">
            This counts the latest {formatNumber(REPORT_LIMITS.questions)} questions of the last{' '}
            {countOf(core.config.chat.logRetentionDays, 'day')}. Each tab groups the{' '}
            {REPORT_LIMITS.wordings} most asked of its own wordings. A visitor is an account, or a
            network that is not signed in.
          </p>
        )}
      </>,
    )
  },
}

function Group(props: { group: QuestionGroup; filter: QuestionFilter; mayWrite: boolean }): View {
  const { group, filter, mayWrite } = props
  const { id, question, questionId, otherWordings, visitors, asked, inLibrary } = group
  const marks = [
    [group.unanswered, 'unanswered', 'warn'],
    [group.answered, 'answered', 'plain'],
    [group.helpful, 'helpful', 'good'],
    [group.notHelpful, 'not helpful', 'bad'],
  ] as const
  return (
    <li>
      <div>
        <h2 id={id} dir="auto">
          {question}
        </h2>
        <p class="hint">
          {countOf(visitors, 'visitor')} · asked {countOf(asked, 'time')} · last on{' '}
          {formatMoment(group.lastAskedAt)}
        </p>
        <p class="row">
          {inLibrary !== 'none' && (
            <Badge tone="good" icon={inLibrary === 'public' ? 'check' : 'lock'}>
              {inLibrary === 'public' ? 'In the library' : 'In the library, not for everyone'}
            </Badge>
          )}
          {marks.map(
            ([count, label, tone]) =>
              count > 0 && (
                <Badge tone={tone}>
                  {formatNumber(count)} {label}
                </Badge>
              ),
          )}
        </p>
        {otherWordings.length > 0 && (
          <details>
            <summary>{countOf(otherWordings.length, 'other wording')}</summary>
            <ul>
              {otherWordings.map((wording) => (
                <li dir="auto">{wording}</li>
              ))}
            </ul>
          </details>
        )}
      </div>
      <div class="row">
        <a href={withQuery('/', { q: question.slice(0, 200) })} aria-describedby={id}>
          Search
        </a>
        {mayWrite && (
          <a
            class="button"
            href={withQuery(CORRECTION_PATH, { from: questionId, show: filter })}
            aria-describedby={id}
          >
            {inLibrary === 'none' ? 'Write the answer' : 'Correct the answer'}
          </a>
        )}
      </div>
    </li>
  )
}
