import type { Lead } from '../../chat/leads.js'
import { wordingKey } from '../../chat/question-groups.js'
import { AnteroomError } from '../../core/errors.js'
import { type AnswerInput, LIMITS } from '../../documents/answers/input.js'
import { type ApprovedAnswer, WRITE_ANSWERS } from '../../documents/answers/library.js'
import { requirePermission } from '../../identity/authorization.js'
import { can } from '../../identity/roles/checks.js'
import { CORRECTION_PATH } from '../ask/turn-actions.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { LEVEL_NAMES, Level, Panel } from '../parts/blocks.js'
import { Checkbox, Field, Form, typed } from '../parts/forms.js'
import { Quoted, titleWithPage } from '../parts/quoted.js'
import type { View } from '../parts/view.js'
import { withQuery } from '../paths.js'
import { redirectWith } from '../router.js'
import { AnswerFields, readAnswerFields, ReaderFields, readReaderFields } from './answer-fields.js'
import { showSection } from './frame.js'
import { filterOf } from './questions.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  path: SECTIONS.questions.path,
  title: 'Approve an answer',
  permission: WRITE_ANSWERS,
  intro: 'From now on, whoever asks this question is given your answer, word for word.',
}
const SAVE = 'save'

type Source = NonNullable<AnswerInput['sources']>[number]
type Offer = Omit<Lead, 'visibility' | 'answers'> & Partial<Pick<Lead, 'visibility'>>

/** Turns a question into an entry. It is named by its number in the log, or posted, so no address holds it. */
export const correctionPage: PageRoute = {
  path: CORRECTION_PATH,
  show,
  actions: { start: show, [SAVE]: save },
}

async function show(ctx: PageContext): Promise<Response> {
  const { http, services, fields, visit } = ctx
  requirePermission(visit.viewer, WRITE_ANSWERS)
  const [from, filter] = [fields.optional('from'), filterOf(ctx)]
  const posted = http.req.method === 'POST' ? fields.text('asked') : ''
  if (!from && !posted) return http.redirect(wayBack(ctx), 303)
  const { question, otherWordings } = from
    ? await services.chatReports.wordingsOf(from, filter, visit)
    : { question: posted, otherWordings: [] }
  const leads = await services.chatReports.leads(question, visit)
  const entry = leads.entryId ? await services.answers.find(leads.entryId, visit) : null
  // An entry that was matched by meaning may be the very mistake, so it is no start.
  const own = entry && hasWording(entry, question) ? entry : null
  const standing = own?.sources.filter(({ state }) => state !== 'gone') ?? []
  const offers = new Map<string, Offer>(
    [...standing, ...leads.quotes].map((one) => [valueOf(one), one]),
  )
  const first = own ? standing : leads.quotes.filter(({ answers }) => answers)
  const ticked = (name: string, atFirst: string[]): string[] =>
    typed(ctx, SAVE, name) === undefined ? atFirst : fields.all(name)
  const sources = ticked('sources', first.slice(0, LIMITS.sources).map(valueOf))
  const hasGatedSource =
    leads.quotes.some(({ visibility }) => visibility !== 'public') ||
    (own !== null && (own.openBeyondSources || own.effectiveVisibility !== 'public'))
  const wordings = otherWordings.slice(0, LIMITS.wordings).map((one) => one.replace(/\s+/g, ' '))

  return showSection(
    ctx,
    SECTION,
    <Form
      to={CORRECTION_PATH}
      action={SAVE}
      class="panels correction"
      hidden={{ from, show: filter, asked: question }}
    >
      <Panel title="The question">
        <Field
          label="Question"
          name="question"
          dir="auto"
          value={typed(ctx, SAVE, 'question') ?? question.replace(/\s+/g, ' ')}
          hint="Others will see it, so take out anything that is private."
          required
        />
        {wordings.length > 0 && (
          <fieldset>
            <legend>Other wordings</legend>
            <p class="hint">Tick only those that ask the same and hold nothing private.</p>
            {wordings.map((one) => (
              <Checkbox name="wordings" value={one} checked={ticked('wordings', []).includes(one)}>
                {one}
              </Checkbox>
            ))}
          </fieldset>
        )}
        {entry && (
          <Current entry={entry} replaces={ticked('replaces', own ? [own.id] : []).length > 0} />
        )}
      </Panel>
      <Panel title="The answer">
        <AnswerFields
          ctx={ctx}
          action={SAVE}
          answer={own?.answer ?? leads.text}
          verdict={own?.verdict}
        />
        <Sources offers={offers} ticked={sources} />
        <ReaderFields
          ctx={ctx}
          action={SAVE}
          visibility={entry?.effectiveVisibility}
          hasGatedSource={hasGatedSource}
        />
        <div class="row">
          <button class="primary">Approve</button>
          <a class="button" href={wayBack(ctx)}>
            Cancel
          </a>
        </div>
      </Panel>
    </Form>,
  )
}

