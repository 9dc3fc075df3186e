import { type Extent, overlap, type Piece } from './pieces.js'

export interface Cell extends Extent {
  pieces: Piece[]
  /** It spans rows, and began in an earlier one. */
  isRepeated?: boolean
}

export interface TableRow {
  cells: Cell[]
  page: number
}

export const MAX_COLUMNS = 64
const SLACK = 1

/** The narrow cells settle the columns, so that one which spans several does not join them. */
export function columnsOf(rows: TableRow[]): Extent[] {
  const full = rows.filter(({ cells }) => cells.length > 1)
  const width = ({ left, right }: Extent): number => right - left
  const columns: Extent[] = []
  for (const cell of full.flatMap(({ cells }) => cells).sort((a, b) => width(a) - width(b))) {
    const [column, second] = columns.filter((one) => overlap(one, cell) > SLACK)
    if (column && !second) widen(column, cell)
    else if (!column && columns.length < MAX_COLUMNS)
      columns.push({ left: cell.left, right: cell.right })
  }
  columns.sort((a, b) => a.left - b.left)

  // A centred heading may miss the short cells below it. Then no row uses both.
  const used = full.map(({ cells }) => new Set(cells.map((cell) => columnOf(cell, columns))))
  const sizes = used.reduce((most, { size }) => Math.max(most, size), 0)
  let spare = columns.length - sizes
  const kept: Extent[] = []
  let wasJoined = true
  columns.forEach((column, at) => {
    const last = kept.at(-1)
    const isAlternative = spare > 0 && !used.some((row) => row.has(at) && row.has(at - 1))
    wasJoined = !wasJoined && isAlternative
    if (last && wasJoined) {
      widen(last, column)
      spare--
    } else kept.push(column)
    if (at === 0) wasJoined = false
  })
  return kept
}

export function widen(extent: Extent, { left, right }: Extent): void {
  extent.left = Math.min(extent.left, left)
  extent.right = Math.max(extent.right, right)
}

/** The first that it lies in, or else the nearest. */
export function columnOf(cell: Extent, columns: Extent[]): number {
  const overlaps = columns.map((column) => overlap(column, cell))
  const first = overlaps.findIndex((shared) => shared > SLACK)
  return first >= 0 ? first : overlaps.indexOf(Math.max(...overlaps))
}

/** One cell for each column. */
export function inColumns({ cells }: TableRow, columns: Extent[]): Cell[] {
  const placed = columns.map((column): Cell => ({ ...column, pieces: [] }))
  for (const cell of cells) {
    const at = columnOf(cell, columns)
    const before = placed[at]?.pieces ?? []
    placed[at] = { ...cell, pieces: before.concat(cell.pieces) }
  }
  return placed
}

/** Whether the cells of two rows stand below each other, each in a column of its own. */
export function areAligned(one: Extent[], other: Extent[]): boolean {
  const [few, many] = one.length <= other.length ? [one, other] : [other, one]
  if (many.length > MAX_COLUMNS) return false
  if (few.length === many.length) {
    const isBefore = (cell: Extent, next?: Extent): boolean => !next || cell.right <= next.left + 2
    return few.every(
      (cell, at) => isBefore(cell, many[at + 1]) && isBefore(many[at] ?? cell, few[at + 1]),
    )
  }
  const crossed = few.map((cell) => many.filter((column) => overlap(column, cell) > SLACK).length)
  return (
    crossed.every((count) => count <= 1) &&
    new Set(few.map((cell) => columnOf(cell, many))).size === few.length
  )
}
