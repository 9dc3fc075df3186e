import { areaFinder } from './areas.js'
import type { Column } from './columns.js'
import { headsAnswers, isReviewers, roleOf, tickColumns } from './headings.js'
import { isLabel, readsAsQuestion } from './wording.js'

/** Headings, which hold for the rows down to the next ones. */
export interface Band {
  top: number
  /** A header may have two rows. */
  bottom: number
  headings: Map<number, string>
  ticks: Map<number, string>
  /** The columns under a heading such as "For the reviewer". */
  closed: Set<number>
}

/** How many columns from the question its answer may be. */
export const REACH = 40

const NONE = new Map<number, string>()

export function findBands({ sheet, index, headerRow }: Column): Band[] {
  const near = (row: number): Map<number, string> =>
    new Map(
      [...(sheet.rows.get(row) ?? NONE)].filter(
        ([column]) => column !== index && Math.abs(column - index) <= REACH,
      ),
    )
  const first = near(headerRow)
  const firstTicks =
    tickColumns(first).size > 0 ? tickColumns(first) : tickColumns(near(headerRow + 1))

  function startsBand(row: number, cells: Map<number, string>): boolean {
    const asked = cells.get(index) ?? ''
    if (/[?？]/.test(asked) || (!isLabel(asked) && readsAsQuestion(asked))) return false
    const others = near(row)
    return (
      headsAnswers(others) ||
      (firstTicks.size > 0 &&
        [...firstTicks].every(([column, text]) => others.get(column)?.trim() === text)) ||
      [...others].some(
        ([column, text]) => column > index && first.get(column) === text && roleOf(text),
      )
    )
  }

  function isSecondRow(row: number): boolean {
    const asked = sheet.rows.get(row)?.get(index)
    if (asked && asked !== sheet.rows.get(row - 1)?.get(index)) return false
    const cells = near(row)
    return (
      tickColumns(cells).size > 0 ||
      [...cells].some(([column, text]) => column > index && isLabel(text) && roleOf(text))
    )
  }

  const tops = headerRow < 0 ? [] : [headerRow]
  for (const [row, cells] of sheet.rows) {
    const isTaken = row - 1 === tops.at(-1) && isSecondRow(row)
    if (row > headerRow && !isTaken && startsBand(row, cells)) tops.push(row)
  }
  const mergeAt = areaFinder(sheet.merges, [...new Set(tops.flatMap((top) => [top - 1, top]))])

  return tops.map((top) => {
    const bottom = isSecondRow(top + 1) ? top + 1 : top
    const headings = new Map([...near(top), ...near(bottom)].sort(([a], [b]) => a - b))
    const closed = [...headings.keys()].filter((column) => {
      const group = mergeAt(bottom - 1, column)
      if (group && group.left <= index && index <= group.right) return false
      // A lone cell above a header is more often a line of the title.
      if (!group && bottom === top) return false
      return isReviewers(sheet.rows.get(group?.top ?? top)?.get(group?.left ?? column) ?? '')
    })
    for (const column of closed) headings.delete(column)
    const right = tickColumns(new Map([...headings].filter(([column]) => column > index)))
    return {
      top,
      bottom,
      headings,
      ticks: right.size > 0 ? right : tickColumns(headings),
      closed: new Set(closed),
    }
  })
}
