import { AnteroomError } from '../../core/errors.js'
import { type FormSheet, OUR_WIDTH } from '../formats/workbook.js'
import { type Band, findBands } from './bands.js'
import { type Column, type ColumnChoice, findQuestionColumns } from './columns.js'
import { type Corner, findOurColumns, firstFreeColumn, withoutOurColumns } from './our-columns.js'
import { withoutSections } from './sections.js'
import { findSlots, isAnswered, type Slot } from './slots.js'
import { namesAGuide } from './wording.js'

/** A sheet's questions, and where their answers go. */
export interface Table extends Column {
  /** With our columns, if it has them. `sheet` is without. */
  whole: FormSheet
  rows: [row: number, text: string][]
  bands: Band[]
  slots: Map<number, Slot[]>
  /** Of an earlier run. */
  ours?: Corner
  /** Where our columns start, or would. */
  firstColumn: number
}

const MAX_QUESTIONS = 2000
// Sheets that mirror the questions are told only by their layout, and do not count.
const MAX_CANDIDATE_ROWS = 10 * MAX_QUESTIONS

export function findTables(sheets: FormSheet[], choice: ColumnChoice): Table[] {
  const views = new Map(
    sheets.map((whole) => {
      const ours = findOurColumns(whole)
      return [withoutOurColumns(whole, ours), { whole, ours }]
    }),
  )
  const found = findQuestionColumns([...views.keys()], choice).map((column) => {
    const bands = findBands(column)
    const headers = new Set(bands.flatMap(({ top, bottom }) => [top, bottom]))
    const cells = column.cells.filter(([row]) => !headers.has(row))
    const rows = withoutSections({ ...column, cells }).filter(
      ([row]) => !column.sheet.isHiddenRow?.(row),
    )
    return { ...column, whole: column.sheet, ...views.get(column.sheet), bands, rows }
  })
  assertCount(found, MAX_CANDIDATE_ROWS)
  const tables = withoutCopies(found.filter(({ rows }) => rows.length > 0).map(withSlots))
  assertCount(tables, MAX_QUESTIONS)
  return tables
}

function assertCount(tables: Pick<Table, 'rows'>[], most: number): void {
  const count = tables.reduce((sum, { rows }) => sum + rows.length, 0)
  if (count === 0) throw new AnteroomError('invalid_input', 'The file has no questions.')
  if (count > most)
    throw new AnteroomError(
      'payload_too_large',
      `A questionnaire can have at most 2,000 questions, and this has ${count}.`,
    )
}

function withSlots(table: Omit<Table, 'slots' | 'firstColumn'>): Table {
  const rows = table.rows.map(([row]) => row)
  const slots = findSlots(table, table.bands, rows)
  const lastSlot = [...slots.values()]
    .flat()
    .reduce((last, { column }) => Math.max(last, column), 0)
  return {
    ...table,
    slots,
    firstColumn: table.ours?.left ?? firstFreeColumn(table.sheet, table.headerRow, rows, lastSlot),
  }
}

/** The same table in an earlier output, if that has the same questions in the same cells. */
export function findAgain(table: Table, sheets: FormSheet[]): Table | undefined {
  const whole = sheets.find(({ name }) => name === table.whole.name)
  if (!whole || table.rows.some(([row, text]) => whole.rows.get(row)?.get(table.index) !== text))
    return undefined
  const isUnheaded =
    table.headerRow < 0 && (!whole.width || whole.width >= table.firstColumn + OUR_WIDTH)
  const ours =
    findOurColumns(whole) ?? (isUnheaded ? { top: 0, left: table.firstColumn } : undefined)
  const moved = { ...table, whole, ours, sheet: withoutOurColumns(whole, ours) }
  return withSlots({ ...moved, bands: findBands(moved) })
}

export function hasOwnCells({ slots }: Table): boolean {
  return [...slots.values()].some((row) => row.some(({ isWritable }) => isWritable))
}

/** Leaves out a reviewer's sheet that mirrors the answers, a store of the questions, and a guide's example. */
function withoutCopies(tables: Table[]): Table[] {
  const mostly = ({ rows }: Table, has: (row: number, text: string) => boolean): boolean =>
    rows.filter(([row, text]) => has(row, text)).length > rows.length / 2
  const isMirror = (table: Table): boolean =>
    mostly(table, (row) => {
      const isFormula = (column: number): boolean => table.sheet.hasFormula?.(row, column) ?? false
      return (
        isFormula(table.index) &&
        (table.slots.get(row) ?? []).some(
          ({ role, column }) => role !== 'detail' && isFormula(column),
        )
      )
    })
  const isExample = (table: Table): boolean =>
    namesAGuide(table.sheet.name) && mostly(table, (row) => isAnswered(table.slots.get(row) ?? []))
  const originals = tables.filter((table) => !isMirror(table) && !isExample(table))

  const textsOf = (some: Table[]): Set<string> =>
    new Set(some.flatMap(({ rows }) => rows.map(([, text]) => text.trim())))
  const isDerived = (table: Table): boolean =>
    mostly(table, (row) => table.sheet.hasFormula?.(row, table.index) ?? false)
  const isAside = (table: Table): boolean =>
    !hasOwnCells(table) || (isDerived(table) && namesAGuide(table.sheet.name))
  const answerable = textsOf(originals.filter((table) => !isAside(table)))
  const typed = textsOf(originals.filter((table) => !isDerived(table)))
  const kept = originals.filter((table) => {
    if (!isAside(table)) return true
    const derived = isDerived(table)
    return !mostly(
      table,
      (_row, text) => answerable.has(text.trim()) || (derived && typed.has(text.trim())),
    )
  })
  return kept.length > 0 ? kept : tables
}

export function placeOf({ sheet, index }: Table, row: number): string {
  return JSON.stringify([sheet.name, row, index])
}

/** What our four columns hold in a row. */
export function ourCells({ whole, ours }: Table, row: number): string[] {
  return Array.from(
    { length: OUR_WIDTH },
    (_, at) =>
      (ours &&
        whole.rows
          .get(row)
          ?.get(ours.left + at)
          ?.trim()) ||
      '',
  )
}
