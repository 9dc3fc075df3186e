import type { Child } from 'hono/jsx'
import { ASSETS } from '../assets.js'
import { ACCESS_PATH } from '../documents/access.js'
import { Note } from '../parts/feedback.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import type { Scene } from '../scene.js'
import { ASK_FORM } from './box.js'
import { sealTurn, type Turn } from './turns.js'

/** The one drawing of a turn. While an answer streams, the browser is sent this anew as it changes. */
export function TurnView(props: { scene: Scene; turn: Turn; contactUrl?: string }): View {
  const { scene, turn, contactUrl } = props
  const { id, question, steps, sources, failure, refused, isDone } = turn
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
            {withMarkers(turn)}
          </div>
          {failure && <Note tone="bad">{failure}</Note>}
          {sources.length > 0 && <Sources turn={turn} />}
          {(failure ?? refused) && <WaysOn scene={scene} contactUrl={contactUrl} />}
        </div>
      </div>
      {isDone && <input type="hidden" name="turn" form={ASK_FORM} value={sealTurn(scene, turn)} />}
    </article>
  )
}

/** Only the number of a checked citation becomes a link. All else that a model writes is text. */
function withMarkers({ id, answer, sources }: Turn): Child[] {
  return answer.split(/(\[\d{1,3}\])/).map((part) => {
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

function Sources({ turn: { id, sources } }: { turn: Turn }): View {
  return (
    <ol class="sources" aria-label="Sources">
      {sources.map(({ number, title, quote, path }) => (
        <li id={`${id}-source-${number}`}>
          {/* In a tab of its own, since leaving this page would end the conversation. */}
          <a href={path} target="_blank">
            <span class="marker">{number}</span> {title} <Icon name="arrow" />
          </a>
          <blockquote dir="auto">{quote}</blockquote>
        </li>
      ))}
    </ol>
  )
}

function WaysOn({ scene, contactUrl }: { scene: Scene; contactUrl?: string }): View {
  return (
    <div class="row ways-on">
      {contactUrl && (
        <a class="button" href={contactUrl}>
          <Icon name="mail" /> Ask a person
        </a>
      )}
      {scene.services.access.nda && (
        <a class="button" href={ACCESS_PATH}>
          <Icon name="lock" /> Confidential documents
        </a>
      )}
      <a class="button" href="/#documents">
        <Icon name="file" /> Browse the documents
      </a>
    </div>
  )
}
