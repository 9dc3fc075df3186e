import type { Draft } from '../chat/chat.js'
import { placeOf } from '../chat/quotes.js'
import type { RelatedQuote } from '../chat/types.js'
import { AnteroomError, hasCode } from '../core/errors.js'
import { answerOf } from '../documents/answers/entry.js'
import type { ReviewReason } from '../documents/answers/library.js'
import type { StoredDocument, Verdict } from '../documents/document.js'
import { tableAsText } from '../documents/quote-layout.js'

/** The four cells beside a question. */
export interface Reply {
  answer: string
  source: string
  quote: string
  /** "Yes", perhaps with why; "Check" for a bare quote, or with why; or "No". */
  mark: string
  /** For the form's own cells: an approved answer or a model's cited one, without markers. */
  own?: OwnAnswer
}

export interface OwnAnswer {
  text: string
  verdict: Verdict | null
}

// Excel's limit is 32,767, and it calls a longer cell corrupt.
const MAX_CELL_LENGTH = 32_000
// Not "No data is sold", "No-one", "No. 5", "Yes and no" or "Yes, in part".
const OPENING_VERDICT =
  /^(yes|no|n\/a|not applicable)(?:$|\n|(?:[.,;:!]| ?[–—]| - )(?!\s*(?:and no\b|part(?:ly|ially)\b|in part\b))(?<!no\.(?= ?\d+\b[^%])))/i
const FLAGS: Record<ReviewReason, string> = {
  source_gone: 'a source is gone',
  source_changed: 'a source has changed',
  old: 'it is over a year old',
}

export function needsPerson({ mark }: Pick<Reply, 'mark'>): boolean {
  return mark.startsWith('Yes')
}

/** Takes a draft that is not refused, and why its entry is flagged for review, if it is. */
export function replyOf({ answer: drafted, entry }: Draft, flags: ReviewReason[]): Reply {
  const { answer, kind, citations } = drafted
  const cells = sourceCells(citations)
  if (entry) {
    const own = approvedAnswerOf(entry)
    return { ...cells, answer: own.text, own, mark: markOfEntry(flags) }
  }
  // A quote that is near the question may still not answer it.
  if (kind === 'quotes')
    return { ...cells, answer: toCell(answer.slice(answer.indexOf('\n\n'))), mark: 'Check' }
  return { ...cells, answer: toCell(answer), own: modelAnswerOf(answer), mark: 'No' }
}

export function markOfEntry([flag]: ReviewReason[]): string {
  return flag ? `Check: this approved answer is flagged for review, since ${FLAGS[flag]}` : 'No'
}

export function approvedAnswerOf(entry: StoredDocument): OwnAnswer {
  return { text: toCell(answerOf(entry)), verdict: entry.record?.approval?.verdict ?? null }
}

export function modelAnswerOf(answer: string): OwnAnswer {
  const text = toCell(answer.replace(/ ?\[\d{1,3}\]/g, '').replace(/\*\*([^*\n]+)\*\*/g, '$1'))
  const word = OPENING_VERDICT.exec(text)?.[1]?.toLowerCase()
  return { text, verdict: word === 'yes' || word === 'no' ? word : word ? 'not_applicable' : null }
}

export function sourceCells(quotes: RelatedQuote[]): Pick<Reply, 'source' | 'quote'> {
  const lines = (textOf: (one: RelatedQuote) => string): string =>
    toCell(quotes.map((one, at) => `[${at + 1}] ${textOf(one)}`).join('\n'))
  return {
    source: lines(placeOf),
    quote: lines(({ quote, table }) => (table ? tableAsText(table) : quote)),
  }
}

/** Throws what would fail the next question too, such as a spent budget. */
export function replyToFailure(error: unknown): Reply {
  if (hasCode(error, 'ai_message_too_long')) return blank('Yes: the question is too long')
  const cause = error instanceof AnteroomError && error.details?.providerCode
  if (cause === 'cut_off' || cause === 'empty_reply')
    return blank('Yes: the model gave no whole answer')
  throw error
}

export function blank(mark: string): Reply {
  return { answer: '', source: '', quote: '', mark }
}

export const WITHHELD = blank('Yes: the answer came from a document that you cannot read now')

/** XML can hold no control code, and no half of a surrogate pair. */
export function toCell(text: string): string {
  return text
    .trim()
    .slice(0, MAX_CELL_LENGTH)
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, '')
}
