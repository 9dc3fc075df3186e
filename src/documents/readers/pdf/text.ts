import { getResolvedPDFJS } from 'unpdf'
import { drawingOf, type Drawing, type Font, type Glyph } from './drawing.js'
import { boxesOf, type Field, showsValue, withFields } from './fields.js'
import { type Figure, signsOf } from './figures.js'
import type { TextItem } from './items.js'
import type { Pdf } from './open.js'
import { boxOf } from './rules.js'
import {
  apply,
  areaOf,
  type Box,
  IDENTITY,
  lengthOf,
  type Matrix,
  multiply,
  rectangle,
} from './shapes.js'
import { hiddenGlyphs } from './sight.js'
import { type Signed, withoutFields, withSigns } from './signs.js'
import { mapGlyphs } from './symbols.js'
import { mayHaveCells, taggedCells } from './tags.js'

type PdfPage = Awaited<ReturnType<Pdf['getPage']>>

export interface PageText extends Signed {
  hasHiddenText: boolean
  isGarbled: boolean
  hasLargePicture: boolean
}

// In type sizes, and as PDF.js has them: the gaps that are a space, and those that end an item.
const GAP = { space: 0.102, ahead: 0.6, back: -0.2, aside: 0.25 }
// As a share of the page. A logo is smaller.
const LARGE_PICTURE = 0.15
const TURNS: Matrix[] = [IDENTITY, [0, -1, 1, 0, 0, 0], [-1, 0, 0, -1, 0, 0], [0, 1, -1, 0, 0, 0]]
const INTRICATE = /[\p{M}\p{Cf}\p{sc=Hebrew}\p{sc=Arabic}]/u
const NOT_ASCII = /[^ -~]/
const RIGHT_TO_LEFT = /[\p{sc=Hebrew}\p{sc=Arabic}]/gu

// PDF.js calls this for each font that it draws with, and Node 20 lacks it.
if (!('transferToFixedLength' in ArrayBuffer.prototype)) {
  Object.defineProperty(ArrayBuffer.prototype, 'transferToFixedLength', {
    configurable: true,
    writable: true,
    value(this: ArrayBuffer, length: number = this.byteLength): ArrayBuffer {
      const moved = new Uint8Array(length)
      moved.set(new Uint8Array(structuredClone(this, { transfer: [this] })).subarray(0, length))
      return moved.buffer
    },
  })
}

/** The text of each page, without what a reader cannot see. */
export async function* visibleText(pdf: Pdf, hasForm: boolean): AsyncGenerator<PageText> {
  const { OPS, normalizeUnicode } = await getResolvedPDFJS()
  const names = new Map(Object.entries(OPS).map(([name, code]) => [code, name]))
  const nameOf = (operator: number): string => names.get(operator) ?? ''
  const layers = await pdf.getOptionalContentConfig()

  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number)
    const { fnArray, argsArray } = await page.getOperatorList()
    const operations = fnArray.map((operator, at): [string, unknown[]] => [
      nameOf(operator),
      (argsArray[at] ?? []) as unknown[],
    ])
    const fonts = await fontsOf(page, operations)
    const showsLayer = (layer: unknown): boolean => Boolean(layers.isVisible(layer))
    const annotations = hasForm ? ((await page.getAnnotations()) as Field[]) : []
    const fields = new Set(annotations.filter(showsValue).map(({ id }) => id))
    const box = page.view as Box
    const drawing = drawingOf({ box, operations, nameOf, fonts, showsLayer, fields })
    const hidden = hiddenGlyphs(drawing)
    const { isGarbled, isChanged } = mapGlyphs(drawing.glyphs, fonts)
    const read = (isInField: boolean): TextItem[] =>
      itemsOf(
        drawing.glyphs.filter((glyph) => glyph.isInField === isInField),
        hidden,
      ).map((item) =>
        NOT_ASCII.test(item.str)
          ? { ...item, str: inReadingOrder(String(normalizeUnicode(item.str))) }
          : item,
      )
    let items = read(false)

    // PDF.js knows more about scripts. But it needs a second pass, one of its items may hold both seen
    // and hidden letters, and it finds text past an error at which the drawing stops.
    const isIntricate =
      items.some(({ str }) => INTRICATE.test(str.replaceAll('\u00ad', ''))) ||
      [...fonts.values()].some((font) => font.vertical === true || font.isType3Font)
    if (isIntricate && hidden.size === 0 && !isChanged) {
      const found = await textItemsOf(page)
      if (lettersIn(found) <= lettersIn(items)) items = found
    }
    if (mayHaveCells(items)) {
      const cells = taggedCells(await page.getStructTree().catch(() => null))
      for (const item of items) item.cell = cells.get(item.part ?? -1)
    }
    page.cleanup()
    const turn = turnOf(items)
    const upright = (item: TextItem): TextItem =>
      turn === IDENTITY ? item : { ...item, transform: multiply(turn, item.transform as Matrix) }
    const values = hasForm ? [...read(true), ...boxesOf(annotations, box)] : []
    const turned = (mark: Box): Box =>
      turn === IDENTITY ? mark : boxOf(rectangle(turn, mark).flat())
    const signs = withoutFields(
      signsOf(drawing.figures.map((figure) => turnedFigure(figure, turn))),
      annotations.filter((one) => one.checkBox || one.radioButton).map(({ rect }) => turned(rect)),
    )
    const placed = withFields(items.map(upright), values.map(upright))
    yield {
      ...withSigns(placed, signs, drawing.marks.map(turned)),
      hasHiddenText: hidden.size > 0,
      isGarbled,
      hasLargePicture: hasLargePicture(drawing),
    }
  }
}

