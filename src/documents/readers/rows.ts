import { type Block, CELL_SEPARATOR } from '../document.js'

export type Row = Extract<Block, { kind: 'row' }>

/** A table's row as a block. `columns` are the table's headings, and a header's are its own cells. */
export function rowOf(cells: string[], columns: string[], isHeader = false): Row {
  return {
    kind: 'row',
    text: cells.join(CELL_SEPARATOR).trim(),
    columns,
    isHeader,
    ...(cells.some((cell) => cell.includes('|')) && { cellEnds: endsOf(cells) }),
  }
}

function endsOf(cells: string[]): number[] {
  // The row's text is trimmed, which takes the space after an empty first cell.
  let end = cells[0] ? -CELL_SEPARATOR.length : -CELL_SEPARATOR.length - 1
  return cells.slice(0, -1).map((cell) => Math.max(0, (end += CELL_SEPARATOR.length + cell.length)))
}
