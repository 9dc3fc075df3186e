import { relatedTo } from '../chat/quotes.js'
import { isEntry } from '../documents/answers/entry.js'
import type { StoredDocument } from '../documents/document.js'
import type { ReadableDocuments } from '../documents/readable.js'
import type { Row } from './rows.js'
import { inContext, type SourceInContext } from './sources.js'

/** What may help a reviewer with a row. */
export interface Leads {
  entries: StoredDocument[]
  /** Only where there is no written answer. */
  passages: SourceInContext[]
  /** All that the two show words of. */
  documents: StoredDocument[]
}

const MAX_PASSAGES = 3
const MAX_QUERY_LENGTH = 4000

export async function leadsFor(row: Row, readable: ReadableDocuments): Promise<Leads> {
  const text = row.question.slice(0, MAX_QUERY_LENGTH)
  const { same, near } = await readable.entriesFor(text)
  const entries = [...(same ? [same] : []), ...near].filter(({ id }) => id !== row.entryId)
  const hasAnswer = row.reply.own !== undefined && (row.origin !== 'person' || row.cited.length > 0)
  const ranking = hasAnswer
    ? null
    : await readable.rank({ text }, ({ document }) => !isEntry(document))
  const quotes = relatedTo(ranking?.matches ?? [], [])
    .filter(
      (one) => !row.cited.some(({ quote }) => one.text.includes(quote) || quote.includes(one.text)),
    )
    .slice(0, MAX_PASSAGES)
  return {
    entries,
    passages: quotes.map(({ passage, text: quote }) => inContext(passage.document, quote)),
    documents: [...new Set([...entries, ...quotes.map(({ passage }) => passage.document)])],
  }
}
