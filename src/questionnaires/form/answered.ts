import type { NamedFile } from '../../documents/controller.js'
import type { Verdict } from '../../documents/document.js'
import { openWorkbook } from '../formats/open.js'
import { describeUnused, questionsFound } from './findings.js'
import { assertSize, type FormOptions } from './form.js'
import { withoutMarkers } from './our-columns.js'
import { isAnswered, type Slot } from './slots.js'
import { ourCells, placeOf, type Table, findTables } from './tables.js'
import { meaningOf, verdictIn } from './verdicts.js'

export interface AnsweredRow {
  place: string
  question: string
  answer: string
  verdict: Verdict | null
}

type Found = Pick<AnsweredRow, 'answer' | 'verdict'>

const SENTENCES: Record<Verdict, string> = {
  yes: 'Yes.',
  no: 'No.',
  not_applicable: 'Not applicable.',
}

/** The rows of a past questionnaire, or of a sheet of questions and answers, that have an answer. */
export async function readAnswered(
  file: NamedFile,
  options: FormOptions,
): Promise<{ rows: AnsweredRow[]; findings: string[] }> {
  assertSize(file.bytes.length)
  const { sheets } = await openWorkbook(file, options.encoding)
  const tables = findTables(sheets, options)
  const read = tables.map((table) => {
    const rows = table.rows.flatMap(([row, question]): AnsweredRow[] => {
      const found = answerIn(table, row)
      return found.answer
        ? [{ place: placeOf(table, row), question: question.trim(), ...found }]
        : []
    })
    const { name } = table.sheet
    return {
      rows,
      finding: `${name && `${name}: `}${questionsFound(table)} ${rows.length} with an answer.`,
    }
  })
  return {
    rows: read.flatMap(({ rows }) => rows),
    findings: [...read.map(({ finding }) => finding), ...describeUnused(sheets, tables)],
  }
}

function answerIn(table: Table, row: number): Found {
  const { sheet, index, headerRow } = table
  const slots = table.slots.get(row) ?? []
  if (isAnswered(slots)) return fromSlots(slots.filter(({ typed }) => typed))
  const [ours = '', , , mark = ''] = ourCells(table, row)
  if (table.ours) return fromText(/^(check|yes)/i.test(mark) ? '' : withoutMarkers(ours))
  // A list of pairs needs no headings.
  const isPair =
    slots.length === 0 &&
    /^a?$/i.test(
      sheet.rows
        .get(headerRow)
        ?.get(index + 1)
        ?.trim() ?? '',
    )
  const cells = sheet.rows.get(row)
  return fromText(isPair && !cells?.has(index + 2) ? (cells?.get(index + 1)?.trim() ?? '') : '')
}

function fromText(text: string): Found {
  const verdict = verdictIn(text)
  return { answer: verdict && meaningOf(text) ? SENTENCES[verdict] : text, verdict }
}

function fromSlots(slots: Slot[]): Found {
  const ticks = slots.filter(({ role, typed }) => role === 'tick' && !/^[-–]$/.test(typed))
  const [answers = [], verdicts = [], details = []] = ['answer', 'verdict', 'detail'].map(
    (wanted) =>
      slots.flatMap(({ role, typed, boxes }) =>
        role !== wanted ? [] : boxes ? typed.split('\n') : typed,
      ),
  )
  // Two ticks are no verdict.
  const ticked = ticks.length === 1 ? ticks.map(({ heading }) => heading) : []
  const [lead = '', ...rest] = [
    ...ticked,
    ...verdicts.filter((one, at) => at === 0 || !meaningOf(one)),
    ...answers,
    ...details,
  ]
  const { answer: opening, verdict } = fromText(lead)
  const text = rest.join('\n')
  if (!text) return { answer: opening, verdict }
  // An Answer column beside the verdict has the whole answer, and so have details that repeat it.
  const isWhole =
    verdict !== null &&
    meaningOf(lead) &&
    (verdictIn(text) === verdict || (answers.length > 0 && answers[0] !== lead))
  if (isWhole || text.startsWith(`${lead}.`)) return { answer: text, verdict }
  return { answer: `${opening}${/[.!?:。]$/.test(opening) ? '' : '.'} ${text}`, verdict }
}
