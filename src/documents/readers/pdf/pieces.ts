import { toNfc } from '../../../core/text/characters.js'
import { CELL_SEPARATOR } from '../../document.js'
import { tidy } from '../html.js'
import type { TaggedCell, TextItem } from './items.js'
import { reaches, type Rules, rulesBetween } from './rules.js'

export interface Extent {
  left: number
  right: number
}

/** Words on one line, with no room between them for the border of a cell. */
export interface Piece extends Extent {
  text: string
  page: number
  y: number
  size: number
  /** Null when it has several. */
  font: string | null
  cell?: TaggedCell
  /** It seems to be in a table, whose rows could not be told. */
  isInDoubt?: boolean
}

/** A PDF has only lines on pages. Paragraphs and headings have to be told from how they look. */
export interface Line extends Pick<Piece, 'text' | 'y' | 'size' | 'font'>, Partial<Extent> {
  page?: number
  /** It has wide gaps, though it is in no table. */
  isRow: boolean
}

// Horizontal gaps, in type sizes: one that parts words, one that may part cells, and one that does.
const WORD_GAP = 0.15
const NARROW_GAP = 0.61
const CELL_GAP = 2.5
/** In type sizes. Lines this close are set as one paragraph. */
export const TIGHT = 1.45
const LIST_MARKER = /^\S{1,8}[.)\d]$|^\W$/
const BULLET = /^[•◦▪●○■‣·]$/
const BOX = /^[☐☒]$/

export const isListMarker = (text: string): boolean => text.length <= 9 && LIST_MARKER.test(text)

export function isLevel(one: Pick<Piece, 'y' | 'size'>, other: Pick<Piece, 'y' | 'size'>): boolean {
  return Math.abs(one.y - other.y) < 0.6 * Math.max(one.size, other.size)
}

export function overlap(one: Extent, other: Extent): number {
  return Math.min(one.right, other.right) - Math.max(one.left, other.left)
}

/** Items are taken in the order of drawing, which is the order of reading, also across columns. */
export function piecesOf(
  items: TextItem[],
  { across, down, shades }: Rules,
  page: number,
): Piece[] {
  const lines: Piece[][] = []
  const drawn = new Set<string>()
  for (const { str: text, transform, width, height: size, fontName: font, cell } of items) {
    const [, , , , left = 0, y = 0] = transform
    // Bold type is sometimes faked by drawing a word twice.
    const place = `${Math.round(left)} ${Math.round(y)} ${text}`
    if (drawn.has(place)) continue
    drawn.add(place)
    const piece = { text, page, left, right: left + width, y, size, font, cell }
    const line = lines.at(-1)
    if (line && isLevel(line.at(-1) ?? piece, piece)) line.push(piece)
    else lines.push([piece])
  }

  const stretched = new Set(
    lines.flatMap((line, at) => (isStretched(line, [lines[at - 1], lines[at + 1]]) ? [at] : [])),
  )

  function follows(before: Piece, piece: Piece, line: number): boolean {
    if (before.cell !== piece.cell) return false
    const gap = (piece.left - before.right) / before.size
    if (gap > CELL_GAP || piece.right < before.left) return BULLET.test(before.text) && gap > 0
    const borders = gap > WORD_GAP ? rulesBetween(down, before.right - 1, piece.left) : []
    if (borders.some((rule) => reaches(rule, piece.y))) return false
    if (gap <= NARROW_GAP || BULLET.test(before.text)) return true
    if (BOX.test(before.text) && gap < 1.5 && !BOX.test(piece.text)) return true
    if (
      stretched.has(line) ||
      (gap < 0.9 && /[.,:;…]$/.test(before.text) && /^\p{Ll}/u.test(piece.text))
    )
      return true
    // The gaps of justified text have words above or below them, and those between columns do not.
    const spot = piece.left - 0.3 * piece.size
    const crosses = ({ left, right, y, font }: Piece): boolean =>
      left < spot &&
      right > spot &&
      Math.abs(y - piece.y) <= TIGHT * piece.size &&
      (y < piece.y ? font === piece.font || font === before.font : before.text.includes(' ')) &&
      ![across, shades].some((rules) =>
        rulesBetween(rules, Math.min(y, piece.y), Math.max(y, piece.y)).some(
          ({ from, to }) => from < before.left - 2 && to > piece.right,
        ),
      )
    return [lines[line - 1], lines[line + 1]].some((near) => near?.slice(0, 100).some(crosses))
  }

  return lines.flatMap((line, number) => {
    const pieces: Piece[] = []
    for (const piece of line) {
      const last = pieces.at(-1)
      if (!last || !follows(last, piece, number)) {
        pieces.push({ ...piece })
        continue
      }
      const isSpaced = piece.left - last.right > WORD_GAP * last.size
      if (BULLET.test(last.text) || BOX.test(last.text)) last.size = piece.size
      last.text += isSpaced ? ` ${piece.text}` : piece.text
      last.right = piece.right
      if (last.font !== piece.font) last.font = null
    }
    for (const piece of pieces) {
      const text = toNfc(tidy(piece.text))
      // At the end of a line, a soft hyphen tells that its word goes on.
      piece.text = /\p{L}\u00ad$/u.test(piece.text.slice(-3))
        ? text.replace(/\u00ad?$/, '\u00ad')
        : text
    }
    return pieces.filter(({ text }) => text)
  })
}

/** A justified line of few words has the same wide gap before each. */
function isStretched(line: Piece[], near: (Piece[] | undefined)[]): boolean {
  if (line.length < 2) return false
  const gaps = line.flatMap(({ left, size, text }, at) => {
    const gap = (left - (line[at - 1]?.right ?? left)) / size
    return gap > NARROW_GAP && /^\p{Ll}[\p{L}-]*[.,;]?$/u.test(text) ? [gap] : []
  })
  const equal = gaps.filter((gap) => Math.abs(gap - (gaps[0] ?? 0)) < 0.05).length
  const edge = line.at(-1)?.right ?? 0
  const isFlush = near.some((other) => Math.abs((other?.at(-1)?.right ?? Infinity) - edge) < 1)
  return equal >= 3 || (isFlush && equal >= Math.min(2, line.length - 1))
}

export function linesOf(pieces: Piece[], separator = CELL_SEPARATOR): Line[] {
  const lines: (Line & Piece)[] = []
  for (const piece of pieces) {
    const line = lines.at(-1)
    if (line?.page !== piece.page || !isLevel(line, piece)) {
      lines.push({ ...piece, isRow: false })
      continue
    }
    const partsCells = piece.left - line.right > CELL_GAP * line.size && !isListMarker(line.text)
    line.text += (partsCells ? separator : ' ') + piece.text
    line.isRow ||= partsCells
    line.right = piece.right
    if (piece.font !== line.font) line.font = null
  }
  return lines
}
