import { columnLetters } from '../../documents/sheets/sheet.js'
import type { FormSheet } from '../formats/workbook.js'
import { leftBehind } from './cell-changes.js'
import { targetsOf } from './own-cells.js'
import { isAnswered, type Slot } from './slots.js'
import { hasOwnCells, type Table } from './tables.js'

const MAX_NAMED_ROWS = 50
const MAX_NAMED_COLUMNS = 6

function rowList(label: string, rows: number[]): string {
  if (rows.length === 0) return ''
  const numbers = rows.slice(0, MAX_NAMED_ROWS).map((row) => row + 1)
  return `${label}: row ${numbers.join(', ')}${rows.length > MAX_NAMED_ROWS ? ' and more' : ''}.`
}

const about = ({ sheet }: Table, sentences: string[]): string =>
  `${sheet.name && `${sheet.name}: `}${sentences.filter(Boolean).join(' ')}`

function columnList(slots: Slot[]): string {
  const names = new Map(
    slots.toSorted((a, b) => a.column - b.column).map(({ column, heading }) => [column, heading]),
  )
  return [...names]
    .slice(0, MAX_NAMED_COLUMNS)
    .map(
      ([column, heading]) =>
        `${columnLetters(column)}${heading && ` ("${heading.slice(0, 60).replace(/\s+/g, ' ')}")`}`,
    )
    .join(', ')
}

export function questionsFound({ heading, rows }: Table): string {
  return `${rows.length} question(s)${heading && ` under "${heading}"`}.`
}

export function describe(table: Table): string {
  const { sheet, cells, slots } = table
  const passed = cells.flatMap(([row]) => (slots.has(row) ? [] : row))
  const targets = [...slots].map(([row, found]) => ({ row, ...targetsOf(found, true) }))
  const verdicts = columnList(targets.flatMap(({ ticks, choice }) => choice ?? ticks))
  const texts = columnList(targets.flatMap(({ text }) => text ?? []))
  const answered = [...slots].flatMap(([row, found]) => (isAnswered(found) ? row : []))
  return about(table, [
    questionsFound(table),
    verdicts && `Yes or no goes in ${verdicts}.`,
    texts && `The text goes in ${texts}.`,
    hasOwnCells(table)
      ? rowList(
          'No cell takes text',
          targets.flatMap(({ row, text }) => (text ? [] : row)),
        )
      : 'It has no cells that take answers, so they go in an added column.',
    answered.length > 0 ? `${answered.length} had an answer already.` : '',
    rowList(
      'Taken for headings',
      passed.filter((row) => !sheet.isHiddenRow?.(row)),
    ),
    rowList(
      'Hidden, and passed over',
      passed.filter((row) => sheet.isHiddenRow?.(row)),
    ),
  ])
}

export function describeUnused(sheets: FormSheet[], tables: Table[]): string[] {
  const used = new Set(tables.map(({ whole }) => whole))
  return sheets.flatMap((sheet) =>
    used.has(sheet)
      ? []
      : `${sheet.name}: left as it is. If it has questions, name the sheet and their column.`,
  )
}

export function describeLeftBehind(table: Table): string[] {
  const rows = rowList(
    'The clean copy lacks what our Answer column says, since that is marked Check or the form says otherwise',
    leftBehind(table),
  )
  return rows ? [about(table, [rows])] : []
}
