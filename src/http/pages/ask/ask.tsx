import { html } from 'hono/html'
import type { ChatEvent } from '../../../chat/types.js'
import { HOUR_SECONDS } from '../../../core/clock.js'
import { AnteroomError } from '../../../core/errors.js'
import { eventStream } from '../../event-stream.js'
import { render } from '../layout.js'
import { Feedback, plainMessage } from '../parts/feedback.js'
import { Turnstile, TURNSTILE_FIELD } from '../parts/forms.js'
import type { Page, Scene } from '../scene.js'
import { QuestionBox, Suggestions, suggestionsFor } from './box.js'
import { TurnView } from './turn.js'
import { advance, earlierTurns, messagesOf, newTurn, type Turn } from './turns.js'

export const askPage: Page = {
  path: '/ask',
  async show(scene) {
    const { context, problem } = scene
    if (!problem || !wantsStream(scene)) return showConversation(scene, earlierTurns(scene))
    const { code, status, retryAfter } = problem
    if (retryAfter) context.var.responseHeaders['retry-after'] = String(retryAfter)
    const nonce = await openSession(scene).catch(() => undefined)
    return Response.json({ code, message: plainMessage(problem), nonce }, { status })
  },

  actions: {
    async submit(scene) {
      const { context, services, fields, visit } = scene
      const earlier = earlierTurns(scene)
      const turn = newTurn(fields.text('question').trim())
      const input = { messages: messagesOf(earlier, turn.question) }
      // The front page opens no session, or reading it would count against a network's limit.
      // The Origin of its form, which has been checked, shows what a nonce would.
      const nonce =
        fields.optional('nonce') ?? (context.req.header('origin') ? await openSession(scene) : null)
      const events = await services.gates.pass(
        { ...visit, nonce },
        fields.optional(TURNSTILE_FIELD),
        () => services.chat.stream(visit, input, context.req.raw.signal),
      )
      if (wantsStream(scene)) return eventStream(events, (event) => toFrame(scene, turn, event))
      for await (const event of events) await advance(scene, turn, event)
      return showConversation(scene, [...earlier, turn], nonce)
    },
  },
}

function wantsStream({ context }: Scene): boolean {
  return context.req.header('accept')?.includes('text/event-stream') ?? false
}

/** The cookie carries the session from page to page, and with it a passed Turnstile check. */
async function openSession({ services, visit, fields }: Scene): Promise<string> {
  const known = fields.optional('nonce') ?? visit.cookies.read('chat') ?? null
  const { nonce } = await services.gates.openSession({ ...visit, nonce: known })
  visit.cookies.keep('chat', nonce, HOUR_SECONDS)
  return nonce
}

async function toFrame(scene: Scene, turn: Turn, event: ChatEvent): Promise<object> {
  await advance(scene, turn, event)
  if (event.type === 'token') return event
  const contactUrl = await findContact(scene, [turn])
  const view = <TurnView scene={scene} turn={turn} contactUrl={contactUrl} />
  return { type: turn.isDone ? 'done' : 'turn', html: String(await html`${view}`) }
}

/** The configured address, or else the front page's contacts. Looked up only for a turn that needs it. */
async function findContact(scene: Scene, turns: Turn[]): Promise<string | undefined> {
  const { core, services, visit } = scene
  if (!turns.some(({ failure, refused }) => failure ?? refused)) return undefined
  if (core.config.chat.contactUrl) return core.config.chat.contactUrl
  return (await services.room.records(visit, 'contact')).length > 0 ? '/#contact' : undefined
}

async function showConversation(
  given: Scene,
  turns: Turn[],
  used?: string | null,
): Promise<Response> {
  const { core, fields, visit } = given
  const scene = { ...given }
  const nonce =
    used ??
    (await openSession(scene).catch((error: unknown) => {
      if (!(error instanceof AnteroomError)) throw error
      scene.problem ??= error
      return undefined
    }))
  const contactUrl = await findContact(scene, turns)
  const turnstile = core.config.turnstile !== undefined
  return render(
    scene,
    { title: 'Ask', kind: 'ask', scripts: ['ask'], turnstile, placesFeedback: true },
    <div class="wrap narrow">
      <header class="ask-intro">
        <h1>Ask {core.config.brand.name}</h1>
        <p class="muted">
          Answers come from{' '}
          {visit.viewer.user ? 'the documents that you may read' : 'our public documents'}, and show
          the words that they rest on.
        </p>
      </header>
      <div class="conversation" id="conversation">
        {turns.map((turn) => (
          <>
            {turn === turns.at(-1) && <span id="latest" />}
            <TurnView scene={scene} turn={turn} contactUrl={contactUrl} />
          </>
        ))}
      </div>
      <template id="new-turn">
        <TurnView scene={scene} turn={newTurn('')} />
      </template>
      <p class="unseen" id="announcer" role="status" />
      <div class="composer">
        <div id="feedback">
          <Feedback scene={scene} />
        </div>
        <QuestionBox
          nonce={nonce}
          isFollowUp={turns.length > 0}
          value={given.problem && fields.text('question')}
        >
          <Turnstile scene={scene} />
        </QuestionBox>
        {turns.length === 0 && (
          <Suggestions questions={await suggestionsFor(scene)} nonce={nonce} />
        )}
        <p class="hint">
          An answer can be wrong, so check its sources. <a href="/ask">Start again</a>
        </p>
      </div>
    </div>,
  )
}
