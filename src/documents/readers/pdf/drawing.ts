import { type Figure, FIGURE_SIZE, MAX_FIGURES } from './figures.js'
import { isOpaque } from './pictures.js'
import { marksOf } from './rules.js'
import {
  apply,
  type Box,
  contains,
  IDENTITY,
  type Matrix,
  multiply,
  outlinesOf,
  type Point,
  rectangle,
  type Shape,
  shapeOf,
  strokesOf,
} from './shapes.js'

export interface Ink {
  /** Red, green and blue, up to 255. Null for a picture or a pattern. */
  colour: number[] | null
  opacity: number
  /** A `sheer` ink changes what is below it in a way that is not known, and so covers nothing. */
  blend: 'normal' | 'darken' | 'sheer'
}

export interface Patch extends Ink {
  shape: Shape
  isPicture: boolean
}

export interface Glyph {
  text: string
  font: string
  /** From a square of one type size, with the glyph's origin in its corner, to the page. */
  matrix: Matrix
  /** In type sizes. */
  width: number
  inks: Ink[]
  /** Null in a layer that is switched off. */
  clip: Shape | null
  /** How many patches were painted before it. */
  depth: number
  /** It is part of the value of a form's field. */
  isInField: boolean
  /** The number by which a tagged PDF's structure refers to it. */
  part?: number
}

/** What a page paints, each list in order. */
export interface Drawing {
  box: Box
  patches: Patch[]
  glyphs: Glyph[]
  /** The straight lines and plain boxes, of which a table's borders are made. */
  marks: Box[]
  figures: Figure[]
}

export interface Font {
  name?: string
  fontMatrix?: Matrix
  vertical?: boolean
  isType3Font?: boolean
}

export interface Page {
  box: Box
  operations: Iterable<[name: string, args: unknown[]]>
  nameOf(operator: number): string
  fonts: Map<string, Font>
  showsLayer(layer: unknown): boolean
  /** The annotations whose text is part of the page. */
  fields: Set<string>
}

type Shown = number | { unicode: string; width: number; isSpace: boolean; vmetric?: number[] }

const START = {
  matrix: IDENTITY,
  fill: { colour: [0, 0, 0], opacity: 1, blend: 'normal' } as Ink,
  stroke: { colour: [0, 0, 0], opacity: 1, blend: 'normal' } as Ink,
  fillOpacity: 1,
  strokeOpacity: 1,
  blend: 'normal' as Ink['blend'],
  isMasked: false,
  /** What the transparency groups around it do to everything. */
  group: { opacity: 1, blend: 'normal' as Ink['blend'] },
  /** A soft mask is drawn as a page is, and is no part of it. */
  isInMask: false,
  isInAnnotation: false,
  isInField: false,
  /** Set while letters are the clip. Whatever is painted then becomes their ink. */
  stencil: null as Ink[] | null,
  lineWidth: 1,
  line: IDENTITY,
  text: IDENTITY,
  font: '',
  size: 0,
  mode: 0,
  leading: 0,
  rise: 0,
  stretch: 1,
  letterSpacing: 0,
  wordSpacing: 0,
}
type State = typeof START & { clip: Shape }

const UNIT_SQUARE: Box = [0, 0, 1, 1]
// In points. A thinner line strikes text out, and does not cover it.
const MIN_COVERING_LINE = 2
const BLENDS: Record<string, Ink['blend'] | undefined> = {
  'source-over': 'normal',
  multiply: 'darken',
  darken: 'darken',
}

