import { extname } from 'node:path'
import { AnteroomError } from '../core/errors.js'
import type { NamedFile } from '../documents/controller.js'
import { UnreadableFile } from '../documents/document.js'
import { MAX_COLUMNS } from '../documents/sheets/sheet.js'
import { type Column, type ColumnChoice, findQuestionColumns } from './columns.js'
import type { Addition, Workbook } from './formats/workbook.js'
import type { Reply } from './replies.js'
import { withoutSections } from './sections.js'

export interface FormOptions extends ColumnChoice {
  /** Of a CSV file whose encoding cannot be told. */
  encoding?: string | null
}

export interface Question {
  /** Its sheet, row and column. */
  place: string
  text: string
  /** Whether an earlier run, or a person, has filled in any of our columns. */
  isDone: boolean
}

/** A questionnaire, whatever its format. */
export interface QuestionnaireForm {
  questions: Question[]
  /** For people: where the questions were found, and what was passed over. */
  findings: string[]
  /** The file with these replies, by place. */
  fill(replies: Map<string, Reply>, options?: { clean?: boolean }): Promise<Buffer>
  /** The same form in an earlier output. Null if that does not have the same questions in the same cells. */
  continueIn(bytes: Uint8Array): Promise<QuestionnaireForm | null>
}

interface Table extends Column {
  rows: [row: number, text: string][]
  /** Where our columns start. */
  firstColumn: number
}

const MAX_BYTES = 10 * 1024 * 1024
const MAX_QUESTIONS = 2000
const MAX_NAMED_ROWS = 50
const HEADINGS = ['Answer', 'Source', 'Quote', 'Needs a person']

export function assertSize(bytes: number): void {
  if (bytes > MAX_BYTES)
    throw new AnteroomError('payload_too_large', 'A questionnaire can have at most 10 MB.')
}

export async function openForm(file: NamedFile, options: FormOptions): Promise<QuestionnaireForm> {
  assertSize(file.bytes.length)
  const workbook = await openWorkbook(file, options)
  const columns = findQuestionColumns(workbook.sheets, options).map((column) => ({
    ...column,
    rows: withoutSections(column),
  }))
  const count = columns.reduce((sum, { rows }) => sum + rows.length, 0)
  if (count === 0) throw new AnteroomError('invalid_input', 'The file has no questions.')
  if (count > MAX_QUESTIONS)
    throw new AnteroomError(
      'payload_too_large',
      `A questionnaire can have at most 2,000 questions, and this has ${count}.`,
    )

  const tables = columns.map((column) => ({ ...column, firstColumn: findOurColumns(column) }))
  return formOf(workbook, tables, (bytes) => openWorkbook({ name: file.name, bytes }, {}))
}

function formOf(
  workbook: Workbook,
  tables: Table[],
  reopen: (bytes: Uint8Array) => Promise<Workbook>,
): QuestionnaireForm {
  const unused = workbook.sheets.filter((sheet) => !tables.some((table) => table.sheet === sheet))
  return {
    questions: tables.flatMap((table) =>
      table.rows.map(([row, text]) => ({
        place: placeOf(table, row),
        text: text.trim(),
        isDone: HEADINGS.some((_heading, at) =>
          table.sheet.rows.get(row)?.has(table.firstColumn + at),
        ),
      })),
    ),
    findings: [
      ...tables.map(describe),
      ...unused.map(
        ({ name }) =>
          `${name}: left as it is. If it has questions, name the sheet and their column.`,
      ),
    ],
    fill: (replies) => workbook.write(tables.map((table) => additionTo(table, replies))),

    async continueIn(bytes) {
      const earlier = await reopen(bytes)
      const moved = tables.flatMap((table) => {
        const sheet = earlier.sheets.find(({ name }) => name === table.sheet.name)
        return sheet &&
          table.rows.every(([row, text]) => sheet.rows.get(row)?.get(table.index) === text)
          ? [{ ...table, sheet }]
          : []
      })
      return moved.length === tables.length ? formOf(earlier, moved, reopen) : null
    },
  }
}

export async function openWorkbook(
  { name, bytes }: NamedFile,
  { encoding }: FormOptions,
): Promise<Workbook> {
  const buffer = Buffer.from(bytes)
  try {
    const type = extname(name).toLowerCase()
    if (['.xlsx', '.xlsm'].includes(type))
      return await (await import('./formats/xlsx.js')).readXlsx(buffer)
    if (['.csv', '.tsv', '.txt'].includes(type))
      return await (await import('./formats/csv.js')).readCsv(buffer, encoding ?? undefined)
    throw new UnreadableFile('it is neither .xlsx nor .csv')
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error
    throw new AnteroomError(
      'invalid_input',
      `The questionnaire cannot be read, since ${error.message}.`,
    )
  }
}

/** Those of an earlier run, or else the first beyond everything in the table. */
function findOurColumns({ sheet, headerRow, rows }: Omit<Table, 'firstColumn'>): number {
  const [lastOfOurs] =
    [...(sheet.rows.get(headerRow) ?? [])].find(([, text]) => text === HEADINGS.at(-1)) ?? []
  if (
    lastOfOurs !== undefined &&
    sheet.rows.get(headerRow)?.get(lastOfOurs - 1) === HEADINGS.at(-2)
  )
    return lastOfOurs - HEADINGS.length + 1

  let last = 0
  for (const [row, cells] of sheet.rows)
    if (row >= headerRow) for (const column of cells.keys()) last = Math.max(last, column)
  // From the bottom up, so that the merges and our rows are each gone through once.
  const ourRows = [headerRow, ...rows.map(([row]) => row)].sort((a, b) => a - b)
  let nearest = Infinity
  for (const { top, bottom, right } of sheet.merges.toSorted((a, b) => b.top - a.top)) {
    while ((ourRows.at(-1) ?? -Infinity) >= top) nearest = ourRows.pop() ?? nearest
    if (nearest <= bottom) last = Math.max(last, right)
  }
  if (last + HEADINGS.length >= MAX_COLUMNS)
    throw new AnteroomError(
      'invalid_input',
      `The sheet ${sheet.name} has no room for four more columns.`,
    )
  return last + 1
}

function additionTo(table: Table, replies: Map<string, Reply>): Addition {
  const { sheet, index, headerRow, firstColumn } = table
  const rows = new Map<number, string[]>()
  const header = sheet.rows.get(headerRow)
  if (header && !header.has(firstColumn)) {
    const isTaken = [...header.values()].some((text) => /^answer$/i.test(text.trim()))
    rows.set(headerRow, isTaken ? HEADINGS.with(0, 'Proposed answer') : HEADINGS)
  }
  for (const [row] of table.rows) {
    const reply = replies.get(placeOf(table, row))
    if (reply) rows.set(row, [reply.answer, reply.source, reply.quote, reply.mark])
  }
  return { sheet, firstColumn, modelColumn: index, rows }
}

function placeOf({ sheet, index }: Table, row: number): string {
  return JSON.stringify([sheet.name, row, index])
}

function describe({ sheet, heading, cells, rows }: Table): string {
  const asked = new Set(rows.map(([row]) => row))
  const passed = cells.flatMap(([row]) => (asked.has(row) ? [] : row + 1))
  const found = `${sheet.name && `${sheet.name}: `}${rows.length} question(s)${heading && ` under "${heading}"`}.`
  return passed.length > 0
    ? `${found} Taken for headings: row ${passed.slice(0, MAX_NAMED_ROWS).join(', ')}${passed.length > MAX_NAMED_ROWS ? ' and more' : ''}.`
    : found
}
