import type { Passage } from '../../documents/document.js'
import { layoutOf } from '../../documents/quote-layout.js'
import type { ReadableDocuments } from '../../documents/readable.js'
import { fieldsOf, RECORD_KIND_NAMES } from '../../documents/records/kinds.js'
import type { Ranking } from '../../search/search.js'
import type { AnswerPart, AnswerRequest } from '../answerer.js'
import { suggestionsOf } from '../approved.js'
import { queryOf } from '../conversation.js'
import { asShown, citedFrom, MAX_CITED, type Quote, quoteOf, relatedTo } from '../quotes.js'

const LEAD_IN = 'These quotes from the documents best match your question:'
// Each stands on its own, since a client may show nothing but the text.
const REFUSALS = {
  unsure: 'I could not find a clear answer to that in the documents.',
  off_subject: 'I found nothing in the documents to quote on that. Try asking in other words.',
}
const MAX_LISTED_RECORDS = 30

/** Answers with the documents' own sentences. Needs no language model, and so can make nothing up. */
export async function* answerWithQuotes(request: AnswerRequest): AsyncGenerator<AnswerPart> {
  const { readable, retrieved } = request
  // The answer to a question that only looks like this one would pass for an answer to this.
  const contrary = request.entries?.contrary ?? []
  const ranking = await readable.rank(
    queryOf(request),
    ({ document }) => !contrary.includes(document),
  )
  const records = ranking.written.length > 0 ? [] : recordsAskedFor(readable, ranking)
  const listed = records.slice(0, MAX_LISTED_RECORDS).map((passage) => quoteOf(passage))
  // The records may be only part of a list that a policy has too.
  const matches = ranking.matches.filter(({ passage }) => !records.includes(passage))
  const cited = [...listed, ...quotesFor({ ...ranking, matches })]
  const suggested = suggestionsOf(request).filter(
    ({ passage }) => !cited.some((one) => one.passage === passage),
  )
  const related = [
    ...suggested,
    ...(ranking.verdict === 'off_subject' ? [] : relatedTo(matches, cited)),
  ]
  retrieved([...cited, ...related].map(({ passage }) => passage))

  yield { type: 'kind', kind: 'quotes' }
  yield { type: 'related', quotes: related }
  if (cited.length === 0) {
    yield { type: 'text', text: REFUSALS[related.length > 0 ? 'unsure' : 'off_subject'] }
    yield { type: 'refuse' }
    return
  }

  yield { type: 'text', text: LEAD_IN }
  for (const quote of cited) {
    const { passage, text, isCut } = quote
    const { page, table } = layoutOf(passage, text)
    yield {
      type: 'text',
      text: `\n\n${sourceOf(passage, page)}${asShown({ quote: text, table }, isCut)} `,
    }
    yield { type: 'cite', passage, quote: text }
    if (quote === listed.at(-1) && records.length > listed.length)
      yield { type: 'text', text: `\n\nThere are ${records.length - listed.length} more.` }
  }
}

function quotesFor({ written, verdict, matches }: Ranking<Passage>): Quote[] {
  if (written.length === 0) return verdict === 'confident' ? citedFrom(matches) : []
  const quotes = written.map(({ passage, start, end }) => quoteOf(passage, start, end))
  return [...new Map(quotes.map((quote) => [quote.text, quote])).values()].slice(0, MAX_CITED)
}

/** "Who are your subprocessors?" asks for all of them, and three would pass for the whole list. */
function recordsAskedFor(readable: ReadableDocuments, { terms }: Ranking<Passage>): Passage[] {
  const filler = readable.termSetOf('list use hold work with current have')
  const asked = terms.filter(({ term, fromContext }) => !fromContext && !filler.has(term))
  const kind = RECORD_KIND_NAMES.find((name) => {
    const label = readable.termSetOf(fieldsOf(name)[0]?.[1].label ?? '')
    const covered = asked.every(({ term, concepts }) =>
      [term, ...concepts].some((one) => label.has(one)),
    )
    return (
      name !== 'faq' &&
      covered &&
      asked.length >= [...label].filter((term) => !term.startsWith('#')).length
    )
  })
  return kind ? readable.records(kind).flatMap(({ passages }) => passages) : []
}

function sourceOf({ document, headings }: Passage, page?: number): string {
  // Such a record's text names it already.
  if (document.record && document.record.kind !== 'faq') return ''
  const section = headings.at(-1)?.replace(/[:.]$/, '') ?? document.title
  const sameAsTitle = section.toLowerCase() === document.title.toLowerCase()
  const place = sameAsTitle ? document.title : `${document.title} › ${section}`
  return `${place}${page ? `, page ${page}` : ''}: `
}
