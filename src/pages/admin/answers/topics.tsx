import { AnteroomError } from '../../../core/errors.js'
import type { AnswerTopic, Suggestions } from '../../../questionnaires/library/topics.js'
import type { PageContext, PageRoute } from '../../page-context.js'
import { Badge } from '../../parts/blocks.js'
import { Note } from '../../parts/feedback.js'
import { countOf } from '../../parts/format.js'
import { Form } from '../../parts/forms.js'
import { Icon } from '../../parts/icons.js'
import type { View } from '../../parts/view.js'
import { withQuery } from '../../paths.js'
import { redirectWith } from '../../router.js'
import { AnswerFields, readAnswerFields, ReaderFields, readReaderFields } from '../answer-fields.js'
import { entryPath, PATHS, SearchNote, showLibrary } from './frame.js'
import { isSentBack, LevelBadge, readSources, Similar, SourceChoice, valueOf } from './sources.js'

const INTRO = 'What buyers ask, most asked first, with what your documents say on it.'
const REMEMBER_SECONDS = 180 * 86_400

const COVERAGE = {
  covered: { tone: 'good', label: 'Likely answered' },
  uncertain: { tone: 'warn', label: 'Uncertain' },
  missing: { tone: 'bad', label: 'No answer found' },
} as const

const ADVICE = {
  covered: 'The answer is made of the ticked quotes. Check that they answer the question.',
  uncertain: 'These quotes may be about something else. Read them with care.',
  missing: 'These are only the nearest quotes. Write the answer yourself, or skip the topic.',
}

const topicPath = (id: string): string => withQuery(PATHS.topics, { topic: id })

export const topicsPage: PageRoute = {
  path: PATHS.topics,
  show,
  actions: {
    async approve(ctx) {
      const { services, fields, visit } = ctx
      const { id, name } = topicNamed(ctx, await services.answerTopics.list(visit))
      const answer = {
        ...readAnswerFields(fields),
        ...readReaderFields(fields),
        sources: readSources(fields, 'source'),
        draftedFrom: readSources(fields, 'drafted'),
      }
      await services.answerTopics.approve(id, answer, visit)
      return redirectWith(ctx, moveOn(ctx, id), `“${name}” is approved.`)
    },
    async skip(ctx) {
      const { id } = topicNamed(ctx, await ctx.services.answerTopics.list(ctx.visit))
      return ctx.http.redirect(moveOn(ctx, id), 303)
    },
  },
}

function topicNamed({ fields }: PageContext, topics: AnswerTopic[]): AnswerTopic {
  const topic = topics.find(({ id }) => id === fields.text('topic'))
  if (!topic) throw new AnteroomError('not_found', 'There is no such topic.')
  return topic
}

/** From the report of gaps, back to it. That is no step of the round. */
function moveOn({ fields, visit }: PageContext, id: string): string {
  if (fields.text('from') === 'gaps') return PATHS.gaps
  visit.cookies.keep('topic', id, REMEMBER_SECONDS)
  return PATHS.topics
}

/** After the last one that was dealt with in this browser, or else the last one approved anywhere. */
async function nextOf(ctx: PageContext, topics: AnswerTopic[]): Promise<AnswerTopic | undefined> {
  const { services, visit } = ctx
  let last = topics.find(({ id }) => id === visit.cookies.read('topic'))
  if (!last) {
    const latest = (await services.answers.list(visit)).find(({ topic }) => topic)
    last = topics.find(({ name }) => name === latest?.topic)
  }
  return topics.slice(last?.number).find(({ entryId }) => !entryId)
}

async function show(ctx: PageContext): Promise<Response> {
  const { services, fields, visit } = ctx
  const topics = await services.answerTopics.list(visit)
  const topic = fields.text('topic') ? topicNamed(ctx, topics) : await nextOf(ctx, topics)
  const open = topics.filter(({ entryId }) => !entryId)
  const answered = topics.length - open.length
  const suggestions = topic && (await services.answerTopics.suggestFor(topic.id, visit))
  const earlier = topic && open.findLast(({ number }) => number < topic.number)

  return showLibrary(
    ctx,
    { tab: 'topics', intro: INTRO },
    <>
      <div class="round">
        <p class="row spread hint">
          <span>{topic ? `Topic ${topic.number} of ${topics.length}` : 'The end of the list'}</span>
          <span>{answered} with an entry</span>
        </p>
        <progress
          value={topic ? topic.number - 1 : topics.length}
          max={topics.length}
          aria-label="Topics gone through"
        />
      </div>
      {topic && suggestions ? (
        <Card ctx={ctx} topic={topic} suggestions={suggestions} earlier={earlier} />
      ) : (
        <End open={open} />
      )}
    </>,
  )
}

