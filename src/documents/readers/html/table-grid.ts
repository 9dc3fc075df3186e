import type { Block } from '../../document.js'

export interface Cell {
  blocks: Block[]
  /** How many it spans. */
  columns: number
  rows: number
  isHeading: boolean
  fill?: string
}

export interface TableRow {
  cells: Cell[]
  /** No cell spans the rows of two sections. */
  section: object
  isHead: boolean
}

export interface Table {
  caption: Block[]
  rows: TableRow[]
  isLayout: boolean
  /** Whether only a page break parts it from what is before it. */
  mayContinue: boolean
  /** Word says this of nearly every table, so it is only a hint. */
  mayHaveHeader: boolean
}

/** A row with the cell of each column. One that spans is in every place that it covers. */
export interface Line extends TableRow {
  slots: (Cell | undefined)[]
  isBand: boolean
}

export const hasText = (cell: Cell | undefined): cell is Cell =>
  cell?.blocks.some(({ text }) => text) === true

/** Rows in which nothing shows are dropped. `spend` is told of each place, and may refuse. */
export function linesOf(rows: TableRow[], spend: (length: number) => void): Line[] {
  const lastRow = new Map<Cell, number>()
  const isUneven = hasUnevenGrid(rows)
  const starts = new Set<number>()
  let above: Line | undefined
  const lines = rows.map((row, index): Line => {
    const carried = above?.section === row.section ? above.slots : []
    const slots = carried.map((cell) =>
      cell && (lastRow.get(cell) ?? 0) >= index ? cell : undefined,
    )
    let column = 0
    for (const cell of row.cells) {
      while (slots[column]) column++
      starts.add(column)
      if (cell.rows > 1) lastRow.set(cell, index + cell.rows - 1)
      const end = column + (isUneven && row.cells.length > 1 ? 1 : cell.columns)
      for (; column < end; column++) slots[column] ??= cell
    }
    spend(3 * slots.length)
    while (slots.length > 0 && !slots.at(-1)) slots.pop()
    return (above = { ...row, slots, isBand: false })
  })

  // A column in which no cell starts is only there to set widths.
  const columns = [...starts].sort((a, b) => a - b)
  spend(3 * columns.length * lines.length)
  for (const line of lines) {
    line.slots = columns.map((column) => line.slots[column])
    line.isBand = columns.length > 1 && line.slots.every((cell) => cell === line.slots[0])
  }
  return lines.filter(({ cells }) => cells.some(({ blocks }) => blocks.length > 0))
}

/** Rows with as many cells as each other, whose borders do not line up, as Word often has them. */
function hasUnevenGrid(rows: TableRow[]): boolean {
  const divided = rows.filter(({ cells }) => cells.length > 1)
  const count = divided[0]?.cells.length
  return divided.every(
    ({ cells }) => cells.length === count && cells.every(({ rows }) => rows === 1),
  )
}
