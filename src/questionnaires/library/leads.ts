import { citedFrom, type Quote, quoteOf, relatedTo } from '../../chat/quotes.js'
import { isEntry } from '../../documents/answers/entry.js'
import type { Passage, Visibility } from '../../documents/document.js'
import { layoutOf, type QuoteLayout, tableAsText } from '../../documents/quote-layout.js'
import type { ReadableDocuments } from '../../documents/readable.js'
import type { Match } from '../../search/ranking/score.js'
import { WEIGHTS } from '../../search/ranking/weights.js'
import type { Ranking } from '../../search/search.js'

/** How well the documents answer a question, as far as search can tell. */
export type Coverage = 'covered' | 'uncertain' | 'missing'

/** A quote that an answer could rest on. */
export interface Lead extends QuoteLayout {
  documentId: string
  title: string
  url: string
  visibility: Visibility
  quote: string
  /** Whether the draft is made from it. */
  inDraft: boolean
}

export interface Leads {
  coverage: Coverage
  quotes: Lead[]
  /** Plain text. Empty when nothing was found that is likely to answer. */
  draft: string
}

const MAX_WORDINGS = 3
// How far the best excerpts must score above one that is hardly worth a look. The chat's own verdict
// is for quotes that nobody checks, and would call most of what the documents cover a gap.
const MARGINS = { covered: 6, uncertain: 2 }

/** Asks in several wordings, since what they agree on is more often right than any one of them. */
export async function findLeads(
  readable: ReadableDocuments,
  wordings: string[],
  pause: () => Promise<void>,
): Promise<Leads> {
  const isByMeaning = readable.searchMode() === 'meaning'
  const rank = (text: string): Promise<Ranking<Passage>> =>
    readable.rank({ text }, ({ document }) => !isEntry(document))
  const rankings: Ranking<Passage>[] = []
  for (const text of wordings.slice(0, MAX_WORDINGS)) {
    const ranking = await rank(text)
    // A busy model is passed over, and that result should not be the one that is kept.
    rankings.push(isByMeaning && ranking.topicKnown === 0 ? await rank(text) : ranking)
    await pause()
  }

  const coverage = coverageOf(rankings)
  const matches = pooled(rankings.filter(({ verdict }) => verdict !== 'off_subject'))
  const written = rankings.flatMap((ranking) => ranking.written).slice(0, 1)
  const cited = written.map(({ passage, start, end }) => quoteOf(passage, start, end))
  // Where the best quote is in doubt, the next ones are mostly about something else.
  if (cited.length === 0 && coverage !== 'missing')
    cited.push(...citedFrom(matches).slice(0, coverage === 'covered' ? undefined : 1))
  const quotes = [...cited, ...relatedTo(matches, cited)].map((one) =>
    toLead(one, cited.includes(one)),
  )
  return {
    coverage,
    quotes,
    draft: quotes
      .filter(({ inDraft }) => inDraft)
      .map(({ quote, table }) => (table ? tableAsText(table) : quote))
      .join('\n\n'),
  }
}

function coverageOf(rankings: Ranking<Passage>[]): Coverage {
  const sure = rankings.filter(({ verdict }) => verdict === 'confident').length
  if (2 * sure > rankings.length || rankings.some(({ written }) => written.length > 0))
    return 'covered'
  const scores = rankings.flatMap(({ matches: [best] }) =>
    best?.signs.meaning === undefined ? [] : best.score,
  )
  // Words alone miss too much to call a subject missing when something on it was found.
  if (scores.length === 0)
    return rankings.some(({ verdict }) => verdict !== 'off_subject') ? 'uncertain' : 'missing'
  const margin = scores.reduce((sum, one) => sum + one) / scores.length - WEIGHTS.meaning.minScore
  if (margin >= MARGINS.covered) return 'covered'
  return margin >= MARGINS.uncertain || sure > 0 ? 'uncertain' : 'missing'
}

function pooled(rankings: Ranking<Passage>[]): Match<Passage>[] {
  const all: Match<Passage>[] = []
  for (const match of rankings.flatMap(({ matches }) => matches)) {
    const { passage, excerpt, share, isNear } = match
    const known = all.find(
      (one) =>
        one.passage === passage &&
        one.excerpt.start === excerpt.start &&
        one.excerpt.end === excerpt.end,
    )
    if (known) Object.assign(known, { share: known.share + share, isNear: known.isNear || isNear })
    else all.push({ ...match })
  }
  return all.sort((a, b) => b.share - a.share)
}

function toLead({ passage, text }: Quote, inDraft: boolean): Lead {
  const { id: documentId, title, visibility } = passage.document
  const { url } = passage
  return { documentId, title, url, visibility, quote: text, inDraft, ...layoutOf(passage, text) }
}
