import type { QuestionnaireAnswer } from '../core/database/generated/client.js'
import type { StoredDocument, Verdict } from '../documents/document.js'
import type { Drafted, Origin } from './drafter.js'
import { blank, modelAnswerOf, WITHHELD } from './replies.js'
import { quotesIn, type Reader, readableSources, type Source, toSource } from './sources.js'
import type { Details, StoredQuestion } from './stored.js'

/** As a filter, `open` is every row that is not approved. As a status, it is one that nothing has tried. */
export const ROW_STATUSES = ['open', 'drafted', 'library', 'needs_person', 'approved'] as const
export type RowStatus = (typeof ROW_STATUSES)[number]

/** A stored answer, as far as one reader may know it. */
export interface Answer extends Drafted {
  /** Those that it drew on, as they are now. */
  documents: StoredDocument[]
  isWithheld: boolean
}

export interface Row extends Answer {
  /** From 1, in the form's order. */
  number: number
  place: string
  question: string
  status: RowStatus
  /** 0 until something is stored. */
  version: number
  stored?: QuestionnaireAnswer
}

export type Counts = Record<RowStatus, number> & {
  /** Those that a clean copy would hold although nobody has approved them here or in the library. */
  unreviewed: number
  withheld: number
}

const NOTHING = { origin: null, cited: [], drawnOn: [], documents: [] }
const ORIGINS_OF_MARKS: Record<string, Origin | undefined> = { No: 'model', Check: 'quote' }

/** The one way from a stored answer to a page, GraphQL or a file. */
export function readAnswer(reader: Reader, stored: QuestionnaireAnswer): Answer {
  const documents = readableSources(reader, stored)
  if (!documents) return { ...NOTHING, reply: WITHHELD, isWithheld: true }
  const { answer, source, quote, mark } = stored
  const { own, ...details } = (stored.details as Details | null) ?? detailsFromCells(reader, stored)
  return {
    ...details,
    reply: { answer, source, quote, mark, own },
    drawnOn: (stored.drawnOn as Source[] | null) ?? documents.map(toSource),
    documents,
    isWithheld: false,
  }
}

/** 0.1.0 stored only the four cells. */
function detailsFromCells({ readable }: Reader, stored: QuestionnaireAnswer): Details {
  const origin = ORIGINS_OF_MARKS[stored.mark] ?? null
  const own = origin === 'model' ? modelAnswerOf(stored.answer) : undefined
  return { origin, own, cited: quotesIn(stored, readable) }
}

export function readRow(
  reader: Reader,
  { place, text }: StoredQuestion,
  number: number,
  stored?: QuestionnaireAnswer,
): Row {
  const known = { number, place, question: text, version: stored?.version ?? 0, stored }
  if (!stored) return { ...known, ...NOTHING, reply: blank(''), isWithheld: false, status: 'open' }
  const answer = readAnswer(reader, stored)
  const unapproved =
    answer.origin === 'library' ? 'library' : answer.origin ? 'drafted' : 'needs_person'
  return { ...known, ...answer, status: stored.approved ? 'approved' : unapproved }
}

/** What a reviewer starts from. Of bare quotes, that is the best one. */
export function textOf({ reply, cited }: Answer): { text: string; verdict: Verdict | null } {
  return reply.own ?? { text: cited[0]?.quote ?? reply.answer, verdict: null }
}

export function passes({ status }: Pick<Row, 'status'>, filter?: RowStatus | null): boolean {
  return !filter || (filter === 'open' ? status !== 'approved' : status === filter)
}

export function countsOf(rows: Row[]): Counts {
  const count = (test: (row: Row) => boolean): number => rows.filter(test).length
  const byStatus = ROW_STATUSES.map((status) => [status, count((row) => passes(row, status))])
  return {
    ...(Object.fromEntries(byStatus) as Record<RowStatus, number>),
    unreviewed: count(
      ({ status, reply }) =>
        reply.own !== undefined &&
        (status === 'drafted' || (status === 'library' && reply.mark !== 'No')),
    ),
    withheld: count(({ isWithheld }) => isWithheld),
  }
}