function Current({ entry, replaces }: { entry: ApprovedAnswer; replaces: boolean }): View {
  return (
    <fieldset>
      <legend>The library answers this now</legend>
      <blockquote dir="auto">
        <strong>{entry.question}</strong>
        <br />
        {entry.answer}
      </blockquote>
      {entry.inFile ? (
        <p class="hint">That entry is in a file, and stays there until you change the file.</p>
      ) : (
        <Checkbox name="replaces" value={entry.id} checked={replaces}>
          Replace that entry's answer, in all of its wordings
        </Checkbox>
      )}
    </fieldset>
  )
}

function Sources({ offers, ticked }: { offers: Map<string, Offer>; ticked: string[] }): View {
  if (offers.size === 0)
    return <p class="hint">The documents say nothing on this, so the answer has no sources.</p>
  return (
    <fieldset>
      <legend>Sources</legend>
      <p class="hint">An answer is no more open than the sources that you tick.</p>
      {[...offers].map(([value, one]) => (
        <div class="offer">
          <Checkbox name="sources" value={value} checked={ticked.includes(value)}>
            {titleWithPage(one)} {one.visibility && <Level visibility={one.visibility} />}
          </Checkbox>
          <Quoted {...one} />
        </div>
      ))}
    </fieldset>
  )
}

async function save(ctx: PageContext): Promise<Response> {
  const { services, fields, visit } = ctx
  requirePermission(visit.viewer, WRITE_ANSWERS)
  const [question, wordings] = [fields.text('question'), fields.all('wordings')]
  const id = fields.optional('replaces')
  const before = id ? await services.answers.find(id, visit) : null
  const added = [question, ...wordings].filter((one) => !before || !hasWording(before, one))
  const input: AnswerInput = {
    ...(id ? { id, wordings: [...(before?.wordings ?? []), ...added] } : { question, wordings }),
    ...readAnswerFields(fields),
    ...readReaderFields(fields),
    sources: fields.all('sources').map(readSource),
  }
  const [savedId = ''] = await services.answers.approve([input], visit)
  const level = (await services.answers.find(savedId, visit))?.effectiveVisibility
  const notice =
    level === 'public'
      ? 'The answer is approved, and anyone who asks is given it.'
      : `The answer is approved. It is not public${level ? `, but marked “${LEVEL_NAMES[level]}”` : ''}.`
  return redirectWith(ctx, wayBack(ctx), notice)
}

function wayBack(ctx: PageContext): string {
  const { path, permission } = SECTIONS.questions
  return can(ctx.visit.viewer, permission) ? withQuery(path, { show: filterOf(ctx) }) : '/ask'
}

function hasWording({ question, wordings }: ApprovedAnswer, text: string): boolean {
  return [question, ...wordings].some((one) => wordingKey(one) === wordingKey(text))
}

/** As JSON, since a browser would change the line breaks of a bare quote. */
function valueOf({ documentId, quote }: Source): string {
  return JSON.stringify([documentId, quote])
}

function readSource(value: string): Source {
  try {
    const [documentId, quote] = JSON.parse(value) as unknown[]
    if (typeof documentId === 'string' && typeof quote === 'string') return { documentId, quote }
  } catch {
    // It is refused below, like any other that the form did not offer.
  }
  throw new AnteroomError('invalid_input', 'A source is not one that the form offered.')
}
