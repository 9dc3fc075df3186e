import { AnteroomError } from '../../core/errors.js'
import { VISIBILITIES } from '../../documents/document.js'
import type { ReviewInput, ReviewRow, Suggestion } from '../../questionnaires/review.js'
import type { Cited, SourceInContext } from '../../questionnaires/sources.js'
import { notFound } from '../../questionnaires/stored.js'
import type { FormAction, PageContext } from '../page-context.js'
import { Badge, Level } from '../parts/blocks.js'
import { Checkbox, Choice, Form, typed } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import { Quoted, titleWithPage } from '../parts/quoted.js'
import type { View } from '../parts/view.js'
import { redirectWith } from '../router.js'
import { AnswerFields, READERS, readAnswerFields, VERDICT_NAMES } from './answer-fields.js'
import { showSection } from './frame.js'
import { filterOf, pathOf, RowBadge, SECTION } from './questionnaire-parts.js'

interface Shown {
  ctx: PageContext
  row: ReviewRow
}

const ACTION = 'review'

/** Saves or approves a row. After approving, it goes on to the next that passes the filter. */
export const reviewRow: FormAction = async (ctx) => {
  const { services, fields, visit } = ctx
  const [id, number, filter] = [fields.text('id'), Number(fields.text('row')), filterOf(ctx)]
  const input: ReviewInput = {
    number,
    version: Number(fields.optional('version')),
    ...readAnswerFields(fields),
    sources: fields.all('source').map(readSource),
    entryId: fields.optional('entryId'),
    approve: fields.text('keep') === '',
    saveToLibrary: fields.text('saveToLibrary') !== '',
    visibility: VISIBILITIES.find((level) => level === fields.text('visibility')),
    openBeyondSources: fields.text('openBeyondSources') !== '',
  }
  await services.review.change(id, input, visit)
  if (!input.approve) return `Row ${number} is saved, and not approved.`
  const next = (await services.review.open(id, visit)).numbers(filter).find((one) => one > number)
  const saved = input.saveToLibrary
    ? ', and is in the library, where the chat gives it to its readers too'
    : ''
  return redirectWith(
    ctx,
    pathOf(id, next ? filter : undefined, next),
    `Row ${number} is approved${saved}.`,
  )
}

// As JSON, since a browser changes the line breaks in a field.
const valueOf = ({ documentId, quote }: Cited): string => JSON.stringify([documentId, quote])

function readSource(value: string): Cited {
  try {
    const [documentId, quote] = JSON.parse(value) as unknown[]
    if (typeof documentId === 'string' && typeof quote === 'string') return { documentId, quote }
  } catch {
    // Refused below, like any other value that the page did not offer.
  }
  throw new AnteroomError('invalid_input', 'A source is not one that the page offered.')
}

export async function showRow(ctx: PageContext, id: string, number: number): Promise<Response> {
  const { services, visit, problem } = ctx
  const overview = await services.review.open(id, visit)
  const [row] = await overview.show([number])
  const questionnaire = await services.questionnaires.find(id, visit)
  if (!row || !questionnaire) throw notFound()
  const { filename, total, isOwn, includeGated } = questionnaire
  const { suggestions, passages } = await row.leads()
  const filter = filterOf(ctx)
  const numbers = overview.numbers(filter)
  const [previous, next] = [
    numbers.findLast((one) => one < number),
    numbers.find((one) => one > number),
  ]
  const mayChange = isOwn || !row.isWithheld
  const intro = `${overview.counts.approved} of ${total} approved`

  return showSection(
    ctx,
    { ...SECTION, title: filename, intro },
    <div class="review" data-keys tabindex={-1} autofocus>
      <nav class="row spread" aria-label="Rows">
        <a class="button quiet-button" href={pathOf(id, filter)} data-key="l">
          <Icon name="back" /> All rows <Key name="l" />
        </a>
        <div class="row">
          {previous && (
            <a class="button" href={pathOf(id, filter, previous)} data-key="k">
              Previous <Key name="k" />
            </a>
          )}
          <a class="button" href={pathOf(id, filter, next)} data-key="j">
            Skip <Key name="j" />
          </a>
        </div>
      </nav>
      <Form action={ACTION} hidden={{ version: String(row.version) }} class="review-form">
        <section class="panel">
          <header class="stack">
            <p class="row">
              <span class="eyebrow">
                Question {number} of {total}
              </span>
              <RowBadge row={row} />
            </p>
            <h2 dir="auto">{row.question}</h2>
          </header>
          {row.note && (
            <p class="note warn">{`${row.note.charAt(0).toUpperCase()}${row.note.slice(1)}.`}</p>
          )}
          {row.origin === 'quote' && row.status !== 'approved' && (
            <p class="hint">This is the nearest quote. It may not answer the question.</p>
          )}
          {problem?.code === 'conflict' && (
            <div class="excerpt">
              <h3>What the row has now</h3>
              <p dir="auto">
                {row.verdict && <strong>{VERDICT_NAMES[row.verdict]} · </strong>}
                {row.answer || 'No answer.'}
              </p>
            </div>
          )}
          {mayChange && (
            <>
              <AnswerFields ctx={ctx} action={ACTION} answer={row.answer} verdict={row.verdict} />
              <Saving
                ctx={ctx}
                row={row}
                mayBeGated={includeGated || row.visibility !== 'public'}
              />
              <div class="row">
                <button class="primary" data-key="a">
                  Approve <Key name="a" />
                </button>
                <button name="keep" value="on" data-key="s">
                  Save as a draft <Key name="s" />
                </button>
              </div>
              <p class="hint keys">
                <kbd>e</kbd> edits the answer, <kbd>Esc</kbd> leaves it, and <kbd>Ctrl</kbd>{' '}
                <kbd>Enter</kbd> approves from within it.
              </p>
            </>
          )}
        </section>
        <div class="evidence">
          <Sources ctx={ctx} title="Sources" sources={row.sources} areCited />
          {mayChange && <Suggestions suggestions={suggestions} />}
          {mayChange && <Sources ctx={ctx} title="Nearest passages" sources={passages} />}
          {row.sources.length + suggestions.length + passages.length === 0 && !row.isWithheld && (
            <p class="hint">There is no passage to show for this question.</p>
          )}
        </div>
      </Form>
    </div>,
  )
}