function Card(props: {
  ctx: PageContext
  topic: AnswerTopic
  suggestions: Suggestions
  earlier?: AnswerTopic
}): View {
  const { ctx, topic, earlier } = props
  const { coverage, quotes, draft, searchMode, similar } = props.suggestions
  const [question, ...wordings] = topic.questions
  const hidden = { topic: topic.id, from: ctx.fields.optional('from') }
  const inDraft = quotes.filter((one) => one.inDraft)
  // What was typed comes back with a refusal, and so does what it was made from.
  const drafted = isSentBack(ctx) ? ctx.fields.all('drafted') : inDraft.map(valueOf)
  return (
    <section class="panel topic" data-keys tabindex={-1} aria-labelledby="topic-question">
      <header>
        <p class="row spread">
          <span class="eyebrow">{topic.name}</span>
          <Badge tone={COVERAGE[coverage].tone}>{COVERAGE[coverage].label}</Badge>
        </p>
        {/* Focus on the whole card would scroll its top out of view. */}
        <h2 id="topic-question" tabindex={-1} autofocus>
          {question}
        </h2>
        {wordings.length > 0 && <p class="hint">Also asked as: {wordings.join(' · ')}</p>}
      </header>
      <SearchNote mode={searchMode} />
      {topic.entryId ? (
        <Note tone="good">
          This topic has <a href={entryPath(topic.entryId)}>an entry</a> already.
        </Note>
      ) : (
        <Similar entries={similar} />
      )}
      <Form action="approve" hidden={hidden} id="approve-topic" class="topic-form">
        {drafted.map((value) => (
          <input type="hidden" name="drafted" value={value} />
        ))}
        <div class="stack">
          <AnswerFields ctx={ctx} action="approve" answer={draft} />
          <ReaderFields
            ctx={ctx}
            action="approve"
            hasGatedSource={quotes.some(({ visibility }) => visibility !== 'public')}
          />
          {inDraft.some(({ visibility }) => visibility !== 'public') && (
            <p class="hint">
              The answer was filled in from a document that is not public. Unless you tick this, it
              goes only to that document's readers, even if you untick the quote.
            </p>
          )}
          <div class="row">
            <button class="primary" data-key="a">
              Approve
            </button>
            <button form="skip-topic" data-key="s">
              Skip
            </button>
            {earlier && (
              <a class="button quiet-button" href={topicPath(earlier.id)} data-key="b">
                <Icon name="back" /> Back
              </a>
            )}
          </div>
          <p class="hint keys">
            <kbd>a</kbd> approve <kbd>e</kbd> edit <kbd>s</kbd> skip <kbd>b</kbd> back <kbd>1</kbd>–
            <kbd>5</kbd> tick a source <kbd>Ctrl</kbd>+<kbd>Enter</kbd> approve while typing{' '}
            <kbd>Esc</kbd> stop typing
          </p>
        </div>
        <fieldset>
          <legend>Sources</legend>
          <p class="hint">
            {quotes.length > 0 ? ADVICE[coverage] : 'The documents have nothing to quote on this.'}
          </p>
          {quotes.map((source, at) => (
            <SourceChoice ctx={ctx} source={source} isTicked={source.inDraft} shortcut={at + 1}>
              <LevelBadge {...source} />
            </SourceChoice>
          ))}
        </fieldset>
      </Form>
      <Form action="skip" hidden={hidden} id="skip-topic">
        {/* Its button stands beside the other form's. */}
        <></>
      </Form>
    </section>
  )
}

function End({ open }: { open: AnswerTopic[] }): View {
  const [first] = open
  return (
    <div class="surface empty">
      <Icon name="check" />
      <h2>{first ? 'You have reached the end of the list' : 'Every topic has an entry'}</h2>
      {first && (
        <>
          <p>Still without an entry: {countOf(open.length, 'topic')}.</p>
          <a class="button primary" href={topicPath(first.id)}>
            Go through them again
          </a>
        </>
      )}
    </div>
  )
}
