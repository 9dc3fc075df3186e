import type { Child } from 'hono/jsx'
import { asShown } from '../../chat/quotes.js'
import { tableAsText } from '../../documents/quote-layout.js'
import { iconPath } from '../assets.js'
import { ACCESS_PATH } from '../documents/request-access.js'
import { DocumentList } from '../home/documents.js'
import type { PageContext } from '../page-context.js'
import { Badge } from '../parts/blocks.js'
import { Note } from '../parts/feedback.js'
import { Icon } from '../parts/icons.js'
import { Quoted, QuotedRows, titleWithPage } from '../parts/quoted.js'
import type { View } from '../parts/view.js'
import { ASK_FORM } from './box.js'
import { TurnActions } from './turn-actions.js'
import { sealTurn, type Turn } from './turns.js'

/** The one drawing of a turn. While an answer streams, the browser is sent this anew as it changes. */
export function TurnView(props: { ctx: PageContext; turn: Turn; contactUrl?: string }): View {
  const { ctx, turn, contactUrl } = props
  const { id, question, steps, sources, related = [], locked = [], failure, refused, isDone } = turn
  return (
    <article class="turn" id={id} aria-busy={isDone ? undefined : 'true'}>
      <h2 class="asked" dir="auto">
        {question}
      </h2>
      <div class="reply">
        <img src={iconPath(ctx.core)} alt="" height="28" />
        <div>
          {turn.approved ? (
            <p class="approval">
              <Badge tone="good" icon="check">
                Approved answer
              </Badge>
            </p>
          ) : (
            <ul class="steps">
              {[isDone ? 'Searched the documents' : 'Searching the documents', ...steps].map(
                (step) => (
                  <li>{step}</li>
                ),
              )}
            </ul>
          )}
          <div class="answer" dir="auto">
            {paragraphsOf(turn)}
          </div>
          {failure && <Note tone="bad">{failure}</Note>}
          {sources.length > 0 && <Sources turn={turn} />}
          <Offered ctx={ctx} entries={turn.offered ?? []} />
          {related.length > 0 && <Related quotes={related} />}
          {locked.length > 0 && (
            <div class="category">
              <p class="hint">These may say more, once you have access:</p>
              <DocumentList documents={locked} />
            </div>
          )}
          {(failure ?? refused) && <WaysOn ctx={ctx} contactUrl={contactUrl} />}
          {isDone && !failure && <TurnActions ctx={ctx} turn={turn} />}
        </div>
      </div>
      {isDone && <input type="hidden" name="turn" form={ASK_FORM} value={sealTurn(ctx, turn)} />}
    </article>
  )
}

/** A checked quote that ends a paragraph, as those of the `quotes` provider do, is set as a quotation. */
function paragraphsOf(turn: Turn): Child[] {
  const quotations = turn.sources.flatMap((source) =>
    [false, true].map((isCut) => ({
      source,
      text: `${asShown(source, isCut)} [${source.number}]`,
    })),
  )
  const views: Child[] = []
  // Not by splitting at blank lines, which a quote may have too.
  for (let rest = turn.answer; ;) {
    const firstEnd = `${rest}\n\n`.indexOf('\n\n')
    const found = quotations
      .map((one) => ({ ...one, at: `${rest}\n\n`.indexOf(`${one.text}\n\n`) }))
      .find(({ at }) => at === 0 || (at > 0 && at < firstEnd && rest.slice(0, at).endsWith(': ')))
    views.push(
      found ? (
        <blockquote>
          {found.at > 0 && <p class="hint">{rest.slice(0, found.at - 2)}</p>}
          {found.source.table && <QuotedRows table={found.source.table} />}
          {withMarkers(
            found.text.slice(found.source.table ? asShown(found.source).length : 0),
            turn,
          )}
        </blockquote>
      ) : (
        <p>{withMarkers(rest.slice(0, firstEnd), turn)}</p>
      ),
    )
    const end = found ? found.at + found.text.length : firstEnd
    if (end >= rest.length) return views
    rest = rest.slice(end + 2)
  }
}

/** Only the number of a checked citation becomes a link. All else that a model writes is text. */
function withMarkers(text: string, { id, sources }: Turn): Child[] {
  return text.split(/(\[\d{1,3}\])/).map((part) => {
    const source = sources.find(({ number }) => part === `[${number}]`)
    if (!source) return part
    const { number, quote, table } = source
    return (
      <a
        class="marker"
        href={`#${id}-source-${number}`}
        title={table ? tableAsText(table) : quote}
        aria-label={`Source ${number}: ${titleWithPage(source)}`}
      >
        {number}
      </a>
    )
  })
}

function Sources({ turn: { id, answer, sources, approved } }: { turn: Turn }): View {
  // An approved answer cites its own entry first, whose words are the answer.
  const own = approved ? sources[0] : undefined
  return (
    <ol class="sources" aria-label="Sources">
      {sources.map((source) => (
        <li id={`${id}-source-${source.number}`}>
          {/* In a tab of its own, since leaving this page would end the conversation. */}
          <a href={source.path} target="_blank">
            <span class="marker">{source.number}</span> {source === own && 'Approved for: '}
            {titleWithPage(source)} <Icon name="arrow" />
          </a>
          {source !== own &&
            !answer.includes(source.quote) &&
            !answer.includes(asShown(source)) && <Quoted {...source} />}
        </li>
      ))}
    </ol>
  )
}

/** Each under its own question, since its "Yes" may be a "No" to the one that was asked. */
function Offered({
  ctx,
  entries,
}: {
  ctx: PageContext
  entries: NonNullable<Turn['offered']>
}): View {
  if (entries.length === 0) return <></>
  return (
    <div class="related offered">
      <h3>Approved answers to other questions</h3>
      <ul class="sources">
        {entries.map(({ question, answer }) => (
          <li>
            <div class="row">
              <h4 dir="auto">{question}</h4>
              {question.length <= ctx.core.config.chat.maxMessageLength && (
                <button
                  class="chip"
                  form={ASK_FORM}
                  formnovalidate
                  name="offered"
                  value={question}
                  aria-label={`Ask this: ${question}`}
                >
                  Ask this
                </button>
              )}
            </div>
            {answer && <Quoted quote={answer} />}
          </li>
        ))}
      </ul>
    </div>
  )
}

function Related({ quotes }: { quotes: NonNullable<Turn['related']> }): View {
  return (
    <div class="related">
      <h3>These may help</h3>
      <ul class="sources">
        {quotes.map((one) => (
          <li>
            <a href={one.path} target="_blank">
              {titleWithPage(one)} <Icon name="arrow" />
            </a>
            <Quoted {...one} />
          </li>
        ))}
      </ul>
    </div>
  )
}

function WaysOn({ ctx, contactUrl }: { ctx: PageContext; contactUrl?: string }): View {
  return (
    <div class="row ways-on">
      {contactUrl && (
        <a class="button" href={contactUrl} target="_blank">
          <Icon name="mail" /> Ask a person
        </a>
      )}
      {ctx.services.accessRequests.nda && (
        <a class="button" href={ACCESS_PATH} target="_blank">
          <Icon name="lock" /> Confidential documents
        </a>
      )}
      <a class="button" href="/#documents" target="_blank">
        <Icon name="file" /> Browse the documents
      </a>
    </div>
  )
}
