import { AnteroomError } from '../core/errors.js'
import { isEntry } from '../documents/answers/entry.js'
import { LIMITS } from '../documents/answers/input.js'
import { sourcesOf } from '../documents/answers/sources.js'
import type { StoredDocument, Verdict } from '../documents/document.js'
import type { ReadableDocuments } from '../documents/readable.js'
import type { Drafted } from './drafter.js'
import { leadsFor } from './leads.js'
import { approvedAnswerOf, blank, type OwnAnswer, sourceCells, toCell } from './replies.js'
import { type Row, textOf } from './rows.js'
import { type Cited, inContext, type Source, type SourceInContext, toSource } from './sources.js'

/** What is omitted stays as it is. */
export interface RowChange {
  /** Empty, and without a verdict, it clears the row. */
  answer?: string | null
  verdict?: Verdict | null
  sources?: Cited[] | null
  /** An entry of the library to take over, in place of those three. */
  entryId?: string | null
  approve?: boolean | null
}

const VERDICT_WORDS = { yes: 'Yes.', no: 'No.', not_applicable: 'Not applicable.' }

const invalid = (message: string): AnteroomError => new AnteroomError('invalid_input', message)

/** Those of the quotes that their documents still have. */
export function standing(cited: Cited[], readable: ReadableDocuments): SourceInContext[] {
  return cited.flatMap(({ documentId, quote }) => {
    const document = readable.find(documentId)
    const source = document && quote.trim() && inContext(document, quote)
    return source && !source.isGone ? source : []
  })
}

/** The row's answer after a person's change. `offered` holds what this run may draw on. */
export async function changed(
  row: Row,
  change: RowChange,
  { readable, offered }: { readable: ReadableDocuments; offered: ReadableDocuments },
): Promise<Drafted> {
  const mark = change.approve ? 'No' : 'Check: a person wrote this, and has not approved it'
  if (change.entryId != null) {
    const entry = offered.find(change.entryId)
    if (!entry || !isEntry(entry))
      throw new AnteroomError('not_found', 'The library has no such entry for this questionnaire.')
    return taken(entry, offered)
  }

  const before = textOf(row)
  const own = readOwn(change, before)
  if (!own) {
    if (change.approve) throw invalid('Write an answer before you approve it.')
    return { reply: blank('Yes'), origin: null, cited: [], drawnOn: [] }
  }
  const sources = readSources(row, change.sources, readable, offered)
  const isEdited = own.text !== toCell(before.text) || own.verdict !== before.verdict
  const isSame =
    !isEdited &&
    row.origin !== null &&
    sources.length === row.cited.length &&
    sources.every(({ quote }) => row.cited.some((one) => one.quote === quote))
  // A person, too, may put in their own words what they were shown and do not cite.
  const shown = own.text === toCell(before.text) ? [] : (await leadsFor(row, offered)).documents
  const added = [
    ...sources.flatMap(({ documentId }) => readable.find(documentId) ?? []),
    ...shown.filter(({ visibility }) => visibility !== 'public'),
  ]
  if (isSame && !change.approve) return draftOf(row)
  return {
    reply: {
      ...(isSame && row.origin === 'library' ? row.reply : sourceCells(sources)),
      answer: own.text,
      own,
      mark,
    },
    origin: isSame ? row.origin : 'person',
    entryId: row.entryId,
    cited: sources.map(({ documentId, quote }) => ({ documentId, quote })),
    // A source that is taken off has still been drawn on.
    drawnOn: distinct([...row.drawnOn, ...added.map(toSource)]),
  }
}

function draftOf({ reply, origin, cited, drawnOn, entryId }: Row): Drafted {
  return { reply, origin, cited, drawnOn, entryId }
}

function taken(entry: StoredDocument, offered: ReadableDocuments): Drafted {
  const own = approvedAnswerOf(entry)
  const sources = standing(sourcesOf(entry), offered)
  const documents = sources.flatMap(({ documentId }) => offered.find(documentId) ?? [])
  const itself = inContext(entry, entry.passages[0]?.text ?? '')
  return {
    reply: { ...sourceCells([itself, ...sources]), answer: own.text, own, mark: 'No' },
    origin: 'library',
    entryId: entry.id,
    cited: sources.map(({ documentId, quote }) => ({ documentId, quote })),
    drawnOn: distinct([entry, ...documents].map(toSource)),
  }
}

function readOwn({ answer, verdict: given }: RowChange, before: OwnAnswer): OwnAnswer | null {
  const written = (answer ?? before.text).replace(/\r\n?/g, '\n')
  if (written.length > LIMITS.answer) throw invalid('An answer can have at most 10,000 characters.')
  const text = toCell(written)
  const verdict = given === undefined ? (text ? before.verdict : null) : given
  if (text) return { text, verdict }
  return verdict && { text: VERDICT_WORDS[verdict], verdict }
}

function readSources(
  row: Row,
  given: Cited[] | null | undefined,
  readable: ReadableDocuments,
  offered: ReadableDocuments,
): SourceInContext[] {
  if (!given) return standing(row.cited, readable)
  const wanted = distinct(given.map(({ documentId, quote }) => ({ documentId, quote })))
  if (wanted.length > Math.max(LIMITS.sources, row.cited.length))
    throw invalid(`An answer can have at most ${LIMITS.sources} sources.`)
  return wanted.map((one) => {
    const isKept = row.cited.some(({ documentId }) => documentId === one.documentId)
    const [source] = standing([one], isKept ? readable : offered)
    if (source) return source
    throw invalid(
      `The quote “${one.quote.slice(0, 60)}” is not in a document that this questionnaire may draw on.`,
    )
  })
}

function distinct<T extends Source | Cited>(items: T[]): T[] {
  // PostgreSQL gives an object's keys back in an order of its own.
  const keyOf = (item: T): string => JSON.stringify(item, Object.keys(item).sort())
  return [...new Map(items.map((item) => [keyOf(item), item])).values()]
}
