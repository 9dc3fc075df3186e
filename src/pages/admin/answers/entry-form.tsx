import { hasCode } from '../../../core/errors.js'
import { type AnswerInput, LIMITS } from '../../../documents/answers/input.js'
import type { ApprovedAnswer } from '../../../documents/answers/library.js'
import { strictest, VISIBILITIES } from '../../../documents/document.js'
import type { Suggestions } from '../../../questionnaires/library/topics.js'
import type { Fields } from '../../fields.js'
import type { PageContext } from '../../page-context.js'
import { Badge, LEVEL_NAMES, Panel } from '../../parts/blocks.js'
import { Checkbox, Field, Form, TextArea } from '../../parts/forms.js'
import type { View } from '../../parts/view.js'
import { AnswerFields, readAnswerFields, ReaderFields, readReaderFields } from '../answer-fields.js'
import { groupsIn, SearchNote } from './frame.js'
import { isSentBack, LevelBadge, readSources, Similar, SourceChoice, valueOf } from './sources.js'

const STATES = {
  current: { tone: 'good', label: 'Unchanged' },
  changed: { tone: 'warn', label: 'Its passage has changed' },
  gone: { tone: 'bad', label: 'Gone, and taken off when you approve' },
} as const

/** Undefined for a question that is empty or too long, which approving then explains. */
export function suggestionsFor(
  { services, visit }: PageContext,
  question: string,
): Promise<Suggestions | undefined> {
  return services.answerTopics.suggest(question, visit).catch((error: unknown) => {
    if (hasCode(error, 'invalid_input')) return undefined
    throw error
  })
}

interface Props {
  ctx: PageContext
  entry?: ApprovedAnswer
  suggestions?: Suggestions
}

export function EntryForm({ ctx, entry, suggestions }: Props): View {
  const { fields } = ctx
  const isBack = isSentBack(ctx)
  const value = (name: string, stored = ''): string => (isBack ? fields.text(name) : stored)
  const { answer, verdict } = isBack ? readAnswerFields(fields) : (entry ?? {})
  const level = value('visibility', entry?.visibility)
  const own = entry?.sources ?? []
  const offered = (suggestions?.quotes ?? []).filter(
    ({ documentId, quote }) =>
      !own.some((one) => one.documentId === documentId && one.quote === quote),
  )
  const isHeld =
    entry && (entry.openBeyondSources || entry.effectiveVisibility !== entry.visibility)
  const hasGatedSource =
    isHeld === true ||
    (own.length > 0 && entry?.effectiveVisibility !== 'public') ||
    offered.some(({ visibility }) => visibility !== 'public')

  return (
    <Form action="approve" class="panels">
      <Panel title="Question and answer">
        <Field
          label="Question"
          name="question"
          dir="auto"
          value={value('question', entry?.question ?? fields.text('question'))}
          maxlength={LIMITS.question}
          required
        />
        <TextArea
          label="Other wordings"
          name="wordings"
          rows={3}
          hint="One on each line. Each of them gets this answer too."
          value={value('wordings', entry?.wordings.join('\n'))}
        />
        <div class="answer-fields">
          <AnswerFields ctx={ctx} action="approve" answer={answer} verdict={verdict} />
        </div>
        <Similar entries={suggestions?.similar.filter(({ id }) => id !== entry?.id) ?? []} />
      </Panel>

      <Panel
        title="Sources"
        intro="The ticked quotes are cited with the answer. When one of them changes, the entry is flagged for review."
      >
        {own.map((source) => (
          <SourceChoice ctx={ctx} source={source} isTicked={source.state !== 'gone' || undefined}>
            <Badge tone={STATES[source.state].tone}>{STATES[source.state].label}</Badge>
          </SourceChoice>
        ))}
        {offered.length > 0 && <h3 class="eyebrow">The best quotes of the documents now</h3>}
        {suggestions && <SearchNote mode={suggestions.searchMode} />}
        {suggestions?.quotes.length === 0 && (
          <p class="muted">The documents have nothing to quote on this question.</p>
        )}
        {offered.map((source) => (
          <SourceChoice ctx={ctx} source={source} isTicked={false}>
            <LevelBadge {...source} />
          </SourceChoice>
        ))}
        <button class="more" name="find" value="on">
          Find quotes for the question
        </button>
      </Panel>

      <Panel title="Readers" intro={readersOf(entry)}>
        <div class="fields">
          <div class="stack">
            <ReaderFields
              ctx={ctx}
              action="approve"
              visibility={VISIBILITIES.find((one) => one === level)}
              hasGatedSource={hasGatedSource}
            />
          </div>
          <Field
            label="Groups"
            name="groups"
            value={value('groups', entry?.groups.join(', '))}
            hint="For a restricted answer, with commas between them."
          />
        </div>
        <Checkbox name="inFaqs" checked={isBack ? fields.text('inFaqs') !== '' : entry?.inFaqs}>
          Show it among the FAQs on the front page
        </Checkbox>
        <div class="row decision">
          <button class="primary">{entry ? 'Approve again' : 'Approve'}</button>
        </div>
      </Panel>
    </Form>
  )
}

function readersOf(entry?: ApprovedAnswer): string {
  const rule = 'An answer is no more open than its sources.'
  if (!entry) return rule
  const now = `In force: ${LEVEL_NAMES[entry.effectiveVisibility]}.`
  if (entry.effectiveVisibility !== entry.visibility)
    return `${now} It is set to ${LEVEL_NAMES[entry.visibility]}, but is no more open than its sources.`
  return entry.openBeyondSources
    ? `${now} Its approver opened it beyond its sources. To keep it so, tick that again.`
    : `${now} ${rule}`
}

/** Leaves out what is as it was, since the library takes a given visibility as a decision. */
export function readEntryForm(fields: Fields, before?: ApprovedAnswer): AnswerInput {
  const sources = readSources(fields, 'source')
  const groups = groupsIn(fields.text('groups'))
  const input: AnswerInput = {
    question: fields.text('question'),
    wordings: fields.text('wordings').split(/[\r\n]+/),
    ...readAnswerFields(fields),
    ...readReaderFields(fields),
    groups,
    sources,
    inFaqs: fields.text('inFaqs') !== '',
  }
  if (!before) return input

  const ticked = new Set(sources.map(valueOf))
  const isAnyOff = before.sources.some((source) => !ticked.has(valueOf(source)))
  // An opened entry may have sources that this approver cannot see, and so could not approve.
  const areSame = !isAnyOff && ticked.size === before.sources.length && !before.openBeyondSources
  const { visibility: chosen, openBeyondSources } = input
  // The text has drawn on a source that is taken off, so that still holds it.
  const floor = isAnyOff && !openBeyondSources ? before.effectiveVisibility : undefined
  return {
    ...input,
    id: before.id,
    sources: areSame ? undefined : sources,
    visibility: chosen === before.visibility ? undefined : strictest([chosen ?? undefined, floor]),
  }
}
