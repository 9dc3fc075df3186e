import type { Block } from '../document.js'

/** A PDF has only lines on pages. Paragraphs and headings have to be told from how they look. */
export interface Line {
  text: string
  y: number
  size: number
  /** Null when the line has several. */
  font: string | null
  isRow: boolean
}

// In type sizes. Lines further apart than this belong to different paragraphs.
const PARAGRAPH_GAP = 1.6
const HEADING_SIZE = 1.12
const MAX_HEADING_LENGTH = 120
const BULLET = /^[•◦▪●○–*\uf0b7-] ?/
const STARTS_ITEM = /^([•◦▪●○–*\uf0b7-] |\d{1,2}[.)] )/
const PAGE_NUMBER = /^(page )?\d+( (of|\/) \d+)?$/i
const CONTENTS_LINE = /(\. ?){6}[\s|]*\d+$/

export function blocksOfPages(pages: Line[][]): Block[] {
  const lines = withoutMargins(pages).filter(({ text }) => !CONTENTS_LINE.test(text))
  const body = {
    size: mostUsed(lines, ({ size }) => Math.round(size)) ?? 0,
    font: mostUsed(lines, ({ font }) => font),
  }
  const headingSizes = [...new Set(lines.map(({ size }) => Math.round(size)))].sort((a, b) => b - a)
  const join = createLineJoiner(lines)

  return groupIntoParagraphs(lines).map((group): Block => {
    const [{ size, font, isRow }] = group
    const text = group.map((line, at) => join(line.text, group[at + 1]?.text)).join('')
    if (isRow) return { kind: 'row', text, columns: [], isHeader: false }
    if (BULLET.test(text) && STARTS_ITEM.test(text))
      return { kind: 'item', text: text.replace(BULLET, '') }

    const inOwnFont =
      group.length === 1 &&
      font !== null &&
      font !== body.font &&
      /^[\p{Lu}\d].*[^.,;:]$/u.test(text)
    const standsOut =
      size >= body.size * HEADING_SIZE || (inOwnFont && Math.round(size) >= body.size)
    if (!standsOut || text.length > MAX_HEADING_LENGTH) return { kind: 'paragraph', text }
    return { kind: 'heading', text, level: headingSizes.indexOf(Math.round(size)) + 1 }
  })
}

/** Drops page numbers, and the lines that repeat at the top or bottom of the pages. */
function withoutMargins(pages: Line[][]): Line[] {
  const shapeOf = ({ text }: Line): string => text.replace(/\d+/g, '0')
  const margins = pages.map((lines) =>
    lines.toSorted((a, b) => a.y - b.y).filter((_, at) => at < 2 || at >= lines.length - 2),
  )
  const repeats = new Map<string, number>()
  for (const shape of margins.flatMap((lines) => [
    ...new Set(lines.map(({ y, ...line }) => `${Math.round(y)} ${shapeOf({ y, ...line })}`)),
  ])) {
    repeats.set(shape, (repeats.get(shape) ?? 0) + 1)
  }
  const isFurniture = (line: Line): boolean =>
    PAGE_NUMBER.test(line.text) ||
    (repeats.get(`${Math.round(line.y)} ${shapeOf(line)}`) ?? 0) >= Math.max(3, pages.length / 2)
  return pages.flatMap((lines, page) =>
    lines.filter((line) => !(margins[page]?.includes(line) && isFurniture(line))),
  )
}

function groupIntoParagraphs(lines: Line[]): [Line, ...Line[]][] {
  const groups: [Line, ...Line[]][] = []
  lines.forEach((line, index) => {
    const before = lines[index - 1]
    if (before && continues(before, line)) groups.at(-1)?.push(line)
    else groups.push([line])
  })
  return groups
}

function continues(before: Line, line: Line): boolean {
  if (
    before.isRow ||
    line.isRow ||
    STARTS_ITEM.test(line.text) ||
    Math.abs(before.size - line.size) > 0.7
  )
    return false
  const drop = before.y - line.y
  if (drop > 0 && drop <= PARAGRAPH_GAP * line.size) return true
  // Over a page break, or in widely spaced text, only the sentence itself can tell.
  return !/[.!?:]$/.test(before.text) && /^\p{Ll}/u.test(line.text)
}

/**
 * Gives a line as it runs on into the next. A hyphen at its end is the typesetter's, unless the
 * document elsewhere suggests a compound.
 */
function createLineJoiner(lines: Line[]): (text: string, next?: string) => string {
  const inner = lines.flatMap(
    ({ text }) =>
      text
        .toLowerCase()
        .match(/[\p{L}-]+/gu)
        ?.slice(1) ?? [],
  )
  const words = new Set(inner)
  return (text, next) => {
    if (next === undefined) return text
    const head = /(\p{L}+)-$/u.exec(text.slice(-40))?.[1]?.toLowerCase()
    const tail = /^\p{Ll}+/u.exec(next)?.[0]
    if (!head) return `${text} `
    const isCompound =
      !tail ||
      words.has(`${head}-${tail}`) ||
      (!words.has(head + tail) && words.has(head) && words.has(tail))
    return isCompound ? text : text.slice(0, -1)
  }
}

function mostUsed<T>(lines: Line[], of: (line: Line) => T): T | undefined {
  const characters = new Map<T, number>()
  for (const line of lines)
    if (line.font) characters.set(of(line), (characters.get(of(line)) ?? 0) + line.text.length)
  return [...characters].sort(([, a], [, b]) => b - a)[0]?.[0] ?? (lines[0] && of(lines[0]))
}