function turnedFigure(figure: Figure, turn: Matrix): Figure {
  if (turn === IDENTITY) return figure
  const outlines = figure.outlines.map((outline) => outline.map((point) => apply(turn, ...point)))
  return { ...figure, outlines, after: figure.after && apply(turn, ...figure.after) }
}

/** The turn that makes most of a page's text run from left to right. */
function turnOf(items: TextItem[]): Matrix {
  const letters = [0, 0, 0, 0]
  for (const { str, transform } of items) {
    const quarter = Math.round(Math.atan2(transform[1] ?? 0, transform[0] ?? 1) / (Math.PI / 2)) & 3
    letters[quarter] = (letters[quarter] ?? 0) + str.length
  }
  return TURNS[letters.indexOf(Math.max(...letters))] ?? IDENTITY
}

/** One with text on it is a backdrop, or a scan that was read. */
function hasLargePicture({ box, patches, glyphs }: Drawing): boolean {
  return patches
    .filter(({ isPicture, shape }) => isPicture && areaOf(shape.box) >= LARGE_PICTURE * areaOf(box))
    .slice(0, 8)
    .some(
      ({
        shape: {
          box: [left, bottom, right, top],
        },
      }) => {
        const margin = 0.1 * (top - bottom)
        return !glyphs.some(
          ({ matrix: [, , , , x, y] }) =>
            x > left && x < right && y > bottom + margin && y < top - margin,
        )
      },
    )
}

async function textItemsOf(page: PdfPage): Promise<TextItem[]> {
  const { items } = await page.getTextContent()
  return items.filter((item) => 'str' in item && item.str.trim()) as TextItem[]
}

function lettersIn(items: TextItem[]): number {
  return items.reduce((sum, { str }) => sum + str.replace(/\s/g, '').length, 0)
}

async function fontsOf(
  page: PdfPage,
  operations: [string, unknown[]][],
): Promise<Map<string, Font>> {
  const fonts = new Map<string, Font>()
  for (const [name, [id]] of operations) {
    if (name !== 'setFont' || typeof id !== 'string' || fonts.has(id)) continue
    const font = await new Promise<Font>((resolve) => void page.commonObjs.get(id, resolve))
    const { fontMatrix, vertical, isType3Font } = font
    fonts.set(id, { name: font.name, fontMatrix, vertical, isType3Font })
  }
  return fonts
}

/** A hidden word within a line becomes a space, since a wide gap would make the line a table's row. */
function itemsOf(glyphs: Glyph[], hidden: Set<Glyph>): TextItem[] {
  const items: TextItem[] = []
  let before: Glyph | undefined
  let isAfterSpace = false
  for (const glyph of glyphs) {
    const { text, matrix, font } = glyph
    const isHidden = hidden.size > 0 && hidden.has(glyph)
    const gap = before ? gapBetween(before, glyph) : NaN
    const follows = gap >= GAP.back && gap <= GAP.ahead
    if (!text.trim() || (isHidden && !follows)) {
      isAfterSpace ||= text !== ''
      continue
    }

    const height = lengthOf(matrix[2], matrix[3])
    let item = items.at(-1)
    if (!item || !(isHidden || (follows && item.fontName === font && item.height === height))) {
      if (item && before && hidden.has(before)) item.str += ' '
      item = { str: text, transform: matrix, width: 0, height, fontName: font, part: glyph.part }
      items.push(item)
    } else if (!isHidden) item.str += isAfterSpace || gap > GAP.space ? ` ${text}` : text
    item.width = lengthOf(
      matrix[4] + matrix[0] * glyph.width - (item.transform[4] ?? 0),
      matrix[5] + matrix[1] * glyph.width - (item.transform[5] ?? 0),
    )
    before = glyph
    isAfterSpace = isHidden
  }
  return items
}

/** In type sizes along the line, or NaN if the second is not on the line of the first. */
function gapBetween({ matrix: from, width }: Glyph, { matrix }: Glyph): number {
  const { 0: a, 1: b, 2: c, 3: d } = from
  const dx = matrix[4] - from[4]
  const dy = matrix[5] - from[5]
  const area = a * d - b * c
  return Math.abs((a * dy - b * dx) / area) > GAP.aside ? NaN : (d * dx - c * dy) / area - width
}

/** Hebrew and Arabic are drawn from the left too. Numbers and Latin words in them keep their order. */
function inReadingOrder(text: string): string {
  if ((text.match(RIGHT_TO_LEFT)?.length ?? 0) < 0.3 * text.length) return text
  const pieces = text.match(/[\p{sc=Latin}\p{N}]+([ .,:/-][\p{sc=Latin}\p{N}]+)*|[^]/gu) ?? []
  return pieces.reverse().join('')
}
