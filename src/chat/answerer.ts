import type { Passage } from '../documents/document.js'
import type { Ranking } from '../documents/search/search-index.js'
import type { Conversation } from './conversation.js'

export interface AnswerRequest extends Conversation {
  /** Searches as the viewer. An answerer has no other way to the documents. */
  retrieve: (query: string, limit: number) => Ranking
  signal: AbortSignal
}

export type AnswerPart =
  | { type: 'text'; text: string }
  | { type: 'cite'; passage: Passage; quote: string }
  | { type: 'refuse' }

export type Answerer = (request: AnswerRequest) => Iterable<AnswerPart> | AsyncIterable<AnswerPart>
