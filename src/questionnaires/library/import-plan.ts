import { AnteroomError } from '../../core/errors.js'
import { type AnswerInput, readAnswerInput } from '../../documents/answers/input.js'
import type { ApprovedAnswer } from '../../documents/answers/library.js'
import { narrowest } from '../../documents/answers/sources.js'
import type { Audience, Verdict, Visibility } from '../../documents/document.js'
import type { ReadableDocuments } from '../../documents/readable.js'
import { exactKey } from '../../search/questions/exact.js'
import type { FileRow } from './export-format.js'

export const OUTCOMES = ['new', 'replaces', 'unchanged', 'duplicate', 'bad'] as const
export type Outcome = (typeof OUTCOMES)[number]

export interface ImportRow {
  /** Its place among the rows that were read, counted from 1. */
  number: number
  place: string
  question: string
  answer: string
  verdict: Verdict | null
  visibility: Visibility
  outcome: Outcome
  /** For people: why it is not imported, or what else to know. */
  note: string | null
  /** The entry that it replaces, that says the same, or that stays beside it. */
  entry: ApprovedAnswer | null
  /** Only for a row that can be saved. */
  input?: AnswerInput
}

const readersOf = ({ visibility, groups }: Audience): string =>
  [visibility, ...(visibility === 'restricted' ? groups : [])].join()

/** Returns a function that says, for one row after another, what importing it would do. */
export function createPlanner(
  library: ApprovedAnswer[],
  readable: ReadableDocuments,
  chosen: Audience,
): (row: FileRow, number: number) => ImportRow {
  const byId = new Map(library.map((one) => [one.id, one]))
  const byQuestion = new Map<string, ApprovedAnswer[]>()
  for (const one of library) {
    const key = exactKey(one.question)
    if (!byQuestion.get(key)?.push(one)) byQuestion.set(key, [one])
  }
  const earlierRows = new Map<string, ImportRow>()

  return (row, number) => {
    const { place, question, answer, verdict, wordings, topic, origin } = row
    const original = byId.get(origin?.id ?? '')
    const found = (row.sources ?? []).flatMap((source) => {
      const document = readable.find(source.documentId)
      const stands = document?.passages.some(({ text }) => text.includes(source.quote))
      return document && stands && source.quote.trim() ? [{ source, document }] : []
    })
    const limits = [origin?.audience, original?.audience, ...found.map(({ document }) => document)]
    const audience = narrowest([chosen, ...limits.filter((limit) => limit !== undefined)])
    const { visibility, groups } = audience
    const planned = (outcome: Outcome, note: string | null, entry?: ApprovedAnswer): ImportRow => ({
      number,
      place,
      question,
      answer,
      verdict,
      visibility,
      outcome,
      note,
      entry: entry ?? null,
    })

    const sources = found.map(({ source }) => source)
    const input =
      row.problem ??
      checked({ question, answer, verdict, wordings, topic, sources, visibility, groups })
    if (typeof input === 'string') return planned('bad', input)

    const key = exactKey(input.question ?? '')
    const namesakes = byQuestion.get(key) ?? []
    const forSameReaders = namesakes.filter(
      (one) => readersOf(one.audience) === readersOf(audience),
    )
    const same = [...namesakes.filter((one) => one === original), ...forSameReaders].find((entry) =>
      saysTheSame(entry, input),
    )
    if (same) return { ...planned('unchanged', null, same), visibility: same.audience.visibility }

    const slot = `${key}\n${readersOf(audience)}`
    const earlier = earlierRows.get(slot)
    if (earlier) {
      const how = earlier.answer === answer ? 'and answer' : 'with another answer'
      return planned('duplicate', `${earlier.place} has the same question ${how}.`)
    }

    // Of several, the library replaces the earliest approved.
    const replaced = forSameReaders.findLast((entry) => !entry.inFile)
    const lost = (row.sources?.length ?? 0) - found.length
    const note =
      lost > 0 ? `${lost} of its sources are not in the documents, and are left off.` : null
    const result = {
      ...planned(replaced ? 'replaces' : 'new', note, replaced ?? namesakes[0]),
      input: { ...input, keepFromModels: !audience.sendToModel },
    }
    earlierRows.set(slot, result)
    return result
  }
}

/** The input as it would be saved, or why it would not be. */
function checked(input: AnswerInput): AnswerInput | string {
  try {
    return readAnswerInput(input)
  } catch (error) {
    if (error instanceof AnteroomError) return error.message
    throw error
  }
}

function saysTheSame(entry: ApprovedAnswer, { answer, verdict, wordings }: AnswerInput): boolean {
  return (
    entry.answer.trim() === answer &&
    entry.verdict === verdict &&
    (wordings ?? []).every((one) => one === entry.question || entry.wordings.includes(one))
  )
}
