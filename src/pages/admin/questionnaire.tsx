import { callsModel } from '../../chat/providers/select.js'
import { WRITE_ANSWERS } from '../../documents/answers/library.js'
import { can } from '../../identity/roles/checks.js'
import type { Overview, ReviewRow } from '../../questionnaires/review.js'
import { ROW_STATUSES, type RowStatus } from '../../questionnaires/rows.js'
import { notFound } from '../../questionnaires/stored.js'
import type { Questionnaire } from '../../questionnaires/summary.js'
import type { PageContext } from '../page-context.js'
import { Empty, NextPage, Panel } from '../parts/blocks.js'
import { countOf, formatDay, formatNumber } from '../parts/format.js'
import { ActionButton, Checkbox, Field, Form, typed } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { VERDICT_NAMES } from './answer-fields.js'
import { showSection } from './frame.js'
import { filterOf, isUnderWay, pathOf, Progress, RowBadge, SECTION } from './questionnaire-parts.js'

interface Shown {
  ctx: PageContext
  questionnaire: Questionnaire
}

const ROWS_PER_PAGE = 50
const FILTERS: Record<RowStatus, string> = {
  open: 'Open',
  drafted: 'Drafted',
  library: 'From the library',
  needs_person: 'Needs a person',
  approved: 'Approved',
}

/** One questionnaire: its run, its rows, its files and its reviewers. */
export async function showQuestionnaire(ctx: PageContext, id: string): Promise<Response> {
  const { services, visit, fields } = ctx
  const overview = await services.review.open(id, visit)
  const questionnaire = await services.questionnaires.find(id, visit)
  if (!questionnaire) throw notFound()
  const { filename, createdAt, includeGated, isOwn, owner, findings, state, total } = questionnaire
  const mayStart = isOwn && state !== 'done' && !isUnderWay(questionnaire)
  const estimate = mayStart ? await services.questionnaires.estimate(id, visit) : 0
  const filter = filterOf(ctx)
  const numbers = overview
    .numbers(filter)
    .filter((one) => one > (Number(fields.text('after')) || 0))
  const rows = await overview.show(numbers.slice(0, ROWS_PER_PAGE))
  const page = {
    nodes: rows,
    endCursor: String(rows.at(-1)?.number),
    hasNextPage: numbers.length > rows.length,
  }
  const [firstOpen] = overview.numbers('open')
  const intro = `Uploaded ${isOwn ? '' : `by ${owner} `}on ${formatDay(createdAt)}. It draws on ${includeGated ? 'gated documents too' : 'public documents only'}.`

  return showSection(
    ctx,
    { ...SECTION, title: filename, intro },
    <>
      <Panel title="Run">
        <Progress questionnaire={questionnaire} />
        {mayStart && <Start ctx={ctx} questionnaire={questionnaire} estimate={estimate} />}
        {isOwn && isUnderWay(questionnaire) && (
          <div class="row">
            <ActionButton action="pause">Pause</ActionButton>
            <a class="button" href={pathOf(id, filter)}>
              Refresh
            </a>
            <span class="hint">It goes on when you close this page.</span>
          </div>
        )}
        <details open={state === 'ready'}>
          <summary>What was found in the file</summary>
          {findings.map((finding) => (
            <p class="hint">{finding}</p>
          ))}
        </details>
      </Panel>
      <Panel title="Review">
        {firstOpen && (
          <div class="row spread">
            <a class="button primary" href={pathOf(id, 'open', firstOpen)}>
              Review {countOf(overview.counts.open, 'open row')} <Icon name="arrow" />
            </a>
            <ApproveAll ctx={ctx} count={overview.approvable} />
          </div>
        )}
        <nav class="tabs row-filters" aria-label="Show">
          {[undefined, ...ROW_STATUSES].map((status) => (
            <a href={pathOf(id, status)} aria-current={status === filter ? 'true' : undefined}>
              {status ? FILTERS[status] : 'All'}{' '}
              <span class="count">{status ? overview.counts[status] : total}</span>
            </a>
          ))}
        </nav>
        {rows.length === 0 ? (
          <Empty icon="check">There are no such rows.</Empty>
        ) : (
          <ol class="review-rows">
            {rows.map((row) => (
              <RowLine row={row} href={pathOf(id, filter, row.number)} />
            ))}
          </ol>
        )}
        <NextPage ctx={ctx} page={page} />
      </Panel>
      <Downloads counts={overview.counts} />
      {isOwn && <Reviewers ctx={ctx} questionnaire={questionnaire} />}
    </>,
  )
}

