import type { Block } from '../../document.js'
import { type Cell, hasText, type Line } from './table-grid.js'

const MAX_HEADER_ROWS = 4
// Short, and unlike a figure, an address or a sentence.
const NAME = /^(?!(yes|no|n\/a)$)[^\d@]{0,40}[^\d@.:]$/i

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
    if (holdsValues || isLabelled || isFirstPair(first, data)) return 0
    const isTiered = data.length > 1 && data[0] && hasTiers(first, data[0])
    if (!isTiered && !standsOut(first, data) && !(mayGuess && readsAsHeadings(first, data)))
      return 0
  }
  let length = 1
  let above = first
  for (const line of below.slice(0, -1)) {
    const looksIt = allCells(line, isStrong) || allCells(line, ({ fill }) => fill !== undefined)
    // Some authors mark every row of a table to be repeated.
    const isHead = line.isHead && !below.every((one) => one.isHead)
    if (line.isBand || !(isHead || (divides(above, line) && (looksIt || isJoined(above, line)))))
      break
    above = line
    length++
  }
  return length
}

/** Whether a line below a band opens a part with headings of its own. */
export function isNewHeader(line: Line, next: Line | undefined): boolean {
  return !!next && !next.isBand && allCells(line, isStrong) && !allCells(next, isStrong)
}

function divides(above: Line, { slots }: Line): boolean {
  return slots.some(
    (cell, at) => at > 0 && above.slots[at] === above.slots[at - 1] && cell !== slots[at - 1],
  )
}

function isJoined(above: Line, { slots }: Line): boolean {
  return slots.some((cell, at) => cell && cell === above.slots[at])
}

/** One name spans both rows, and another stands over several: the shape of a header in any type. */
function hasTiers(first: Line, second: Line): boolean {
  const isName = (cell: Cell): boolean => NAME.test(wordsOf(cell))
  return (
    divides(first, second) &&
    isJoined(first, second) &&
    allCells(first, isName) &&
    allCells(second, isName)
  )
}

/** A table's style may make the first row of keys and values look like a header. */
function isFirstPair({ slots }: Line, below: Line[]): boolean {
  return (
    slots.length === 2 &&
    /^v?\d|@|\d{4}$|\.$/.test(wordsOf(slots[1])) &&
    below.every(({ slots: [key] }) => key && isStrong(key))
  )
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
    return (
      below.length < 2 || !below.every((one) => allCells(one, isStrong)) || isShaded(line, below)
    )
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
      .some(
        ({ slots }) => slots.at(-1)?.fill === fill && wordsOf(slots[0]) !== wordsOf(line.slots[0]),
      )
  )
}

function readsAsHeadings({ slots }: Line, below: Line[]): boolean {
  return (
    slots.length > 2 &&
    below.length > 0 &&
    slots.every((cell, column) => {
      const words = wordsOf(cell)
      const recurs = below.some((line) => wordsOf(line.slots[column]) === words)
      return NAME.test(words) && !recurs && !(cell && isStrong(cell))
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
