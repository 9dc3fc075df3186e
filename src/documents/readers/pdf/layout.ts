import type { Block } from '../../document.js'
import { rowOf } from '../rows.js'
import type { Cell } from './columns.js'
import { createLineJoiner, type Joiner } from './hyphens.js'
import { type Line, linesOf } from './pieces.js'
import type { WholeRow } from './tables.js'

type Paragraph = [Line, ...Line[]]

// In type sizes. Lines further apart than this belong to different paragraphs.
const PARAGRAPH_GAP = 1.6
const HEADING_SIZE = 1.12
const MAX_HEADING_LENGTH = 120
const BULLET = /^[•◦▪●○■‣–*-] ?/
const STARTS_ITEM = /^([•◦▪●○■‣–*-] |[☐☒✓✗])/
const HAS_BOX = /[☐☒✓✗]/
const CLAUSE =
  /^(\(?(\d{1,3}|[a-zA-Z]|[ivx]{2,5}|[IVX]{2,5})[.)]|([A-Z]{1,3}[.-]?)?\d{1,3}(\.\d{1,3})+\.?) /
const REFERS =
  /\b(sections?|clauses?|articles?|paragraphs?|annex|appendix|version|tls|see|in|of|to|under|than|least)$|§$/i

const isLine = (part: Line | WholeRow): part is Line => 'text' in part

export function blocksOfPages(pages: (Line | WholeRow)[][]): Block[] {
  const parts = pages.flat()
  const lines = parts.filter(isLine)
  const all = parts.flatMap((part) => (isLine(part) ? [part] : part.cells.flatMap(linesIn)))
  // Tables are often in smaller type than the body, so they count only where there is little else.
  const sample = lines.some(({ text }) => text.length > 60) ? lines : all
  const body = {
    size: mostUsed(sample, ({ size }) => Math.round(size)) ?? 0,
    font: mostUsed(sample, ({ font }) => font),
  }
  const headingSizes = [...new Set(lines.map(({ size }) => Math.round(size)))].sort((a, b) => b - a)
  const join = createLineJoiner(all)
  const headings = new Map<WholeRow | undefined, string[]>([[undefined, []]])

  function rowBlock(row: WholeRow): Block {
    const cells = row.cells.map((cell) => textOf(linesIn(cell), join, row.page))
    const texts = cells.map(({ text }) => text)
    if (row.header === row) headings.set(row, texts)
    const block = rowOf(texts, headings.get(row.header) ?? [], row.header === row)
    // Each cell may run on, but a block has one place for each page: that of the first cell to do so.
    const pageBreaks: number[] = []
    let start = 0
    for (const { text, pageBreaks: own = [] } of cells) {
      start = block.text.indexOf(text, start)
      for (const at of own.slice(pageBreaks.length)) pageBreaks.push(start + at)
      start += text.length
    }
    return { ...block, page: row.page, ...(pageBreaks.length > 0 && { pageBreaks }) }
  }

  return groupIntoParagraphs(parts).map((group): Block => {
    if (!Array.isArray(group)) return rowBlock(group)
    const [first] = group
    const { size, font, isRow, page } = first
    const isItem = !isRow && BULLET.test(first.text) && STARTS_ITEM.test(first.text)
    if (isItem) group[0] = { ...first, text: first.text.replace(BULLET, '') }
    const placed = { ...textOf(group, join, page), page }
    const { text } = placed
    if (isRow) return { kind: 'row', ...placed, columns: [], isHeader: false }
    if (isItem) return { kind: 'item', ...placed }

    const inOwnFont =
      group.length === 1 &&
      font !== null &&
      font !== body.font &&
      /^[\p{Lu}\d].*[^.,;:]$/u.test(text)
    const standsOut =
      size >= body.size * HEADING_SIZE || (inOwnFont && Math.round(size) >= body.size)
    if (!standsOut || text.length > MAX_HEADING_LENGTH) return { kind: 'paragraph', ...placed }
    return { kind: 'heading', ...placed, level: headingSizes.indexOf(Math.round(size)) + 1 }
  })
}