function Start({ ctx, questionnaire, estimate }: Shown & { estimate: number }): View {
  const { state, tokenBudget } = questionnaire
  return (
    <Form action="answer" class="stack">
      <p>
        {estimate > 0 ? (
          <>
            What is left takes <strong>about {formatNumber(estimate)} tokens</strong>. It leaves the
            last quarter of the chat’s budget to visitors.
          </>
        ) : (
          'What is left takes no tokens.'
        )}
      </p>
      <div class="fields">
        {callsModel(ctx.core.config.ai.provider) && (
          <Field
            label="Budget for this run, in tokens"
            name="tokenBudget"
            type="number"
            min={1}
            value={typed(ctx, 'answer', 'tokenBudget') ?? tokenBudget ?? undefined}
            hint="With what it has used. Left empty, it has no limit of its own."
          />
        )}
        <button class="primary">{state === 'ready' ? 'Start' : 'Continue'}</button>
      </div>
    </Form>
  )
}

function ApproveAll({ ctx, count }: { ctx: PageContext; count: number }): View {
  if (count === 0) return <></>
  return (
    <details class="approve-all">
      <summary class="button">Approve {countOf(count, 'draft')} at once</summary>
      <Form action="approve-drafts" class="stack">
        <p class="small">
          These are the untouched drafts from the library or a model. Bare quotes, edits and flagged
          answers are left for you.
        </p>
        {can(ctx.visit.viewer, WRITE_ANSWERS) ? (
          <Checkbox name="saveToLibrary" checked>
            Save them to the library, where the chat gives them to those who may read their sources
          </Checkbox>
        ) : (
          <p class="hint">Saving them to the library needs the permission {WRITE_ANSWERS}.</p>
        )}
        <button class="more">Approve them</button>
      </Form>
    </details>
  )
}

function RowLine({ row, href }: { row: ReviewRow; href: string }): View {
  const { number, question, answer, verdict } = row
  return (
    <li>
      <span class="muted small">{number}</span>
      <div>
        <a href={href} dir="auto">
          {question.slice(0, 300) || 'Without text'}
        </a>
        {answer && (
          <p class="muted small" dir="auto">
            {verdict && <strong>{VERDICT_NAMES[verdict]} · </strong>}
            {answer.slice(0, 300)}
          </p>
        )}
      </div>
      <RowBadge row={row} />
    </li>
  )
}

function Downloads({ counts }: Pick<Overview, 'counts'>): View {
  const { unreviewed, withheld } = counts
  return (
    <Panel
      title="Download"
      intro="The clean copy has the answers in the buyer’s own cells, without bare quotes or our four columns."
    >
      {unreviewed > 0 && (
        <p class="note warn">
          <Icon name="alert" />
          {`The clean copy would hold ${countOf(unreviewed, 'draft')} that nobody has reviewed.`}
        </p>
      )}
      {withheld > 0 && (
        <p class="note plain">
          <Icon name="lock" />
          {`Your copy leaves out ${countOf(withheld, 'answer')} from documents that you may not read.`}
        </p>
      )}
      <div class="row">
        <ActionButton action="download" hidden={{ clean: 'on' }}>
          <Icon name="download" /> Clean copy to send
        </ActionButton>
        <ActionButton action="download">
          <Icon name="download" /> With sources and marks
        </ActionButton>
      </div>
    </Panel>
  )
}

function Reviewers({ ctx, questionnaire }: Shown): View {
  return (
    <Panel
      title="Reviewers"
      intro="They can edit, approve and download. They see no answer from a document that they may not read."
    >
      {questionnaire.reviewers.map((email) => (
        <div class="row spread">
          <span>{email}</span>
          <ActionButton action="unshare" hidden={{ email }} label={`Take it back from ${email}`}>
            Take it back
          </ActionButton>
        </div>
      ))}
      <Form action="share" class="filters">
        <Field
          label="Reviewer’s address"
          name="email"
          type="email"
          value={typed(ctx, 'share', 'email')}
          required
        />
        <button>Give it to review</button>
      </Form>
    </Panel>
  )
}
