import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { PDFDocument, PDFRef } from '@cantoo/pdf-lib'
import { type Glyph, type Point, readWoff2 } from './receipt-woff2.js'

const SUBSETS = [
  'latin',
  'latin-ext',
  'vietnamese',
  'greek',
  'greek-ext',
  'cyrillic',
  'cyrillic-ext',
]
const CODES_PER_FONT = 255

// The pages' own font. PDF's standard fonts have Western European letters only.
const GLYPHS = new Map<string, Glyph>()
for (const subset of SUBSETS.toReversed()) {
  const file = `@fontsource-variable/inter/files/inter-${subset}-wght-normal.woff2`
  for (const [code, glyph] of readWoff2(readFileSync(createRequire(import.meta.url).resolve(file))))
    if (code >= 32) GLYPHS.set(String.fromCodePoint(code), glyph)
}

export function hasLetter(letter: string): boolean {
  return GLYPHS.has(letter)
}

export function widthOf(text: string, size: number): number {
  let width = 0
  for (const letter of text) width += GLYPHS.get(letter)?.width ?? 0
  return (width * size) / 1000
}

export interface Typesetter {
  /** The operators that show a text, all of whose letters the font has. */
  show(text: string, size: number): string
  /** The fonts that those operators name. */
  embed(pdf: PDFDocument): Record<string, PDFRef>
}

/** Embeds the letters that are used as Type 3 fonts, whose text can be searched and copied. */
export function createTypesetter(): Typesetter {
  const used = new Map<string, number>()
  return {
    show(text, size) {
      const runs: { font: number; codes: string }[] = []
      for (const letter of text) {
        const index = used.get(letter) ?? used.size
        used.set(letter, index)
        const [font, code] = [Math.floor(index / CODES_PER_FONT), (index % CODES_PER_FONT) + 1]
        const last = runs.at(-1)
        if (last?.font === font) last.codes += hex(code, 2)
        else runs.push({ font, codes: hex(code, 2) })
      }
      return runs.map(({ font, codes }) => `/F${font} ${size} Tf <${codes}> Tj`).join(' ')
    },
    embed(pdf) {
      const letters = [...used.keys()]
      const fonts: Record<string, PDFRef> = {}
      for (let font = 0; letters.length > 0; font++)
        fonts[`F${font}`] = embedFont(pdf, letters.splice(0, CODES_PER_FONT))
      return fonts
    },
  }
}

function embedFont({ context }: PDFDocument, letters: string[]): PDFRef {
  const stream = (text: string): PDFRef => context.register(context.flateStream(text))
  const glyphs = letters.map((letter) => {
    const { width = 0, contours = [] } = GLYPHS.get(letter) ?? {}
    const unicode = hex(letter.charCodeAt(0), 4)
    return { unicode, name: `uni${unicode}`, width, drawing: drawingOf({ width, contours }) }
  })
  const toUnicode = [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /Letters def /CMapType 2 def',
    '1 begincodespacerange <00> <FF> endcodespacerange',
    ...glyphs.map(
      ({ unicode }, index) => `1 beginbfchar <${hex(index + 1, 2)}> <${unicode}> endbfchar`,
    ),
    'endcmap CMapName currentdict /CMap defineresource pop end end',
  ]
  return context.register(
    context.obj({
      Type: 'Font',
      Subtype: 'Type3',
      FontBBox: [-800, -350, 2600, 1150],
      FontMatrix: [0.001, 0, 0, 0.001, 0, 0],
      FirstChar: 1,
      LastChar: glyphs.length,
      Widths: glyphs.map(({ width }) => width),
      Encoding: { Type: 'Encoding', Differences: [1, ...glyphs.map(({ name }) => name)] },
      CharProcs: Object.fromEntries(glyphs.map(({ name, drawing }) => [name, stream(drawing)])),
      ToUnicode: stream(toUnicode.join('\n')),
    }),
  )
}

function drawingOf({ width, contours }: Glyph): string {
  const points = contours.flat()
  if (points.length === 0) return `${width} 0 0 0 0 0 d1`
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)]
  const low = [xs, ys].map((values) => Math.floor(Math.min(...values)))
  const high = [xs, ys].map((values) => Math.ceil(Math.max(...values)))
  return `${width} 0 ${[...low, ...high].join(' ')} d1\n${contours.map(pathOf).join('\n')}\nf`
}

/** TrueType's curves are quadratic, and two control points in a row imply a point between them. */
function pathOf(points: Point[]): string {
  const toward = (from: Point, to: Point, share: number): Point => ({
    x: from.x + (to.x - from.x) * share,
    y: from.y + (to.y - from.y) * share,
    isOnCurve: true,
  })
  const place = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`
  const steps = points.map((point, index) => {
    const beside = (step: number): Point => {
      const other = points.at((index + step) % points.length) ?? point
      return other.isOnCurve ? other : toward(point, other, 0.5)
    }
    if (point.isOnCurve) return index === 0 ? `${place(point)} m` : `${place(point)} l`
    const [from, to] = [beside(-1), beside(1)]
    const curve = [toward(from, point, 2 / 3), toward(to, point, 2 / 3), to].map(place).join(' ')
    return index === 0 ? `${place(from)} m ${curve} c` : `${curve} c`
  })
  return `${steps.join(' ')} h`
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0')
}
