import type { Passage } from '../documents/document.js'
import { type QuoteLayout, tableAsText } from '../documents/quote-layout.js'
import type { Match } from '../search/ranking/score.js'
import { termsOf } from '../search/words/terms.js'
import type { RelatedQuote } from './types.js'

/** A stretch of a passage's text. */
export interface Quote {
  passage: Passage
  start: number
  end: number
  text: string
  /** True when it holds only the start of a list. */
  isCut?: boolean
}

interface QuoteShape {
  count: number
  maxLength: number
  /** What a further quote, and a neighbouring sentence, must have of the best excerpt's chance. */
  minShare: { quote: number; neighbour: number }
}

export const MAX_CITED = 3
/** Short, and only what may well be the answer. */
const CITED = {
  meaning: { count: MAX_CITED, maxLength: 520, minShare: { quote: 0.03, neighbour: 0.01 } },
  // Words alone say little of a sentence that has fewer of them.
  words: { count: MAX_CITED, maxLength: 520, minShare: { quote: 0.15, neighbour: Infinity } },
}
export const MAX_QUOTES = 5
/** With more around them, since the reader has to judge them. */
const RELATED: QuoteShape = {
  count: MAX_QUOTES,
  maxLength: 700,
  minShare: { quote: 0.0005, neighbour: 0.0002 },
}
// The nearest are shown however far they are, since they tell the reader what the documents do say.
const MIN_QUOTES = 2
const MAX_OVERLAP = 0.7

export function quoteOf(passage: Passage, start = 0, end = passage.text.length): Quote {
  return { passage, start, end, text: passage.text.slice(start, end) }
}

export function citedFrom(matches: Match<Passage>[]): Quote[] {
  // A sentence that says nothing itself may be all there is, and adds nothing to one that does.
  const worthwhile = matches.filter(({ signs }, place) => place === 0 || !signs.preamble)
  return pickQuotes(
    worthwhile,
    CITED[matches[0]?.signs.meaning === undefined ? 'words' : 'meaning'],
  )
}

/** The part of a passage that is nearest to the question, if any of its excerpts was scored. */
export function bestPartOf(passage: Passage, matches: Match<Passage>[]): Quote | undefined {
  const own = matches.filter((match) => match.passage === passage)
  return pickQuotes(own, { count: 1, maxLength: 600, minShare: { quote: 0, neighbour: 0 } })[0]
}

/** The nearest quotes that the citations do not hold. Together they are at most five. */
export function relatedTo(matches: Match<Passage>[], cited: Quote[]): Quote[] {
  return pickQuotes(matches, { ...RELATED, count: RELATED.count - cited.length }, cited)
}

/** The best excerpts, each with those beside it that may be the answer too. */
function pickQuotes(
  matches: Match<Passage>[],
  { count, maxLength, minShare }: QuoteShape,
  taken: Quote[] = [],
): Quote[] {
  const best = matches[0]?.share ?? 0
  const quotes: Quote[] = []
  const isFree = ({ passage, excerpt }: Match<Passage>): boolean =>
    ![...taken, ...quotes].some(
      (one) => one.passage === passage && one.start < excerpt.end && excerpt.start < one.end,
    )

  for (const match of matches) {
    const isEnough = taken.length + quotes.length >= MIN_QUOTES && !match.isNear
    if (quotes.length >= count || isEnough || match.share < minShare.quote * best) break
    const { passage, excerpt } = match
    if (!isFree(match) || [...taken, ...quotes].some((earlier) => repeats(match, earlier))) continue

    let { start, end, isCut } = excerpt
    for (const other of matches) {
      if (other.share < minShare.neighbour * best) break
      const [from, to] = [Math.min(start, other.excerpt.start), Math.max(end, other.excerpt.end)]
      const joined = { ...other, excerpt: { ...other.excerpt, start: from, end: to } }
      const isAlike = other.excerpt.columns.length === excerpt.columns.length
      if (other.passage !== passage || to - from > maxLength || !isAlike || !isFree(joined))
        continue
      if (to > end) isCut = other.excerpt.isCut
      ;[start, end] = [from, to]
    }
    quotes.push({ ...quoteOf(passage, start, end), isCut })
  }
  return quotes
}

/** Policies copy whole sentences from each other, and one copy is enough. */
function repeats({ passage, excerpt }: Match<Passage>, earlier: Quote): boolean {
  // Records of one kind share their labels, and rows of one table much else.
  if (passage === earlier.passage || (passage.document.record && earlier.passage.document.record))
    return false
  if (earlier.text.includes(excerpt.quote)) return true
  const [own, other] = [new Set(termsOf(excerpt.quote)), new Set(termsOf(earlier.text))]
  const shared = [...own].filter((term) => other.has(term)).length
  return shared / (own.size + other.size - shared) > MAX_OVERLAP
}

/** A document's own footnote numbers would pass for our markers. */
export function withoutFootnoteMarks(text: string): string {
  return text.replace(/\[(\d{1,3})\]/g, '($1)')
}

export function asShown({ quote, table }: { quote: string } & QuoteLayout, isCut = false): string {
  return `“${withoutFootnoteMarks(table ? tableAsText(table) : quote)}”${isCut ? ' (the list goes on)' : ''}`
}

/** Where a quote is from, for plain text. */
export function placeOf({ title, page, url }: RelatedQuote): string {
  return `${title}, ${page ? `page ${page}, ` : ''}${url}`
}
