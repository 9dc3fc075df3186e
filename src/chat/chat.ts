import type { Viewer } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { toPublicError } from '../core/log.js'
import type { Documents } from '../documents/documents.js'
import type { Answerer, AnswerRequest } from './answerer.js'
import { createCitations } from './citations.js'
import { type Conversation, readConversation } from './conversation.js'
import type { ChatAnswer, ChatEvent, ChatInput } from './types.js'

export interface Chat {
  /** Throws at once on bad input. After that, a failure is an error event, and done comes last. */
  stream(viewer: Viewer, input: ChatInput, signal?: AbortSignal): AsyncGenerator<ChatEvent>
  ask(viewer: Viewer, input: ChatInput, signal?: AbortSignal): Promise<ChatAnswer>
}

export function createChat(
  { config, log, hooks, closing }: Core,
  { documents, answerer }: { documents: Documents; answerer: Answerer },
): Chat {
  function admit(input: ChatInput): Conversation {
    if (config.ai.provider === 'off') {
      throw new AnteroomError('ai_not_configured', 'The chat is turned off on this server.')
    }
    return readConversation(input, config.chat.maxMessageLength)
  }

  async function* run(
    viewer: Viewer,
    conversation: Conversation,
    signal = new AbortController().signal,
    onFailure?: (error: AnteroomError) => void,
  ): AsyncGenerator<ChatEvent> {
    const citations = createCitations()
    let refused = false
    const retrieve: AnswerRequest['retrieve'] = (query, limit) => {
      const { hits, weights } = documents.rank(viewer, query)
      const best = hits.slice(0, limit)
      citations.allow(best.map(({ passage }) => passage))
      return { hits: best, weights }
    }

    try {
      for await (const part of answerer({ ...conversation, retrieve, signal })) {
        if (closing.aborted)
          throw new AnteroomError('service_unavailable', 'The server is stopping.')
        if (signal.aborted) throw new AnteroomError('cancelled', 'The question was withdrawn.')
        if (part.type === 'text') yield { type: 'token', text: part.text }
        if (part.type === 'refuse') refused = true
        const cited = part.type === 'cite' && citations.cite(part.passage, part.quote)
        if (!cited) continue
        yield { type: 'token', text: `[${cited.citation.number}]` }
        if (cited.isNew) yield { type: 'citation', citation: cited.citation }
      }
      const documentIds = [...new Set(citations.all().map(({ documentId }) => documentId))]
      await hooks.emit('chat_answered', { userId: viewer.user?.id ?? null, refused, documentIds })
    } catch (cause) {
      const error = toPublicError(cause, log)
      onFailure?.(error)
      yield { type: 'error', code: error.code, message: error.message }
    }

    const contactUrl = refused ? (config.chat.contactUrl ?? null) : null
    const usage = { tokensIn: 0, tokensOut: 0 }
    yield { type: 'done', citations: citations.all(), refused, usage, contactUrl }
  }

  return {
    stream: (viewer, input, signal) => run(viewer, admit(input), signal),

    async ask(viewer, input, signal) {
      let answer = ''
      const rethrow = (error: AnteroomError): never => {
        throw error
      }
      for await (const event of run(viewer, admit(input), signal, rethrow)) {
        if (event.type === 'token') answer += event.text
        if (event.type !== 'done') continue
        const { citations, refused, usage, contactUrl } = event
        return { answer, citations, refused, usage, contactUrl }
      }
      throw new Error('The answer ended without a done event.')
    },
  }
}
