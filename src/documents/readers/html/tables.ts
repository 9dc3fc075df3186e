import { type Block, CELL_SEPARATOR, cellsOf, type Image, type Span } from '../../document.js'
import { type Row, rowOf } from '../rows.js'
import { type Cell, hasText, type Line, linesOf, type Table } from './table-grid.js'
import { headerLength, isNewHeader } from './table-header.js'

// A value that spans columns holds for each. A longer text is said once.
const MAX_SHARED_VALUE = 80
const PAGE_OF_PROSE = 1000
const ENDS_CLAUSE = /[.,;:!?。、；：☒☐]["'”’)]?$/

/** What a cell or a row holds, on one line. */
interface Content {
  text: string
  spans: Span[]
  images: Image[]
  anchors: string[]
}

/** One block for each row. `before` is the block that the table follows. */
export function blocksOfTable(
  table: Table,
  before: Block | undefined,
  spend: (length: number) => void,
): Block[] {
  const lines = linesOf(table.rows, spend)
  const blocks = [...table.caption]
  if (isLayout(table, lines))
    return blocks.concat(lines.flatMap(({ cells }) => cells.flatMap((cell) => cell.blocks)))

  const width = lines[0]?.slots.length
  const continues = table.mayContinue && before?.kind === 'row' && before.columns.length === width
  let columns = continues ? before.columns : []
  const headerLines = new Set<string>()
  const shown = new Set<Cell>()
  let isFirst = true

  for (let at = 0, line; (line = lines[at]); at++) {
    if (line.isBand || !line.cells.some(hasText)) {
      // An anchor in an empty row is not worth breaking the table for.
      for (const block of line.cells.flatMap((cell) => cell.blocks))
        if (block.text || block.images) blocks.push(block)
      continue
    }
    if (!isFirst && headerLines.size > 0 && headerLines.has(keyOf(line, spend))) continue
    const mayOpen =
      isFirst || (columns.length > 0 && lines[at - 1]?.isBand && isNewHeader(line, lines[at + 1]))
    const mayGuess = table.mayHaveHeader && !continues
    const header = mayOpen ? lines.slice(at, at + headerLength(lines, at, mayGuess)) : []
    const cells =
      header.length > 0 ? headingsOf(header, shown, spend) : valuesOf(line, shown, spend)
    const texts = cells.map(({ text }) => text)
    const isRepeat = isFirst && continues && texts.every((text, index) => text === columns[index])
    isFirst = false
    for (const one of isRepeat ? [line, ...header] : header) headerLines.add(keyOf(one, spend))
    at += Math.max(0, header.length - 1)
    if (isRepeat) continue
    if (header.length > 0) columns = texts
    spend(columns.reduce((sum, { length }) => sum + length + CELL_SEPARATOR.length, 0))
    blocks.push(toRow(cells, columns, header.length > 0))
  }
  return blocks
}

/** Whether it only places prose on the page. */
function isLayout(table: Table, lines: Line[]): boolean {
  if (table.isLayout) return true
  if (lines.some(({ isHead, cells }) => isHead || cells.some(({ isHeading }) => isHeading)))
    return false
  if (lines[0]?.slots.length === 1) return true
  const divided = lines.filter(({ isBand }) => !isBand)
  if (divided.length > 1 && headerLength(divided, 0, false) > 0) return false
  return divided.some(({ cells }) =>
    cells.some(({ blocks }) => {
      if (blocks.length < 2) return false
      const isLong = blocks.reduce((sum, { text }) => sum + text.length, 0) > PAGE_OF_PROSE
      const hasHeading = blocks.some(({ kind }) => kind === 'heading')
      if (divided.length > 1) return hasHeading && (isLong || divided.length <= 3)
      return hasHeading || isLong || blocks.some(({ kind }) => kind === 'row')
    }),
  )
}

type Spend = (length: number) => void

function keyOf({ slots }: Line, spend: Spend): string {
  const key = slots.map((cell) => cell?.blocks.map(({ text }) => text).join(' ')).join('\n')
  spend(key.length)
  return key.toLowerCase().replace(/ \(cont(inued|\.|['’]d)?\)/g, '')
}

function headingsOf(header: Line[], shown: Set<Cell>, spend: Spend): Content[] {
  return (header[0]?.slots ?? []).map((_, column) => {
    const heading = empty()
    for (const cell of new Set(header.map(({ slots }) => slots[column]))) {
      const part = contentOf(cell, shown, spend, true)
      append(heading, part, heading.text && part.text ? ' / ' : '')
    }
    return heading
  })
}

function valuesOf({ slots }: Line, shown: Set<Cell>, spend: Spend): Content[] {
  let previous = empty()
  return slots.map((cell, column) => {
    const isRest = column > 0 && cell === slots[column - 1]
    if (isRest && (cell === slots[0] || previous.text.length > MAX_SHARED_VALUE)) return empty()
    return (previous = contentOf(cell, shown, spend, false))
  })
}

/** A cell's paragraphs on one line, kept apart by punctuation. Its pictures and anchors show once. */
function contentOf(
  cell: Cell | undefined,
  shown: Set<Cell>,
  spend: Spend,
  isHeading: boolean,
): Content {
  const content = empty()
  if (!cell) return content
  const isRepeat = shown.has(cell)
  if (cell.rows > 1 || cell.columns > 1) shown.add(cell)
  let last = ''
  for (const [index, block] of cell.blocks.entries()) {
    const part = partOf(block, cell.blocks[index + 1])
    spend(part.text.length + 1)
    for (const { href } of part.spans) spend(10 + (href?.length ?? 0))
    const gap = !last || !part.text ? '' : isHeading || ENDS_CLAUSE.test(last) ? ' ' : '; '
    const isNumbered = block.kind === 'item' && block.number !== undefined && !block.continues
    append(
      content,
      isRepeat ? { ...part, images: [], anchors: [] } : part,
      isNumbered ? `${gap}${block.number}. ` : gap,
    )
    last = part.text.slice(-2) || last
  }
  return content
}

function partOf(block: Block, next: Block | undefined): Content {
  const { text, images = [], anchors = [] } = block
  if (block.kind === 'heading')
    return { text, spans: [], images, anchors: block.anchor ? [block.anchor, ...anchors] : anchors }
  if (block.kind === 'code') return { text: text.replace(/\s+/g, ' '), spans: [], images, anchors }
  if (block.kind !== 'row') return { text, spans: block.spans ?? [], images, anchors }

  // A table within a cell names each value, since bars would pass for the outer table's.
  const isSaidBelow = block.isHeader && next?.kind === 'row'
  const values = cellsOf(block).flatMap(([start, end], column) => {
    const [name, value] = [block.isHeader ? '' : block.columns[column], text.slice(start, end)]
    return value && !isSaidBelow ? [name ? `${name}: ${value}` : value] : []
  })
  const atStart = images.map((image) => ({ ...image, at: 0 }))
  return { text: values.join(', '), spans: [], images: atStart, anchors }
}

function toRow(cells: Content[], columns: string[], isHeader: boolean): Row {
  const texts = cells.map(({ text }) => text)
  const row = rowOf(texts, columns, isHeader)
  const all = empty()
  // The row's text is trimmed, which takes the space after an empty first cell.
  for (const [index, cell] of cells.entries())
    append(all, cell, index === 0 ? '' : all.text ? CELL_SEPARATOR : CELL_SEPARATOR.trimStart())
  if (all.spans.length > 0) row.spans = all.spans
  if (all.anchors.length > 0) row.anchors = all.anchors
  if (all.images.length > 0)
    row.images = all.images.map((image) => ({ ...image, at: Math.min(image.at, row.text.length) }))
  return row
}

const empty = (): Content => ({ text: '', spans: [], images: [], anchors: [] })

function append(whole: Content, part: Content, gap: string): void {
  const offset = whole.text.length + gap.length
  whole.text += gap + part.text
  for (const span of part.spans)
    whole.spans.push({ ...span, start: span.start + offset, end: span.end + offset })
  for (const image of part.images) whole.images.push({ ...image, at: image.at + offset })
  for (const anchor of part.anchors) whole.anchors.push(anchor)
}
