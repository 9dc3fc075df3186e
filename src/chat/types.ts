import type { QuoteLayout } from '../documents/quote-layout.js'

export interface ChatMessage {
  role: 'user' | 'assistant'
  content: string
}

export interface ChatInput {
  /** The whole conversation, ending with the new question. */
  messages: ChatMessage[]
  /** Asks for a `feedbackToken`. Without one, the same question gives the same bytes each time. */
  feedback?: boolean
}

export interface RelatedQuote extends QuoteLayout {
  documentId: string
  title: string
  url: string
  quote: string
  /** Set for an entry of the answer library. Its title is then its question. */
  approved?: true
}

export interface Citation extends RelatedQuote {
  /** The n of the "[n]" marker in the answer. */
  number: number
}

export interface Usage {
  tokensIn: number
  tokensOut: number
}

export interface ChatOutcome {
  citations: Citation[]
  /** Near the question, and not its answer. At most five, less the citations. */
  related: RelatedQuote[]
  refused: boolean
  /** It is an approved answer, word for word. */
  approved: boolean
  usage: Usage
  contactUrl: string | null
  /** Lets its holder say whether the answer helped. Null if it failed, or the question is not kept. */
  feedbackToken: string | null
}

/** `quotes` is a line of introduction, and then the documents' own words, a paragraph each. */
export type AnswerKind = 'quotes' | 'model' | 'approved'

export interface ChatAnswer extends ChatOutcome {
  answer: string
  kind: AnswerKind
}

export type ChatEvent =
  | { type: 'token'; text: string }
  | { type: 'tool_call'; name: string; summary: string }
  | { type: 'citation'; citation: Citation }
  | { type: 'error'; code: string; message: string }
  | ({ type: 'done' } & ChatOutcome)
