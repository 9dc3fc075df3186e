import type { Drawing, Glyph, Ink, Patch } from './drawing.js'
import { apply, areaOf, contains, lengthOf, type Point } from './shapes.js'

/** An `overlay` is not seen itself, but lies where a picture is, and may say what that shows. */
type Sight = 'seen' | 'overlay' | 'hidden'

// In points. The finest print is twice as high.
const MIN_HEIGHT = 2.5
const MIN_WIDTH = 0.75
// In type sizes: near the foot and near the top of a small letter. A line through it covers only one.
const PROBE_HEIGHTS = [0.1, 0.5]
// Out of 255, in the channel that differs most. The blacks of print and of screens count as one.
const MIN_CONTRAST = 20
const BLACKISH = 56
const WHITE = [255, 255, 255]
const BLACK = [0, 0, 0]
// Pictures fill at least this share of a scan, and little is typed on it, except in its margins.
const SCAN = { pictures: 0.2, typed: 0.25, margin: 0.08 }
const BANDS = 64

/** The glyphs that someone who looks at the page cannot read. */
export function hiddenGlyphs(drawing: Drawing): Set<Glyph> {
  const patchesAt = indexPatches(drawing)
  const found: Record<Sight, Glyph[]> = { seen: [], overlay: [], hidden: [] }
  for (const glyph of drawing.glyphs)
    if (glyph.text.trim()) found[sightOf(glyph, patchesAt)].push(glyph)
  return new Set(isScan(drawing, found) ? found.hidden : [...found.hidden, ...found.overlay])
}

/** OCR puts its text over or under the picture of the page, and that is all the text there is. */
function isScan({ box, patches }: Drawing, { seen, overlay }: Record<Sight, Glyph[]>): boolean {
  const pictured = patches.reduce(
    (sum, one) => sum + (one.isPicture ? areaOf(one.shape.box) : 0),
    0,
  )
  const margin = SCAN.margin * (box[3] - box[1])
  const typed = seen.filter(
    ({ matrix }) => matrix[5] > box[1] + margin && matrix[5] < box[3] - margin,
  )
  return pictured >= SCAN.pictures * areaOf(box) && typed.length <= SCAN.typed * overlay.length
}

type Placed = Patch & { depth: number }

function indexPatches({ box: [, bottom, , top], patches }: Drawing): (point: Point) => Placed[] {
  const bandOf = (y: number): number =>
    Math.min(BANDS - 1, Math.max(0, Math.floor(((y - bottom) / (top - bottom)) * BANDS)))
  const bands = Array.from({ length: BANDS }, (): Placed[] => [])
  patches.forEach((patch, depth) => {
    const placed = { ...patch, depth }
    const { box } = patch.shape
    for (let band = bandOf(box[1]); band <= bandOf(box[3]); band++) bands[band]?.push(placed)
  })
  return (point) => bands[bandOf(point[1])]?.filter(({ shape }) => contains(shape, point)) ?? []
}

function sightOf(glyph: Glyph, patchesAt: (point: Point) => Placed[]): Sight {
  const { matrix, clip, inks, depth } = glyph
  const { 0: a, 1: b, 2: c, 3: d } = matrix
  const width = lengthOf(a, b)
  if (!clip || !(width >= MIN_WIDTH && Math.abs(a * d - b * c) / width >= MIN_HEIGHT))
    return 'hidden'

  let sight: Sight = 'hidden'
  for (const height of PROBE_HEIGHTS) {
    const point = apply(matrix, glyph.width / 2, height)
    if (!contains(clip, point)) continue
    const stack = patchesAt(point)
    if (inks.some((ink) => standsOut(ink, depth, stack))) return 'seen'
    if (showsPicture(stack)) sight = 'overlay'
  }
  return sight
}

/** Paints one spot with the ink and without it. A picture may be light or dark, so both are tried. */
function standsOut(ink: Ink, depth: number, stack: Placed[]): boolean {
  if (stack.length === 0) return showsOnPaper(ink)
  return [WHITE, BLACK].some((unknown) => {
    let ground = WHITE
    for (const patch of stack) if (patch.depth < depth) ground = mix(ground, patch, unknown)
    const opposite = ground.map((value) => (value < 128 ? 255 : 0))
    let inked = mix(ground, ink, opposite)
    for (const patch of stack) {
      if (patch.depth < depth || patch.blend === 'sheer') continue
      ground = mix(ground, patch, unknown)
      inked = mix(inked, patch, unknown)
    }
    return differ(ground, inked)
  })
}

function showsOnPaper({ colour, opacity, blend }: Ink): boolean {
  const own = (blend === 'sheer' ? null : colour) ?? BLACK
  return opacity * (255 - Math.min(own[0] ?? 0, own[1] ?? 0, own[2] ?? 0)) >= MIN_CONTRAST
}

/** A box that was painted over a scan hides the words below it, wherever the OCR text was put. */
function showsPicture(stack: Placed[]): boolean {
  const at = stack.findLastIndex(({ isPicture }) => isPicture)
  const above = stack.slice(at + 1).filter(({ blend }) => blend !== 'sheer')
  const through = (start: number[]): number[] =>
    above.reduce((colour, patch) => mix(colour, patch, WHITE), start)
  return at >= 0 && differ(through(WHITE), through(BLACK))
}

function mix(below: number[], { colour, opacity, blend }: Ink, unknown: number[]): number[] {
  const own = (blend === 'sheer' ? null : colour) ?? unknown
  return below.map((value, channel) => {
    const painted = own[channel] ?? 0
    return value + opacity * ((blend === 'darken' ? (value * painted) / 255 : painted) - value)
  })
}

function differ(one: number[], other: number[]): boolean {
  return one.some((value, channel) => {
    const second = other[channel] ?? 0
    return Math.abs(value - second) >= MIN_CONTRAST && Math.max(value, second) > BLACKISH
  })
}
