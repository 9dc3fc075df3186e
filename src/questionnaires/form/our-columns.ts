import { AnteroomError } from '../../core/errors.js'
import { MAX_COLUMNS } from '../../documents/sheets/sheet.js'
import { type FormSheet, OUR_WIDTH } from '../formats/workbook.js'

export const HEADINGS = ['Answer', 'Source', 'Quote', 'Needs a person']
export const OTHER_HEADING = 'Proposed answer'

/** The first cell of the four columns that we add. */
export interface Corner {
  top: number
  left: number
}

/** Those of an earlier run. One of their headings may have been changed since. */
export function findOurColumns({ rows }: FormSheet): Corner | undefined {
  for (const [top, cells] of rows) {
    for (const [column, text] of cells) {
      const left = column - HEADINGS.indexOf(text, 1)
      if (left > column || left < 1) continue
      const found = HEADINGS.filter(
        (heading, at) => cells.get(left + at)?.replace(OTHER_HEADING, 'Answer') === heading,
      )
      if (found.length >= OUR_WIDTH - 1) return { top, left }
    }
  }
  // A bare list gets no headings, so there they are told by a numbered source and its mark.
  for (const cells of rows.values())
    for (const [column, text] of cells) {
      const isCited = (at: number): boolean => /^\[\d+\] /.test(cells.get(column - at) ?? '')
      if (column >= OUR_WIDTH && /^(No|Check)$/.test(text) && isCited(1) && isCited(2))
        return { top: 0, left: column - OUR_WIDTH + 1 }
    }
  return undefined
}

/** The sheet as the buyer sent it. */
export function withoutOurColumns(sheet: FormSheet, ours: Corner | undefined): FormSheet {
  if (!ours) return sheet
  const rows: FormSheet['rows'] = new Map()
  for (const [row, cells] of sheet.rows) {
    const kept = [...cells].filter(
      ([column]) => row < ours.top || column < ours.left || column >= ours.left + OUR_WIDTH,
    )
    if (kept.length > 0) rows.set(row, new Map(kept))
  }
  return { ...sheet, rows, width: sheet.width && Math.min(sheet.width, ours.left) }
}

/** The first beyond everything in the table. `rows` are in order. */
export function firstFreeColumn(
  sheet: FormSheet,
  headerRow: number,
  rows: number[],
  lastSlot: number,
): number {
  if (sheet.width) return sheet.width
  let last = lastSlot
  for (const [row, cells] of sheet.rows)
    if (row >= headerRow) for (const column of cells.keys()) last = Math.max(last, column)
  // From the bottom up, so that the merges and our rows are each gone through once.
  const ourRows = [headerRow, ...rows]
  let nearest = Infinity
  for (const { top, bottom, right } of sheet.merges.toSorted((a, b) => b.top - a.top)) {
    while ((ourRows.at(-1) ?? -Infinity) >= top) nearest = ourRows.pop() ?? nearest
    if (nearest <= bottom) last = Math.max(last, right)
  }
  if (last + OUR_WIDTH >= MAX_COLUMNS)
    throw new AnteroomError(
      'invalid_input',
      `The sheet ${sheet.name} has no room for four more columns.`,
    )
  return last + 1
}

/** An answer of our column without the numbers of its sources, which mean nothing without them. */
export function withoutMarkers(answer: string): string {
  return answer.replace(/ ?\[\d{1,2}\]/g, '').trim()
}
