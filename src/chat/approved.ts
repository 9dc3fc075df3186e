import { answerOf } from '../documents/answers/entry.js'
import { locateSource, sourcesOf } from '../documents/answers/sources.js'
import type { StoredDocument } from '../documents/document.js'
import { exactKey } from '../search/questions/exact.js'
import type { Answerer, AnswerPart, AnswerRequest } from './answerer.js'
import { queryOf } from './conversation.js'
import { type Quote, quoteOf, withoutFootnoteMarks } from './quotes.js'

/** Looks in the answer library first. Only a question that is not there goes on, with what is near it. */
export function withApprovedAnswers(answerer: Answerer): Answerer {
  return async (request) => {
    const { same, near, contrary } = await request.readable.entriesFor(request.question)
    if (same && standsAlone(request, same)) return approved(request, same)
    return answerer({ ...request, entries: { near: same ? [same, ...near] : near, contrary } })
  }
}

/** "Is it encrypted?" asks about whatever came before, unless it is an entry's very question. */
function standsAlone(request: AnswerRequest, { title }: StoredDocument): boolean {
  return !queryOf(request).context || exactKey(request.question) === exactKey(title)
}

function* approved(
  { readable, retrieved }: AnswerRequest,
  entry: StoredDocument,
): Generator<AnswerPart> {
  const sources = sourcesOf(entry).flatMap((source) => {
    const { passage } = locateSource(source, (id) => readable.find(id))
    return passage ? { passage, quote: source.quote } : []
  })
  const own = entry.passages.slice(0, 1).map((passage) => ({ passage, quote: passage.text }))
  const cited = [...own, ...sources]
  retrieved(cited.map(({ passage }) => passage))
  yield { type: 'approved', entry }
  yield { type: 'text', text: `${withoutFootnoteMarks(answerOf(entry))} ` }
  for (const one of cited) yield { type: 'cite', ...one }
}

/** The entries that are near the question, to offer before any other quote. */
export function suggestionsOf({ entries }: AnswerRequest): Quote[] {
  return (entries?.near ?? []).flatMap(({ passages: [first] }) => (first ? quoteOf(first) : []))
}
