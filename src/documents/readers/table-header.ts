import type { Block } from '../document.js'
import { type Cell, hasText, type Line } from './table-grid.js'

const MAX_HEADER_ROWS = 4
const MAX_GUESSED_LENGTH = 40

const wordsOf = (cell: Cell | undefined): string =>
  cell?.blocks.map(({ text }) => text).join(' ') ?? ''

/** How many lines from `at` on make a header. `mayGuess` allows one that looks like any other row. */
export function headerLength(lines: Line[], at: number, mayGuess: boolean): number {
  const [first, ...below] = lines.slice(at, at + MAX_HEADER_ROWS + 1)
  if (!first) return 0
  const data = below.filter(({ isBand }) => !isBand)
  const isDeclared = first.isHead || allCells(first, ({ isHeading }) => isHeading)
  if (!isDeclared) {
    const holdsValues = first.cells.some((cell) => /[☒☐]/.test(wordsOf(cell)))
    const isLabelled = /:$/.test(wordsOf(first.slots[0])) && !/:$/.test(wordsOf(first.slots[1]))
    if (holdsValues || isLabelled) return 0
    if (!standsOut(first, data) && !(mayGuess && readsAsHeadings(first, data))) return 0
  }
  let length = 1
  let above = first
  for (const line of below.slice(0, -1)) {
    const divides = line.slots.some(
      (cell, column) =>
        column > 0 &&
        above.slots[column] === above.slots[column - 1] &&
        cell !== line.slots[column - 1],
    )
    const isJoined = line.slots.some((cell, column) => cell && cell === above.slots[column])
    const looksIt = allCells(line, isStrong) || allCells(line, ({ fill }) => fill !== undefined)
    // Some authors mark every row of a table to be repeated.
    const isHead = line.isHead && !below.every((one) => one.isHead)
    if (line.isBand || !(isHead || (divides && (isJoined || looksIt)))) break
    above = line
    length++
  }
  return length
}

/** Whether a line below a band opens a part with headings of its own. */
export function isNewHeader(line: Line, next: Line | undefined): boolean {
  return !!next && !next.isBand && allCells(line, isStrong) && !allCells(next, isStrong)
}

function allCells({ cells }: Line, test: (cell: Cell) => boolean): boolean {
  const filled = cells.filter(hasText)
  return filled.length > 0 && filled.every(test)
}

function standsOut(line: Line, below: Line[]): boolean {
  // The label of a value that is missing is no header.
  const isLoneLabel = line.slots.length > 1 && !line.slots.slice(1).some(hasText)
  if (isLoneLabel) return false
  if (allCells(line, isStrong))
    return below.length < 2 || !below.every((one) => allCells(one, isStrong)) || isShaded(line, below)
  return isShaded(line, below)
}

/** Stripes come back two rows down, and a header's colour does not. */
function isShaded(line: Line, below: Line[]): boolean {
  const fill = line.slots.at(-1)?.fill
  const rows = below.filter(({ slots }) => !slots.some((cell) => cell && line.cells.includes(cell)))
  return (
    rows.length > 0 &&
    allCells(line, (cell) => cell.fill !== undefined) &&
    !rows
      .slice(0, 2)
      .some(({ slots }) => slots.at(-1)?.fill === fill && wordsOf(slots[0]) !== wordsOf(line.slots[0]))
  )
}

function readsAsHeadings({ slots }: Line, below: Line[]): boolean {
  return (
    slots.length > 2 &&
    below.length > 0 &&
    slots.every((cell, column) => {
      const words = wordsOf(cell)
      const isName = words.length <= MAX_GUESSED_LENGTH && /^[^\d@]*[^\d@.:]$/.test(words)
      const isValue = /^(yes|no|n\/a)$/i.test(words)
      const recurs = below.some((line) => wordsOf(line.slots[column]) === words)
      return isName && !isValue && !recurs && !(cell && isStrong(cell))
    })
  )
}

function isStrong({ isHeading, blocks }: Cell): boolean {
  return isHeading || blocks.every(isBold)
}

function isBold(block: Block): boolean {
  if (block.kind === 'heading') return true
  let end = 0
  let plain = ''
  for (const span of block.spans ?? []) {
    if (!span.strong) continue
    plain += block.text.slice(end, span.start)
    end = span.end
  }
  // A footnote's mark is seldom bold.
  const rest = (plain + block.text.slice(end)).replace(/\[\d+\]/g, '')
  return (end > 0 || !block.text) && !/[\p{L}\p{N}]/u.test(rest)
}