function Key({ name }: { name: string }): View {
  return <kbd aria-hidden="true">{name}</kbd>
}

function Saving({ ctx, row, mayBeGated }: Shown & { mayBeGated: boolean }): View {
  const before = (name: string): string | undefined => typed(ctx, ACTION, name)
  if (row.whyNotSaved)
    return (
      <label class="checkbox">
        <input type="checkbox" disabled />
        <span>
          Save to the library
          <br />
          <span class="hint">{row.whyNotSaved}</span>
        </span>
      </label>
    )
  return (
    <div class="saving stack">
      <Checkbox name="saveToLibrary" checked={before('saveToLibrary') !== ''}>
        Save to the library
      </Checkbox>
      <Choice
        label="Who is given this answer"
        name="visibility"
        options={{ '': `${READERS[row.visibility]}, unless a source allows less`, ...READERS }}
        value={before('visibility') ?? ''}
      />
      {mayBeGated && (
        <Checkbox name="openBeyondSources" checked={Boolean(before('openBeyondSources'))}>
          Also give it to those who may not read its sources
        </Checkbox>
      )}
    </div>
  )
}

function Sources(props: {
  ctx: PageContext
  title: string
  sources: SourceInContext[]
  areCited?: boolean
}): View {
  const { ctx, title, sources, areCited = false } = props
  if (sources.length === 0) return <></>
  const ticked = typed(ctx, ACTION, 'source') === undefined ? null : ctx.fields.all('source')
  return (
    <section class="stack">
      <h2>{title}</h2>
      {sources.map((source) => (
        <div class="excerpt">
          <p class="row">
            <a href={source.url}>{titleWithPage(source)}</a>
            <Level visibility={source.visibility} />
          </p>
          {source.table ? (
            <Quoted {...source} />
          ) : (
            <blockquote dir="auto">
              {source.before}
              <mark>{source.quote}</mark>
              {source.after}
            </blockquote>
          )}
          {source.isGone ? (
            <p class="hint">The document no longer says this.</p>
          ) : (
            <Checkbox
              name="source"
              value={valueOf(source)}
              checked={ticked?.includes(valueOf(source)) ?? areCited}
            >
              Cite this<span class="unseen">: {source.quote.slice(0, 60)}</span>
            </Checkbox>
          )}
        </div>
      ))}
    </section>
  )
}

function Suggestions({ suggestions }: { suggestions: Suggestion[] }): View {
  if (suggestions.length === 0) return <></>
  return (
    <section class="stack">
      <h2>Near it in the library</h2>
      {suggestions.map(({ entryId, question, answer, verdict, visibility, isFlagged }, at) => (
        <div class="excerpt">
          <h3 dir="auto">
            {question} <Level visibility={visibility} />{' '}
            {isFlagged && <Badge tone="warn">Flagged for review</Badge>}
          </h3>
          <p dir="auto">
            {verdict && <strong>{VERDICT_NAMES[verdict]} · </strong>}
            {answer}
          </p>
          <button class="more" name="entryId" value={entryId} data-key={at + 1}>
            Approve with this answer<span class="unseen">: {question}</span>{' '}
            <Key name={String(at + 1)} />
          </button>
        </div>
      ))}
    </section>
  )
}
