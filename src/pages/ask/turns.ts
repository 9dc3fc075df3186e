import type { ChatEvent, ChatMessage, RelatedQuote } from '../../chat/types.js'
import { randomToken } from '../../core/crypto/crypto.js'
import type { ErrorCode } from '../../core/errors.js'
import type { Listing } from '../../documents/controller.js'
import { titledLike } from '../documents/titles.js'
import type { PageContext } from '../page-context.js'
import { plainMessage } from '../parts/feedback.js'
import { passagePath } from '../paths.js'
import { unsealReturned } from '../sealed.js'

export type LinkedQuote = Omit<RelatedQuote, 'documentId' | 'url'> & { path: string }

/** A question, with as much of its answer as there is. */
export interface Turn {
  id: string
  question: string
  answer: string
  /** What the model searched for and read. */
  steps: string[]
  sources: (LinkedQuote & { number: number })[]
  /** On a refusal, the nearest quotes. */
  related?: LinkedQuote[]
  /** Entries of the answer library for questions that are near this one. */
  offered?: { question: string; answer: string }[]
  /** Listed documents that the asker may not read, and whose titles the question speaks of. */
  locked?: Listing[]
  failure?: string
  refused?: boolean
  approved?: boolean
  feedbackToken?: string | null
  helpful?: boolean
  isDone?: boolean
}

const MAX_EARLIER_TURNS = 10

export function newTurn(question: string): Turn {
  return { id: `turn-${randomToken(6)}`, question, answer: '', steps: [], sources: [] }
}

export async function advance(ctx: PageContext, turn: Turn, event: ChatEvent): Promise<void> {
  const { services, visit } = ctx
  if (event.type === 'token') turn.answer += event.text
  if (event.type === 'tool_call') turn.steps.push(event.summary)
  if (event.type === 'error')
    turn.failure = plainMessage({ ...event, code: event.code as ErrorCode })
  if (event.type === 'done') {
    const listings = await services.documents.list(visit)
    const locked = titledLike(
      turn.question,
      listings.filter((one) => one.locked),
    )
    const related = await Promise.all(
      event.related
        .filter(({ approved }) => event.refused && !approved)
        .map((one) => linked(ctx, one)),
    )
    const { refused, approved, feedbackToken } = event
    const offered = offeredIn(event.related)
    Object.assign(turn, {
      isDone: true,
      refused,
      approved,
      feedbackToken,
      locked,
      related,
      offered,
    })
  }
  if (event.type === 'citation')
    turn.sources.push({ number: event.citation.number, ...(await linked(ctx, event.citation)) })
}

function offeredIn(related: RelatedQuote[]): Turn['offered'] {
  return related
    .filter(({ approved }) => approved)
    .filter(
      (one, at, all) => all.findIndex(({ documentId }) => documentId === one.documentId) === at,
    )
    .map(({ title, quote }) => ({
      question: title,
      answer: quote.startsWith(title) ? quote.slice(title.length).trim() : quote,
    }))
}

async function linked(
  { services, visit }: PageContext,
  quoted: RelatedQuote,
): Promise<LinkedQuote> {
  const { documentId, title, quote, page, table, approved } = quoted
  const start = await services.documents.locate(visit, quoted)
  return { title, quote, page, table, approved, path: passagePath(documentId, start, quote.length) }
}

/** The server keeps no conversation. Each turn comes back in the form, sealed so that it is as we wrote it. */
export function sealTurn({ core }: PageContext, turn: Turn): string {
  return core.keyring.seal('conversation-turn', JSON.stringify(turn))
}

export function earlierTurns(ctx: PageContext, most = MAX_EARLIER_TURNS): Turn[] {
  return ctx.fields
    .all('turn')
    .slice(-most)
    .flatMap((sealed) => unsealReturned(ctx, 'conversation-turn', sealed) ?? [])
    .map((json) => JSON.parse(json) as Turn)
}

/** All that a page can have shown: the earlier turns, and the one that followed them. */
export function shownTurns(ctx: PageContext): Turn[] {
  return earlierTurns(ctx, MAX_EARLIER_TURNS + 1)
}

export function messagesOf(earlier: Turn[], question: string): ChatMessage[] {
  const history = earlier
    .filter(({ failure }) => !failure)
    .flatMap((turn): ChatMessage[] => [
      { role: 'user', content: turn.question },
      { role: 'assistant', content: turn.answer },
    ])
  return [...history, { role: 'user', content: question }]
}
