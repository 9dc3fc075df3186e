import { AnteroomError } from '../../core/errors.js'
import type { Area } from '../../documents/sheets/sheet.js'

const MAX_OVERLAPS = 2_000_000

/** Returns a function that finds the area over a cell of these rows, which are in order. */
export function areaFinder<T extends Area>(
  areas: T[],
  rows: number[],
): (row: number, column: number) => T | undefined {
  const byRow = new Map<number, T[]>(rows.map((row) => [row, []]))
  let left = MAX_OVERLAPS
  for (const area of areas) {
    for (let at = countBelow(rows, area.top); (rows[at] ?? Infinity) <= area.bottom; at++) {
      if (--left < 0)
        throw new AnteroomError('invalid_input', 'A sheet has too many merged cells or drop-downs.')
      byRow.get(rows[at] ?? 0)?.push(area)
    }
  }
  return (row, column) =>
    byRow.get(row)?.find((area) => area.left <= column && column <= area.right)
}

/** How many of these numbers, which are in order, are less than the limit. */
export function countBelow(numbers: number[], limit: number): number {
  let [low, high] = [0, numbers.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((numbers[middle] ?? 0) < limit) low = middle + 1
    else high = middle
  }
  return low
}
