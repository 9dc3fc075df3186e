import { isLevel, overlap, type Piece } from './pieces.js'
import { isTable, type Table } from './tables.js'

type Part = Piece | Table

/** What stands side by side at one height. */
interface Strip {
  parts: Part[]
  pieces: [Piece, ...Piece[]]
}

interface Copy {
  page: number
  text: string
}

const PAGE_NUMBER = /^(page |- )?\d+( (of|\/) \d+| -)?$/i
const NUMBERED_PAGE = /\bpage \d+|\d+ of \d+|\s\d+ ?\/ ?\d+$/i
const COUNTS_PAGES = /\d+ ?(of|\/) ?\d+|[|·–—-] \d+$|^\d+ [|·–—-]/
const CONTENTS_LINE = /(\. ?){6}\s*\d+$/
const MAX_STRIPS = 4
const MAX_BOX_ROWS = 4
// In type sizes. A table's headings are closer than this to its rows.
const APART = 2.8
// And the lines of a paragraph are closer than this.
const PARAGRAPH = 1.6

const textOf = ({ pieces }: Strip): string => pieces.map(({ text }) => text).join(' ')
const shapeOf = (strip: Strip): string =>
  `${Math.round(strip.pieces[0].y)} ${textOf(strip).replace(/\d+/g, '0')}`

/** Drops page numbers, what repeats at the top or bottom of the pages, and a table of contents. */
export function withoutMargins(pages: Part[][]): Part[][] {
  const strips = pages.map(stripsOf)
  const copies = new Map<string, Copy[]>()
  strips.forEach((page, number) => {
    const outer = [...page.slice(0, MAX_STRIPS), ...page.slice(-MAX_STRIPS)]
    for (const [shape, strip] of new Map(outer.map((one) => [shapeOf(one), one]))) {
      if (!copies.has(shape)) copies.set(shape, [])
      copies.get(shape)?.push({ page: number, text: textOf(strip) })
    }
  })

  function repeats(strip: Strip, inner?: Strip): boolean {
    const found = copies.get(shapeOf(strip)) ?? []
    if (found.length >= Math.max(3, pages.length / 2)) return true
    // Each section may have its own header, and the landscape pages have theirs at another height.
    const span = (found.at(-1)?.page ?? 0) - (found[0]?.page ?? 0) + 1
    const isRun = found.length >= Math.max(2, Math.min(3, pages.length)) && span === found.length
    const isSmall = !inner || strip.pieces[0].size <= inner.pieces[0].size + 0.5
    return isRun && isSmall && isApart(strip, inner)
  }

  const middle = strips.flatMap((page) => page.slice(MAX_STRIPS, -MAX_STRIPS))
  const verdicts = new Map<string, boolean>()

  /** Sentences of one pattern may open many pages, and are no header for that. */
  function isBody(strip: Strip, inner?: Strip): boolean {
    const shape = shapeOf(strip)
    const found = copies.get(shape) ?? []
    if (PAGE_NUMBER.test(textOf(strip)) || /\bpage \d/i.test(textOf(strip))) return false
    if (!verdicts.has(shape)) verdicts.set(shape, hasOwnNumbers(found) || isAlsoIn(middle, strip))
    if (verdicts.get(shape)) return true
    if (!inner) return false
    const larger = strip.pieces[0].size - inner.pieces[0].size
    const isAbove = strip.pieces.length === 1 && strip.pieces[0].y > inner.pieces[0].y
    const isNumberedHeading =
      larger > 1 &&
      isAbove &&
      found[0]?.text !== found[1]?.text &&
      !COUNTS_PAGES.test(textOf(strip))
    const isSetAsBody = Math.abs(larger) <= 0.5 && !isApart(strip, inner, PARAGRAPH)
    return isNumberedHeading || isSetAsBody
  }

  return strips.map((page, number) => {
    const dropped = new Set<Part>()
    for (const inwards of [page, page.toReversed()]) {
      const margin: number[] = []
      for (const [at, strip] of inwards.slice(0, MAX_STRIPS).entries()) {
        const inner = inwards[at + 1]
        const box = strip.parts.find(isTable)
        const isFurniture = box
          ? box.rows.length <= MAX_BOX_ROWS &&
            repeats(strip, inner) &&
            // A box of particulars is kept where it first appears.
            copies.get(shapeOf(strip))?.[0]?.page !== number &&
            (NUMBERED_PAGE.test(textOf(strip)) || inner !== undefined)
          : (at < 2 && PAGE_NUMBER.test(textOf(strip)) && strip.pieces.length === 1) ||
            (repeats(strip, inner) && !isInTable(strip, inwards.slice(at + 1, at + 12)))
        if (isFurniture) margin.push(at)
        else if (at > 0 || box) break
      }
      // From the inside, since a header's lines are as close to each other as the body's are.
      let body: Strip | undefined
      for (const [at, strip] of [...inwards.slice(0, MAX_STRIPS + 1).entries()].reverse()) {
        const isKept = !margin.includes(at) || (!strip.parts.some(isTable) && isBody(strip, body))
        if (isKept) body = strip
        else for (const part of strip.parts) dropped.add(part)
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

function isApart({ pieces: [{ y, size }] }: Strip, inner?: Strip, gap = APART): boolean {
  return !inner || Math.abs(y - inner.pieces[0].y) > gap * size
}

/** A header's numbers stay as they are, or count the pages. */
function hasOwnNumbers(copies: Copy[]): boolean {
  const numbers = copies.map(({ text }) => text.match(/\d+/g)?.map(Number) ?? [])
  const odd = copies.filter(({ page }, at) =>
    numbers[at - 1]?.some((before, place) => {
      const step = (numbers[at]?.[place] ?? 0) - before
      return step !== 0 && step !== page - (copies[at - 1]?.page ?? 0)
    }),
  )
  return odd.length > (copies.length - 1) / 2
}

/** Whether its words also stand further down the pages, in the same column and type. */
function isAlsoIn(middle: Strip[], { pieces }: Strip): boolean {
  const isSame = (one: Piece, other: Piece): boolean =>
    Math.abs(one.left - other.left) < 1 && one.size === other.size && one.text === other.text
  const holds = (strip: Strip): boolean =>
    pieces.every((piece) => strip.pieces.some((other) => isSame(piece, other)))
  return middle.filter(holds).length > 1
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
