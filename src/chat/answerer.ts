import type { Passage, StoredDocument } from '../documents/document.js'
import type { ReadableDocuments } from '../documents/readable.js'
import type { Budget } from './budget.js'
import type { Conversation } from './conversation.js'
import type { Quote } from './quotes.js'
import type { AnswerKind, Usage } from './types.js'

export interface AnswerRequest extends Conversation {
  /** The viewer's documents. An answerer has no other way to any. */
  readable: ReadableDocuments
  /** Names the passages that the answer may cite. */
  retrieved: (passages: Passage[]) => void
  /** Added to as tokens are spent. */
  usage: Usage
  signal: AbortSignal
  /** In place of the chat's own. */
  budget?: Budget
  /** The entries of the answer library that do not answer it, but are near. */
  entries?: { near: StoredDocument[]; contrary: StoredDocument[] }
}

export type AnswerPart =
  /** Without it, a model wrote the answer. */
  | { type: 'kind'; kind: AnswerKind }
  | { type: 'approved'; entry: StoredDocument }
  | { type: 'text'; text: string }
  | { type: 'cite'; passage: Passage; quote: string }
  | { type: 'tool'; name: string; summary: string }
  | { type: 'related'; quotes: Quote[] }
  | { type: 'refuse' }

export type AnswerParts = Iterable<AnswerPart> | AsyncIterable<AnswerPart>

/** Fails before it gives any parts if the question cannot be taken, as when the budget is spent. */
export type Answerer = (request: AnswerRequest) => AnswerParts | Promise<AnswerParts>
