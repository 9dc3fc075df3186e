import { isLevel, overlap, type Piece } from './pdf-pieces.js'
import { isTable, type Table } from './pdf-tables.js'

type Part = Piece | Table

/** What stands side by side at one height. */
interface Strip {
  parts: Part[]
  pieces: [Piece, ...Piece[]]
}

const PAGE_NUMBER = /^(page |- )?\d+( (of|\/) \d+| -)?$/i
const NUMBERED_PAGE = /\bpage \d+|\d+ of \d+|\s\d+ ?\/ ?\d+$/i
const CONTENTS_LINE = /(\. ?){6}\s*\d+$/
const MAX_STRIPS = 4
const MAX_BOX_ROWS = 4
// In type sizes. A table's headings are closer than this to its rows.
const APART = 2.8

const textOf = ({ pieces }: Strip): string => pieces.map(({ text }) => text).join(' ')
const shapeOf = (strip: Strip): string =>
  `${Math.round(strip.pieces[0].y)} ${textOf(strip).replace(/\d+/g, '0')}`

/** Drops page numbers, what repeats at the top or bottom of the pages, and a table of contents. */
export function withoutMargins(pages: Part[][]): Part[][] {
  const strips = pages.map(stripsOf)
  const pagesWith = new Map<string, number[]>()
  strips.forEach((page, number) => {
    const outer = [...page.slice(0, MAX_STRIPS), ...page.slice(-MAX_STRIPS)]
    for (const shape of new Set(outer.map(shapeOf))) {
      if (!pagesWith.has(shape)) pagesWith.set(shape, [])
      pagesWith.get(shape)?.push(number)
    }
  })

  function repeats(strip: Strip, inner?: Strip): boolean {
    const found = pagesWith.get(shapeOf(strip)) ?? []
    if (found.length >= Math.max(3, pages.length / 2)) return true
    // Each section may have its own header, and the landscape pages have theirs at another height.
    const span = (found.at(-1) ?? 0) - (found[0] ?? 0) + 1
    const isRun = found.length >= Math.max(2, Math.min(3, pages.length)) && span === found.length
    const isSmall = !inner || strip.pieces[0].size <= inner.pieces[0].size + 0.5
    return isRun && isSmall && isApart(strip, inner)
  }

  return strips.map((page, number) => {
    const dropped = new Set<Part>()
    for (const inwards of [page, page.toReversed()]) {
      for (const [at, strip] of inwards.slice(0, MAX_STRIPS).entries()) {
        const inner = inwards[at + 1]
        const box = strip.parts.find(isTable)
        const isFurniture = box
          ? box.rows.length <= MAX_BOX_ROWS &&
            repeats(strip, inner) &&
            // A box of particulars is kept where it first appears.
            pagesWith.get(shapeOf(strip))?.[0] !== number &&
            (NUMBERED_PAGE.test(textOf(strip)) || inner !== undefined)
          : (at < 2 && PAGE_NUMBER.test(textOf(strip)) && strip.pieces.length === 1) ||
            (repeats(strip, inner) && !isInTable(strip, inwards.slice(at + 1, at + 12)))
        if (isFurniture) for (const part of strip.parts) dropped.add(part)
        else if (at > 0 || box) break
      }
    }
    for (const { parts, pieces } of page) {
      const texts = pieces.map(({ text }) => text)
      const isEntry = !parts.some(isTable) && CONTENTS_LINE.test(texts.join(' ').slice(-40))
      if (isEntry) for (const part of parts) dropped.add(part)
    }
    return pages[number]?.filter((part) => !dropped.has(part)) ?? []
  })
}

function stripsOf(parts: Part[]): Strip[] {
  const placed = parts.flatMap((part): Strip[] => {
    const [first, ...rest] = isTable(part)
      ? part.rows.slice(0, MAX_BOX_ROWS).flatMap((row) => row.cells.flatMap((cell) => cell.pieces))
      : [part]
    return first ? [{ parts: [part], pieces: [first, ...rest] }] : []
  })
  const strips: Strip[] = []
  for (const strip of placed.sort((a, b) => b.pieces[0].y - a.pieces[0].y)) {
    const last = strips.at(-1)
    if (last && isLevel(last.pieces[0], strip.pieces[0]) && !strip.parts.some(isTable)) {
      last.parts.push(...strip.parts)
      last.pieces.push(strip.pieces[0])
    } else strips.push(strip)
  }
  return strips
}

function isApart({ pieces: [{ y, size }] }: Strip, inner?: Strip): boolean {
  return !inner || Math.abs(y - inner.pieces[0].y) > APART * size
}

/** A table's headings repeat too, and so may the shape of its rows. They have columns next to them. */
function isInTable(strip: Strip, inner: Strip[]): boolean {
  const { pieces } = strip
  if (pieces.length < 2 || isApart(strip, inner[0]) || NUMBERED_PAGE.test(textOf(strip)))
    return false
  const [next] = inner
  if (!next || next.parts.some(isTable)) return false
  const isFooter = next.pieces[0].y > pieces[0].y
  if (isFooter && next.pieces.length !== pieces.length) return false
  const near = inner.flatMap((one) => one.pieces)
  const ends = [pieces[0], pieces.at(-1) ?? pieces[0]]
  const crossing = near.filter((piece) => ends.every((end) => overlap(piece, end) > 0))
  return crossing.length < near.length / 2 && inner.some((one) => one.pieces.length > 1)
}
