import { placeOf } from '../chat/quotes.js'
import type { ChatAnswer } from '../chat/types.js'
import { AnteroomError, hasCode } from '../core/errors.js'
import type { Verdict } from '../documents/document.js'
import { tableAsText } from '../documents/quote-layout.js'

/** The four cells beside a question. */
export interface Reply {
  answer: string
  source: string
  quote: string
  /** "Yes", perhaps with why; "Check" for a bare quote; or "No". */
  mark: string
  /** For the form's own cells: an approved answer or a model's cited one, without markers. */
  own?: { text: string; verdict: Verdict | null }
}

// Excel's limit is 32,767, and it calls a longer cell corrupt.
const MAX_CELL_LENGTH = 32_000

export function needsPerson({ mark }: Pick<Reply, 'mark'>): boolean {
  return mark.startsWith('Yes')
}

/** Throws what would fail the next question too, such as a spent budget. */
export async function replyTo(question: string, ask: () => Promise<ChatAnswer>): Promise<Reply> {
  try {
    const { answer, kind, citations, refused } = await ask()
    if (refused) return blank('Yes')
    const isQuotesOnly = kind === 'quotes'
    const sources = citations.map((one) => `[${one.number}] ${placeOf(one)}`)
    return {
      answer: toCell(isQuotesOnly ? answer.slice(answer.indexOf('\n\n')) : answer),
      source: toCell(sources.join('\n')),
      quote: toCell(
        citations
          .map(({ number, quote, table }) => `[${number}] ${table ? tableAsText(table) : quote}`)
          .join('\n'),
      ),
      // A quote that is near the question may still not answer it.
      mark: isQuotesOnly ? 'Check' : 'No',
    }
  } catch (error) {
    if (hasCode(error, 'ai_message_too_long')) return blank('Yes: the question is too long')
    const cause = error instanceof AnteroomError && error.details?.providerCode
    if (cause === 'cut_off' || cause === 'empty_reply')
      return blank('Yes: the model gave no whole answer')
    throw error
  }
}

function blank(mark: string): Reply {
  return { answer: '', source: '', quote: '', mark }
}

export const WITHHELD = blank('Yes: the answer came from a document that you cannot read now')

/** XML can hold no control code, and no half of a surrogate pair. */
function toCell(text: string): string {
  return text
    .trim()
    .slice(0, MAX_CELL_LENGTH)
    .replace(/[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu, '')
}
