import type { Child } from 'hono/jsx'
import { asShown } from '../../chat/quotes.js'
import { ASSETS } from '../assets.js'
import { ACCESS_PATH } from '../documents/request-access.js'
import { DocumentList } from '../home/documents.js'
import type { PageContext } from '../page-context.js'
import { Note } from '../parts/feedback.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { ASK_FORM } from './box.js'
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
        <img src={`${ASSETS}/logo`} alt="" height="28" />
        <div>
          <ul class="steps">
            {[isDone ? 'Searched the documents' : 'Searching the documents', ...steps].map(
              (step) => (
                <li>{step}</li>
              ),
            )}
          </ul>
          <div class="answer" dir="auto">
            {paragraphsOf(turn)}
          </div>
          {failure && <Note tone="bad">{failure}</Note>}
          {sources.length > 0 && <Sources turn={turn} />}
          {related.length > 0 && <Related quotes={related} />}
          {locked.length > 0 && (
            <div class="category">
              <p class="hint">These may say more, once you have access:</p>
              <DocumentList documents={locked} />
            </div>
          )}
          {(failure ?? refused) && <WaysOn ctx={ctx} contactUrl={contactUrl} />}
        </div>
      </div>
      {isDone && <input type="hidden" name="turn" form={ASK_FORM} value={sealTurn(ctx, turn)} />}
    </article>
  )
}

/** A checked quote that ends a paragraph, as those of the `quotes` provider do, is set as a quotation. */
function paragraphsOf(turn: Turn): Child[] {
  const quotations = turn.sources.flatMap(({ number, quote }) =>
    [false, true].map((isCut) => `${asShown(quote, isCut)} [${number}]`),
  )
  const views: Child[] = []
  // Not by splitting at blank lines, which a quote may have too.
  for (let rest = turn.answer; ;) {
    const firstEnd = `${rest}\n\n`.indexOf('\n\n')
    const found = quotations
      .map((text) => ({ text, at: `${rest}\n\n`.indexOf(`${text}\n\n`) }))
      .find(({ at }) => at === 0 || (at > 0 && at < firstEnd && rest.slice(0, at).endsWith(': ')))
    views.push(
      found ? (
        <blockquote>
          {found.at > 0 && <p class="hint">{rest.slice(0, found.at - 2)}</p>}
          {withMarkers(found.text, turn)}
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
    const { number, title, quote } = source
    return (
      <a
        class="marker"
        href={`#${id}-source-${number}`}
        title={quote}
        aria-label={`Source ${number}: ${title}`}
      >
        {number}
      </a>
    )
  })
}

function Sources({ turn: { id, answer, sources } }: { turn: Turn }): View {
  return (
    <ol class="sources" aria-label="Sources">
      {sources.map(({ number, title, quote, path }) => (
        <li id={`${id}-source-${number}`}>
          {/* In a tab of its own, since leaving this page would end the conversation. */}
          <a href={path} target="_blank">
            <span class="marker">{number}</span> {title} <Icon name="arrow" />
          </a>
          {!answer.includes(quote) && !answer.includes(asShown(quote)) && (
            <blockquote dir="auto">{quote}</blockquote>
          )}
        </li>
      ))}
    </ol>
  )
}

function Related({ quotes }: { quotes: NonNullable<Turn['related']> }): View {
  return (
    <div class="related">
      <h3>These may help</h3>
      <ul class="sources">
        {quotes.map(({ title, quote, path }) => (
          <li>
            <a href={path} target="_blank">
              {title} <Icon name="arrow" />
            </a>
            <blockquote dir="auto">{quote}</blockquote>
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
