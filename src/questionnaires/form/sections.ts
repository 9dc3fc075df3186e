import type { Column } from './columns.js'
import { isLabel } from './wording.js'

type Cells = Column['cells']

/** A section's heading is told by how it differs from most rows, since some forms ask in bare labels. */
export function withoutSections({ sheet, index, heading, cells: all }: Column): Cells {
  // A long table may repeat its header.
  const cells = all.filter(([, text]) => text.trim() !== heading)
  const isUsual = (has: (cell: Cells[number]) => boolean): boolean =>
    cells.filter(has).length > cells.length / 2
  const merged = new Set(
    sheet.merges.filter(({ left, right }) => left === index && right > left).map(({ top }) => top),
  )
  const isAlone = (row: number): boolean => sheet.rows.get(row)?.size === 1
  const usually = {
    label: isUsual(([, text]) => isLabel(text)),
    alone: isUsual(([row]) => isAlone(row)),
    merged: isUsual(([row]) => merged.has(row)),
  }

  /** The form of a row's number, such as 9.9 for 4.12. Sections are numbered otherwise, if at all. */
  function numberingOf(row: number): string {
    const [column = index, text = ''] = sheet.rows.get(row)?.entries().next().value ?? []
    return column < index && /\d/.test(text)
      ? text.replace(/\d+/g, '9').replace(/\p{L}+/gu, 'a')
      : ''
  }
  const numberings = new Set(
    cells.flatMap(([row, text]) => (isLabel(text) ? [] : numberingOf(row) || [])),
  )

  return cells.filter(([row, text]) => {
    if (merged.has(row) && !usually.merged && !/[?？]/.test(text)) return false
    if (!isLabel(text) || numberings.has(numberingOf(row))) return true
    return usually.label && (usually.alone || !isAlone(row))
  })
}