const linesIn = ({ pieces }: Cell): Line[] => linesOf(pieces, ' ')

function textOf(lines: Line[], join: Joiner, page = 1): Pick<Block, 'text' | 'pageBreaks'> {
  let text = ''
  const pageBreaks: number[] = []
  lines.forEach((line, at) => {
    while (page + pageBreaks.length < (line.page ?? page)) pageBreaks.push(text.length)
    text += join(line.text, lines[at + 1]?.text)
  })
  return { text, ...(pageBreaks.length > 0 && { pageBreaks }) }
}

function groupIntoParagraphs(parts: (Line | WholeRow)[]): (Paragraph | WholeRow)[] {
  const margins = new Map<number | undefined, number>()
  for (const { page, right = 0 } of parts.filter(isLine))
    margins.set(page, Math.max(right, margins.get(page) ?? 0))

  const groups: (Paragraph | WholeRow)[] = []
  for (const part of parts) {
    const group = groups.at(-1)
    if (!isLine(part)) groups.push(part)
    else if (Array.isArray(group) && continues(group, part, margins.get(part.page) ?? 0))
      group.push(part)
    else groups.push([part])
  }
  return groups
}

function continues(group: Paragraph, line: Line, margin: number): boolean {
  const before = group.at(-1) ?? group[0]
  if (
    before.isRow ||
    line.isRow ||
    STARTS_ITEM.test(line.text) ||
    (HAS_BOX.test(line.text) && HAS_BOX.test(before.text)) ||
    startsClause(group[0], before, line, margin) ||
    Math.abs(before.size - line.size) > 0.7
  )
    return false
  const drop = before.y - line.y
  if (before.page === line.page && drop > 0 && drop <= PARAGRAPH_GAP * line.size) return true
  // Over a page break, or in widely spaced text, only the sentence itself can tell.
  return !/[.!?:]$/.test(before.text) && /^\p{Ll}/u.test(line.text)
}

/** A number also starts a line where a sentence wraps before it, as in "section / 4.2 of the Act". */
function startsClause(first: Line, before: Line, line: Line, margin: number): boolean {
  const number = CLAUSE.exec(line.text)?.[0]
  if (!number) return false
  const end = before.text.slice(-20)
  if (/[.:;!?]["”’)]?$|[;,] (and|or)$/.test(end) && !/\b(no|art|sec|e\.g|i\.e|cf)\.$/i.test(end))
    return true
  if (REFERS.test(end)) return false
  const isCapital = /^[\p{Lu}“"]/u.test(line.text.slice(number.length))
  const hadRoom = margin - (before.right ?? 0) > (number.length + 4) * line.size
  const shapeOf = (text = ''): string => text.replace(/[\da-z]+/gi, '0')
  const isSibling = shapeOf(CLAUSE.exec(first.text)?.[0]) === shapeOf(number)
  const isDecimal = /\d $/.test(number)
  if (isDecimal && !isCapital) return false
  const isListed = before !== first || STARTS_ITEM.test(first.text)
  const isOutdented = isListed && (line.left ?? 0) < (before.left ?? 0) - 0.5 * line.size
  return (
    hadRoom ||
    isOutdented ||
    (isSibling && Math.abs((line.left ?? 0) - (first.left ?? 0)) < line.size) ||
    (isCapital && CLAUSE.test(first.text))
  )
}

function mostUsed<T>(lines: Line[], of: (line: Line) => T): T | undefined {
  const characters = new Map<T, number>()
  for (const line of lines)
    if (line.font) characters.set(of(line), (characters.get(of(line)) ?? 0) + line.text.length)
  return [...characters].sort(([, a], [, b]) => b - a)[0]?.[0] ?? (lines[0] && of(lines[0]))
}
