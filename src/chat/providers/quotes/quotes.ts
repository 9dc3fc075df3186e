import { CELL_SEPARATOR, type Passage } from '../../../documents/document.js'
import type { ReadableDocuments } from '../../../documents/readable.js'
import { fieldsOf, RECORD_KIND_NAMES } from '../../../documents/records/kinds.js'
import type { Ranking } from '../../../search/words/rank.js'
import type { AnswerPart, AnswerRequest } from '../../answerer.js'
import { queryOf } from '../../conversation.js'
import type { Excerpt } from './excerpts.js'
import { readQuestion, subjectsOf } from './expected-answer.js'
import { selectExcerpts } from './selection.js'

const LEAD_IN = 'These quotes from the documents best match your question:'
const PASSAGES_TO_READ = 20
const MAX_LISTED_RECORDS = 30

/** Answers with the documents' own sentences. Needs no model, and so can make nothing up. */
export function* answerWithQuotes(request: AnswerRequest): Generator<AnswerPart> {
  const { readable, retrieved } = request
  const { subject, kind } = readQuestion(request.question)
  const { context = '' } = queryOf(request)
  const ranking = readable.rank({ text: subject, context: subjectsOf(context) }, PASSAGES_TO_READ)

  const records = recordsAskedFor(readable, ranking)
  // The records may be only part of a list that a policy has too.
  const hits = ranking.hits.filter(
    ({ passage }) => records.length === 0 || !passage.document.record,
  )
  const excerpts = selectExcerpts({ ...ranking, hits }, kind)
  yield { type: 'kind', kind: 'quotes' }
  retrieved([...records, ...excerpts.map(({ passage }) => passage)])
  if (records.length + excerpts.length === 0) {
    yield {
      type: 'text',
      text: 'I found nothing in the documents to quote on that. Try asking in other words.',
    }
    yield { type: 'refuse' }
    return
  }

  yield { type: 'text', text: LEAD_IN }
  for (const passage of records.slice(0, MAX_LISTED_RECORDS)) {
    yield { type: 'text', text: `\n\n“${passage.text}” ` }
    yield { type: 'cite', passage, quote: passage.text }
  }
  if (records.length > MAX_LISTED_RECORDS)
    yield { type: 'text', text: `\n\nThere are ${records.length - MAX_LISTED_RECORDS} more.` }
  for (const excerpt of excerpts) {
    const { passage, quote, isCut } = excerpt
    // A document's own footnote numbers would pass for our markers.
    const shown = quote.replace(/\[(\d{1,3})\]/g, '($1)')
    yield {
      type: 'text',
      text: `\n\n${sourceOf(excerpt)}“${shown}”${isCut ? ' (the list goes on)' : ''} `,
    }
    yield { type: 'cite', passage, quote }
  }
}

/** "Who are your subprocessors?" asks for all of them, and three would pass for the whole list. */
function recordsAskedFor(
  readable: ReadableDocuments,
  { terms, readTerms }: Ranking<Passage>,
): Passage[] {
  const filler = readTerms('list use hold work with current have')
  const asked = terms.filter(({ term, fromContext }) => !fromContext && !filler.has(term))
  const kind = RECORD_KIND_NAMES.find((name) => {
    const label = readTerms(fieldsOf(name)[0]?.[1].label ?? '')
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

/** A bare table row means little, so its columns are named too. */
function sourceOf({ passage: { document, headings }, columns }: Excerpt): string {
  // Such a record's text names it already.
  if (document.record && document.record.kind !== 'faq') return ''
  const section = headings.at(-1)?.replace(/[:.]$/, '') ?? document.title
  const sameAsTitle = section.toLowerCase() === document.title.toLowerCase()
  const place = sameAsTitle ? document.title : `${document.title} › ${section}`
  const shortened = columns.map((name) => name.replace(/^(.{20,40}) .{10,}$/, '$1…'))
  return columns.length > 0 ? `${place} (${shortened.join(CELL_SEPARATOR)}): ` : `${place}: `
}
