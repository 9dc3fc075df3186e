import { type Cell, columnsOf, inColumns, type TableRow } from './columns.js'
import type { Extent, Piece } from './pieces.js'

/** Rows that follow each other. Those of one table that other text parts share their `columns`. */
export interface Table {
  rows: TableRow[]
  isRuled: boolean
  columns?: Extent[]
}

/** A row with all its text, and a cell for each column. A band across the table has only one. */
export interface WholeRow extends TableRow {
  /** A header's is itself. */
  header?: WholeRow
  isInDoubt?: boolean
}

const MAX_HEADING_LENGTH = 90
const HEADING_WORD =
  /^(description|definition|meaning|purpose|details?|value|location|responsibilit|result|response|answer|status|retention|contact|control|requirement)/i
const ENDS_SENTENCE = /[.!?]["”’)]?$/

export const isTable = (part: object): part is Table => 'rows' in part
const textOf = ({ pieces }: Cell): string => pieces.map(({ text }) => text).join(' ')
const keyOf = ({ cells }: TableRow): string => cells.map(textOf).join('|').replace(/\s/g, '')
const isFilled = (cell?: Cell): boolean => Boolean(cell?.pieces.length)
const fontOf = ({ cells }: TableRow): unknown => cells.findLast(isFilled)?.pieces[0]?.font

/** Gives each row its headings, and joins what page breaks have parted. */
export function withWholeRows(parts: (Piece | Table)[]): (Piece | WholeRow)[] {
  const result: (Piece | WholeRow)[] = []
  let columns: Extent[] = []
  let header: WholeRow | undefined
  /** The rows of a header that has several, as each page repeats them. */
  let tiers: string[] = []
  let last: WholeRow | undefined
  let [lastPage, hasSpans] = [0, false]

  for (const part of parts) {
    if (!isTable(part)) {
      result.push(part)
      // A heading that says so may stand above the rest of a table.
      if (!/\bcont(inued|'d|\.)\)?$/i.test(part.text)) last = undefined
      continue
    }
    const own = part.columns ?? columnsOf(part.rows)
    const isSame = own === columns || (part.isRuled && areAlike(own, columns))
    if (!isSame) [header, last, hasSpans] = [undefined, undefined, false]
    columns = own
    const headings = header ? [keyOf(header), ...tiers] : []
    const rows = part.rows.flatMap((row): WholeRow[] => {
      const isBand = part.isRuled && row.cells.length === 1
      const whole = { page: row.page, cells: isBand ? row.cells : inColumns(row, own) }
      return headings.map((key) => partedFrom(key, whole)).find(Boolean) ?? [whole]
    })
    const opening = rows.findIndex(({ cells }) => cells.length > 1)
    const isNew = !isSame || (part.isRuled && (!last || rows[0]?.page === lastPage))
    // Bands may be repeated on each page, above the headings.
    const headerAt = rows.findIndex((row, at) => at < 4 && header && keyOf(row) === keyOf(header))

    for (const [at, row] of rows.entries()) {
      const isAfterBreak = last !== undefined && row.page > lastPage
      if (header && keyOf(row) === keyOf(header)) {
        if (!isAfterBreak && (isNew || row.page === lastPage))
          result.push(Object.assign(row, { header: row }))
        continue
      }
      if (header && tiers.includes(keyOf(row))) continue
      if (isAfterBreak && at < headerAt && wasShown(row, result)) continue
      const next = rows[at + 1]
      const isStyled = next !== undefined && fontOf(row) !== fontOf(next)
      const isRestyled = isStyled && header !== undefined && fontOf(row) === fontOf(header)
      if (at === opening && (isNew || isRestyled) && isHeader(row, isStyled)) {
        result.push((header = Object.assign(row, { header: row })))
        last = undefined
        tiers = []
      } else if (header && result.at(-1) === header && tiers.length < 6 && isSubheader(row)) {
        tiers.push(keyOf(header), keyOf(row))
        header.cells = withSubheadings(header, row)
      } else if (isAfterBreak && last && continues(last, row)) {
        for (const [column, cell] of row.cells.entries()) extend(last.cells[column], cell)
      } else {
        if (isAfterBreak && last?.cells.length === row.cells.length && row.cells.length > 1) {
          if (hasSpans || runsOn(last.cells[0], row.cells[0])) inherit(last, row)
          else row.isInDoubt = !isFilled(row.cells[0]) && isFilled(last.cells[0])
        }
        hasSpans ||= row.cells.some((cell) => cell.isRepeated)
        fillSpans(row, last)
        result.push((last = Object.assign(row, { header })))
      }
      lastPage = row.page
    }
  }
  return result
}

/** The rest of a row may follow the repeated headings with no line between them. */
function partedFrom(key: string, row: TableRow): TableRow[] | undefined {
  const headings = key.split('|')
  if (headings.length !== row.cells.length) return undefined
  const upper: Cell[] = []
  const lower: Cell[] = []
  for (const [at, cell] of row.cells.entries()) {
    const heading = headings[at] ?? ''
    let [text, count] = ['', 0]
    while (text.length < heading.length && count < cell.pieces.length)
      text += cell.pieces[count++]?.text.replace(/\s/g, '') ?? ''
    if (text !== heading) return undefined
    upper.push({ ...cell, pieces: cell.pieces.slice(0, count) })
    lower.push({ ...cell, pieces: cell.pieces.slice(count), isRepeated: false })
  }
  return lower.some(isFilled) ? [upper, lower].map((cells) => ({ ...row, cells })) : undefined
}

/** Facing pages may have other margins. */
function areAlike(one: Extent[], other: Extent[]): boolean {
  const width = (column?: Extent): number => (column ? column.right - column.left : 0)
  return (
    one.length === other.length &&
    one.every((column, at) => Math.abs(width(column) - width(other[at])) < 8)
  )
}

function wasShown(band: WholeRow, result: (Piece | WholeRow)[]): boolean {
  const key = keyOf(band).replace(/\(?continued\)?$/i, '')
  return result.slice(-100).some((row) => 'cells' in row && keyOf(row) === key)
}

/** Two columns are as often names and their values, with no headings. */
function isHeader({ cells }: TableRow, isStyled: boolean): boolean {
  const texts = cells.map(textOf)
  const isName = (text: string): boolean =>
    text.length <= MAX_HEADING_LENGTH &&
    !/^[☐☒✓✗]|:$|\S \S.* \S+\.$/.test(text) &&
    (isStyled || !/^[\d\W]+$/.test(text))
  if (!texts.every(isName) || texts.filter(Boolean).length < Math.max(2, texts.length / 2))
    return false
  return isStyled || texts.length > 2 || HEADING_WORD.test(texts[1] ?? '')
}

const isSubheader = ({ cells }: TableRow): boolean => cells.some((cell) => cell.isRepeated)

function withSubheadings(header: TableRow, { cells }: TableRow): Cell[] {
  return cells.map((cell, at) => {
    const above = header.cells.slice(0, at + 1).findLast(isFilled)?.pieces ?? []
    return { ...cell, pieces: cell.isRepeated ? cell.pieces : [...above, ...cell.pieces] }
  })
}

/** Whether the first row of a page is the rest of the last row of the page before. */
function continues(before: TableRow, row: TableRow): boolean {
  if (before.cells.length !== row.cells.length) return false
  const ends = before.cells.map(({ pieces }) => pieces.at(-1))
  const page = Math.max(...ends.map((end) => end?.page ?? 0))
  const bottom = Math.min(...ends.map((end) => (end?.page === page ? end.y : Infinity)))
  const isOneLine = before.cells.every(({ pieces }) => pieces.length <= 1)

  const signs = row.cells.map(({ pieces: [start] }, at) => {
    const end = ends[at]
    if (!start || !end) return at === 0 && (start ?? end) && row.cells.length > 1 ? 'for' : 'none'
    // A cell with room below its text was complete. Word moves up to three lines to avoid a widow.
    const hasRoom = end.y - bottom > 4.5 * end.size
    const isOpen =
      !ENDS_SENTENCE.test(end.text) &&
      (!isOneLine || !isFilled(row.cells[0]) || end.text.includes(' '))
    if (isOpen && !hasRoom && /^\p{Ll}/u.test(start.text)) return 'for'
    const isLikeValue = (before.cells[at]?.pieces.length ?? 0) <= 2 && !isOpen
    const isRepeat = start.text === before.cells[at]?.pieces[0]?.text && at === ends.length - 1
    if (at === 0)
      return isOpen && end.text.includes(' ') && !row.cells.every(isFilled) ? 'none' : 'against'
    if (isRepeat) return 'against'
    return row.cells.slice(1).every(isFilled) && at > 1 && (hasRoom || isLikeValue)
      ? 'doubt'
      : 'none'
  })
  const needed = signs.includes('doubt') ? 3 : 1
  return signs.filter((sign) => sign === 'for').length >= needed && !signs.includes('against')
}

function runsOn(cell?: Cell, rest?: Cell): boolean {
  const end = cell?.pieces.at(-1)?.text ?? ''
  const isLong = (cell?.pieces.length ?? 0) > 1 && end.includes(' ')
  return isLong && !ENDS_SENTENCE.test(end) && /^\p{Ll}/u.test(rest?.pieces[0]?.text ?? '')
}

/** In place, so that the rows above which share the cell get its rest too. */
function extend(cell: Cell | undefined, rest: Cell): void {
  for (const piece of rest.pieces) cell?.pieces.push(piece)
}

/** The first cells of a page, if empty or in mid-sentence, are the rest of cells that span rows. */
function inherit(before: TableRow, { cells }: TableRow): void {
  for (const [at, cell] of cells.entries()) {
    if (at === cells.length - 1 || (isFilled(cell) && !runsOn(before.cells[at], cell))) return
    extend(before.cells[at], cell)
    cell.pieces = before.cells[at]?.pieces ?? []
  }
}

function fillSpans({ cells }: TableRow, before?: TableRow): void {
  if (before?.cells.length !== cells.length) return
  for (const [at, cell] of cells.entries())
    if (cell.isRepeated) cell.pieces = before.cells[at]?.pieces ?? cell.pieces
}
