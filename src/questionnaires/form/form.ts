import { AnteroomError } from '../../core/errors.js'
import type { NamedFile } from '../../documents/controller.js'
import { openWorkbook } from '../formats/open.js'
import type { Workbook } from '../formats/workbook.js'
import type { Reply } from '../replies.js'
import { cleanCopy, workingCopy } from './cell-changes.js'
import type { ColumnChoice } from './columns.js'
import { describe, describeLeftBehind, describeUnused } from './findings.js'
import { findOurColumns } from './our-columns.js'
import { isAnswered } from './slots.js'
import { findAgain, findTables, ourCells, placeOf, type Table } from './tables.js'

export interface FormOptions extends ColumnChoice {
  /** Of a CSV file whose encoding cannot be told. */
  encoding?: string | null
}

export interface Question {
  /** Its sheet, row and column. */
  place: string
  text: string
  /** Whether an earlier run, or a person, has filled in the form's own cells or any of our columns. */
  isDone: boolean
}

/** A questionnaire, whatever its format. */
export interface QuestionnaireForm {
  questions: Question[]
  /** For people: where the questions were found, where answers go, and what was passed over. */
  findings: string[]
  /** Null unless it has our columns. Then, for people, the answers in them that a clean copy lacks. */
  lostInCleaning(): string[] | null
  /** The file with these replies, by place. A clean one is the copy to send, without our columns. */
  fill(replies: Map<string, Reply>, options?: { clean?: boolean }): Promise<Buffer>
  /** The same form in an earlier output. Null if that does not have the same questions in the same cells. */
  continueIn(bytes: Uint8Array): Promise<QuestionnaireForm | null>
}

const MAX_BYTES = 10 * 1024 * 1024

export function assertSize(bytes: number): void {
  if (bytes > MAX_BYTES)
    throw new AnteroomError('payload_too_large', 'A questionnaire can have at most 10 MB.')
}

export async function openForm(file: NamedFile, options: FormOptions): Promise<QuestionnaireForm> {
  assertSize(file.bytes.length)
  const workbook = await openWorkbook(file, options.encoding)
  return formOf(file.name, workbook, findTables(workbook.sheets, options))
}

function formOf(name: string, workbook: Workbook, tables: Table[]): QuestionnaireForm {
  const { sheets } = workbook
  const hasMarks = (table: Table): boolean =>
    table.rows.some(([row]) => ourCells(table, row).slice(1).some(Boolean))
  return {
    questions: tables.flatMap((table) =>
      table.rows.map(([row, text]) => ({
        place: placeOf(table, row),
        text: text.trim(),
        isDone: isAnswered(table.slots.get(row) ?? []) || ourCells(table, row).some(Boolean),
      })),
    ),
    findings: [...tables.map(describe), ...describeUnused(sheets, tables)],
    lostInCleaning: () =>
      tables.some(hasMarks) || sheets.some(findOurColumns)
        ? tables.flatMap(describeLeftBehind)
        : null,
    fill: (replies, { clean } = {}) =>
      workbook.write(
        clean
          ? cleanCopy(sheets, tables, replies)
          : tables.map((table) => workingCopy(table, replies)),
      ),

    async continueIn(bytes) {
      const earlier = await openWorkbook({ name, bytes })
      const moved = tables.flatMap((table) => findAgain(table, earlier.sheets) ?? [])
      return moved.length === tables.length ? formOf(name, earlier, moved) : null
    },
  }
}