/** Follows a page's operators, as PDF.js lists them, without making pixels. */
export function drawingOf(page: Page): Drawing {
  const patches: Patch[] = []
  const glyphs: Glyph[] = []
  const marks: Box[] = []
  const figures: Figure[] = []
  const whole = shapeOf(rectangle(IDENTITY, page.box))
  const saved: State[] = []
  const layersShown: boolean[] = []
  const parts: (number | undefined)[] = []
  let state: State = { ...START, clip: whole }
  let nextClip: 'nonZero' | 'evenOdd' | undefined
  let nextStencil: Ink[] | undefined

  const isShown = (): boolean => layersShown.at(-1) ?? true
  const save = (): void => void saved.push({ ...state })
  const restore = (): void => void (state = saved.pop() ?? state)
  const transform = (matrix: Matrix | null): void =>
    void (state.matrix = multiply(state.matrix, matrix ?? IDENTITY))
  const moveText = (x: number, y: number): void =>
    void (state.text = state.line = multiply(state.line, [1, 0, 0, 1, x, y]))
  const clipTo = (box: Box | null, matrix = state.matrix): void => {
    if (box) state.clip = shapeOf(rectangle(matrix, box), state.clip)
  }

  function inkOf({ colour, opacity, blend }: Ink, alpha = state.fillOpacity): Ink {
    const [own, around] = [state.blend, state.group.blend]
    return {
      colour,
      opacity: opacity * alpha * state.group.opacity,
      blend:
        state.isMasked || blend === 'sheer' || own === 'sheer' || around === 'sheer'
          ? 'sheer'
          : own === 'darken' || around === 'darken'
            ? 'darken'
            : blend,
    }
  }

  function paint(shape: Shape, ink: Ink, isPicture = false): void {
    if (state.isInMask || !isShown() || ink.opacity === 0) return
    if (state.stencil) state.stencil[0] = ink
    else patches.push({ ...ink, shape, isPicture })
  }

  const paintWithin = (outlines: Point[][], ink: Ink, isPicture = false): void => {
    paint(shapeOf(outlines, state.clip), ink, isPicture)
  }

  function sketch(outlines: Point[][], kind: Figure['kind'], { colour, opacity }: Ink): void {
    if (state.isInMask || !isShown() || opacity === 0 || figures.length >= MAX_FIGURES) return
    const { 0: left, 1: bottom, 2: right, 3: top } = shapeOf(outlines).box
    const size = Math.max(right - left, top - bottom)
    if (!(size >= FIGURE_SIZE.min && size <= FIGURE_SIZE.max)) return
    if (!contains(state.clip, [(left + right) / 2, (bottom + top) / 2])) return
    const last = glyphs.findLast(({ text }, at) => text !== ' ' || at < glyphs.length - 4)?.matrix
    figures.push({ outlines, kind, colour, after: last && [last[4], last[5]] })
  }

  function paintPicture(covers: boolean): void {
    const ink = inkOf({ colour: null, opacity: 1, blend: covers ? 'normal' : 'sheer' })
    paintWithin(rectangle(state.matrix, UNIT_SQUARE), ink, true)
    sketch(rectangle(state.matrix, UNIT_SQUARE), 'picture', ink)
  }

  function mark(outlines: Point[][], { colour }: Ink, isFilled: boolean): void {
    if (state.isInMask || state.isInAnnotation || !isShown()) return
    const isWhite = colour?.every((value) => value > 250)
    const limit = state.clip.box
    for (const box of marksOf(outlines, isFilled)) {
      const [left, bottom] = [Math.max(box[0], limit[0] - 1), Math.max(box[1], limit[1] - 1)]
      const [right, top] = [Math.min(box[2], limit[2] + 1), Math.min(box[3], limit[3] + 1)]
      // White lines part the cells of a shaded table, but a white box is only paper.
      const isPaper = isWhite && Math.min(right - left, top - bottom) > MIN_COVERING_LINE
      if (left <= right && bottom <= top && !isPaper) marks.push([left, bottom, right, top])
    }
  }

  function paintPath(operator: number, [path]: (ArrayLike<number> | null)[]): void {
    const name = page.nameOf(operator)
    const outlines = outlinesOf(path ?? [], state.matrix)
    const [a, b, c, d] = state.matrix
    const pen = state.lineWidth * Math.sqrt(Math.abs(a * d - b * c))
    if (/fill/i.test(name))
      paint(shapeOf(outlines, state.clip, /eoFill/i.test(name)), inkOf(state.fill))
    if (/stroke/i.test(name) && pen >= MIN_COVERING_LINE)
      paintWithin(strokesOf(outlines, pen), inkOf(state.stroke, state.strokeOpacity))
    if (/stroke/i.test(name)) mark(outlines, state.stroke, false)
    if (/fill/i.test(name)) mark(outlines, state.fill, true)
    if (/fill/i.test(name)) sketch(outlines, 'fill', inkOf(state.fill))
    if (/stroke/i.test(name)) sketch(outlines, 'stroke', inkOf(state.stroke, state.strokeOpacity))
    if (nextClip && path) state.clip = shapeOf(outlines, state.clip, nextClip === 'evenOdd')
    nextClip = undefined
  }

  /** The render modes are fill, stroke, both and neither, and then the same four with clipping. */
  function textInks(): Ink[] {
    if (state.mode === 0) return [inkOf(state.fill)]
    const [fill, stroke] = [inkOf(state.fill), inkOf(state.stroke, state.strokeOpacity)]
    const inks = [[fill], [stroke], [fill, stroke]][state.mode & 3] ?? []
    return state.mode & 4 ? (nextStencil ??= inks) : inks
  }

  function showText(shown: Shown[]): void {
    const { fontMatrix, vertical, isType3Font } = page.fonts.get(state.font) ?? {}
    const { size, stretch, rise, font, isInField } = state
    const unit = fontMatrix?.[0] ?? 0.001
    // A Type 3 font has its own scale, so only its widths tell how large it is.
    const widest = (most: number, one: Shown): number =>
      typeof one === 'number' ? most : Math.max(most, Math.abs(one.width * unit))
    const scale = (isType3Font && unit !== 0.001 && 1.5 * shown.reduce(widest, 0)) || 1
    const em = size * scale
    const upwards = isType3Font && (fontMatrix?.[3] ?? 1) < 0 ? -1 : 1
    const inks = textInks()
    const clip = isShown() ? state.clip : null
    const toPage = multiply(state.matrix, state.text)
    const { 0: a, 1: b, 2: c, 3: d } = multiply(toPage, [em * stretch, 0, 0, em * upwards, 0, 0])
    const part = parts.at(-1)
    let moved = 0

    for (const one of shown) {
      if (typeof one === 'number') {
        moved -= (one * size) / 1000
        continue
      }
      const width = one.width * unit
      const origin = vertical
        ? apply(toPage, (-width * size) / 2, moved - size)
        : apply(toPage, moved * stretch, rise)
      const matrix: Matrix = [a, b, c, d, origin[0], origin[1]]
      const text = one.unicode
      if (text === '█' && inks[0]) paintWithin(rectangle(matrix, [0, -0.2, width, 0.8]), inks[0])
      else if (!state.isInMask && (isInField || !state.isInAnnotation))
        glyphs.push({
          text,
          font,
          matrix,
          width: width / scale,
          inks,
          clip,
          depth: patches.length,
          isInField,
          part,
        })
      const advance = vertical ? (one.vmetric?.[0] ?? -one.width) * unit : width
      moved += advance * size + state.letterSpacing + (one.isSpace ? state.wordSpacing : 0)
    }
    const step: Point = vertical ? [0, moved] : [moved * stretch, 0]
    state.text = multiply(state.text, [1, 0, 0, 1, step[0], step[1]])
  }

  function setParameter([name, value]: [string, unknown]): void {
    const fraction = Math.min(1, Math.max(0, Number(value)))
    if (name === 'ca') state.fillOpacity = fraction
    if (name === 'CA') state.strokeOpacity = fraction
    if (name === 'LW') state.lineWidth = Number(value)
    if (name === 'BM') state.blend = BLENDS[String(value)] ?? 'sheer'
    if (name === 'SMask') state.isMasked = Boolean(value)
    if (name === 'Font') [state.font, state.size] = value as [string, number]
  }

  const operators: Record<string, ((...args: never[]) => unknown) | undefined> = {
    save,
    restore,
    transform: (...matrix: Matrix) => {
      transform(matrix)
    },
    setGState: (parameters: [string, unknown][]) => {
      parameters.forEach(setParameter)
    },
    setLineWidth: (width: number) => (state.lineWidth = width),
    setFillRGBColor: (hex: string) => (state.fill = plainInk(hex)),
    setStrokeRGBColor: (hex: string) => (state.stroke = plainInk(hex)),
    setFillColorN: (kind: string) => (state.fill = patternInk(kind)),
    setStrokeColorN: (kind: string) => (state.stroke = patternInk(kind)),
    setFillTransparent: () => (state.fill = { ...state.fill, opacity: 0 }),
    setStrokeTransparent: () => (state.stroke = { ...state.stroke, opacity: 0 }),

    clip: () => (nextClip = 'nonZero'),
    eoClip: () => (nextClip = 'evenOdd'),
    constructPath: paintPath,
    shadingFill: () => {
      paint(state.clip, inkOf(patternInk('Shading')))
    },
    paintSolidColorImageMask: () => {
      paintWithin(rectangle(state.matrix, UNIT_SQUARE), inkOf(state.fill))
    },
    paintImageXObject: (_id: string, width: number) => {
      paintPicture(isOpaque(width))
    },
    paintInlineImageXObject: paintPicture.bind(null, true),
    paintImageMaskXObject: paintPicture.bind(null, false),

    beginText: () => (state.text = state.line = IDENTITY),
    endText: () => ([state.stencil, nextStencil] = [nextStencil ?? state.stencil, undefined]),
    setTextMatrix: (matrix: Matrix) => (state.text = state.line = matrix),
    moveText,
    setLeadingMoveText: (x: number, y: number) => {
      state.leading = -y
      moveText(x, y)
    },
    nextLine: () => {
      moveText(0, -state.leading)
    },
    setFont: (font: string, size: number) => Object.assign(state, { font, size }),
    setLeading: (leading: number) => (state.leading = leading),
    setTextRise: (rise: number) => (state.rise = rise),
    setHScale: (percent: number) => (state.stretch = percent / 100),
    setCharSpacing: (spacing: number) => (state.letterSpacing = spacing),
    setWordSpacing: (spacing: number) => (state.wordSpacing = spacing),
    setTextRenderingMode: (mode: number) => (state.mode = mode),
    showText,

    beginMarkedContent: () => {
      layersShown.push(isShown())
      parts.push(parts.at(-1))
    },
    beginMarkedContentProps: (tag: string, about: unknown) => {
      layersShown.push(isShown() && (tag !== 'OC' || page.showsLayer(about)))
      parts.push(typeof about === 'number' ? about : parts.at(-1))
    },
    endMarkedContent: () => {
      layersShown.pop()
      parts.pop()
    },
    paintFormXObjectBegin: (matrix: Matrix | null, box: Box | null) => {
      save()
      transform(matrix)
      clipTo(box)
    },
    paintFormXObjectEnd: restore,
    beginGroup: (group: { matrix: Matrix | null; bbox: Box | null; smask: unknown }) => {
      save()
      clipTo(group.bbox, multiply(state.matrix, group.matrix ?? IDENTITY))
      state.group = inkOf(START.fill)
      state.isInMask ||= Boolean(group.smask)
      Object.assign(state, { fillOpacity: 1, strokeOpacity: 1, blend: 'normal', isMasked: false })
    },
    endGroup: restore,
    // A box that was drawn as a comment covers text as well as any other.
    beginAnnotation: (id: string, box: Box | null, placement: Matrix, matrix: Matrix) => {
      state = { ...START, clip: whole, isInAnnotation: true, isInField: page.fields.has(id) }
      clipTo(box)
      transform(placement)
      transform(matrix)
    },
  }

  for (const [name, args] of page.operations) operators[name]?.(...(args as never[]))
  return { box: page.box, patches, glyphs, marks, figures }
}

function plainInk(hex: string): Ink {
  return { colour: [...Buffer.from(hex.slice(1), 'hex')], opacity: 1, blend: 'normal' }
}

/** A gradient fills its area, and a pattern of tiles may have gaps. */
function patternInk(kind: string): Ink {
  return { colour: null, opacity: 1, blend: kind === 'Shading' ? 'normal' : 'sheer' }
}
