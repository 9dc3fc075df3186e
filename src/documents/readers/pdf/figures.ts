import { boxOf } from './rules.js'
import { areaOf, type Box, contains, lengthOf, type Point, shapeOf } from './shapes.js'

/** A path or a picture that is about as small as a letter. */
export interface Figure {
  outlines: Point[][]
  kind: 'fill' | 'stroke' | 'picture'
  colour: number[] | null
  /** Where the letter that was drawn before it stands. */
  after?: Point
}

/** What figures that lie on each other show. A `spot` is a plain filled square or circle. */
export interface Sign {
  shows: '☐' | '☒' | '✓' | '✗' | 'spot' | 'unknown'
  box: Box
  after?: Point
}

// In points.
export const FIGURE_SIZE = { min: 2, max: 24 }
// A page with more is a chart or a map.
export const MAX_FIGURES = 2000
const MAX_POINTS = 600
// Of half a box's side: how far out its rim lies, and how far a stroke may stray from its course.
const RIM = 0.72
const STRAY = 0.45
const PAPER = [255, 255, 255]
const MIN_CONTRAST = 24

const centreOf = (box: Box): Point => [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2]
const differ = (one: number[] | null, other: number[] | null): boolean =>
  !one || !other || one.some((value, at) => Math.abs(value - (other[at] ?? 0)) >= MIN_CONTRAST)

export const touch = (one: Box, other: Box): boolean =>
  one[0] <= other[2] && other[0] <= one[2] && one[1] <= other[3] && other[1] <= one[3]

function isSquare([left, bottom, right, top]: Box, most = 1.25): boolean {
  const ratio = (right - left) / (top - bottom)
  return ratio <= most && ratio >= 1 / most
}

export function signsOf(figures: Figure[]): Sign[] {
  const groups: { box: Box; figures: Figure[] }[] = []
  for (const figure of figures) {
    const box = boxOf(figure.outlines.flat())
    const group = groups.findLast((one) => touch(one.box, box))
    if (!group) groups.push({ box, figures: [figure] })
    else {
      group.figures.push(figure)
      group.box = group.box.map((edge, at) =>
        (at < 2 ? Math.min : Math.max)(edge, box[at] ?? edge),
      ) as Box
    }
  }
  return groups.flatMap(({ box, figures: own }) => {
    const isSmall = box[2] - box[0] <= FIGURE_SIZE.max && isSquare(box, 1.8)
    const isPlain = own.flatMap(({ outlines }) => outlines.flat()).length <= MAX_POINTS
    const shows = isSmall && isPlain && meaningOf(own, box)
    return shows ? [{ shows, box, after: own[0]?.after }] : []
  })
}

function meaningOf(figures: Figure[], whole: Box): Sign['shows'] | undefined {
  if (figures.some(({ kind }) => kind === 'picture')) return 'unknown'
  // A tick may reach out of its box, and a box may be drawn side by side.
  const frame =
    figures
      .map(({ outlines }) => outlines)
      .filter(isRing)
      .map((outlines) => boxOf(outlines.flat()))
      .find((box) => areaOf(box) > 0.4 * areaOf(whole)) ?? whole
  const rimOf = ({ outlines }: Figure): Point[][] => outlines.filter((one) => isRim([one], frame))
  const isFramed = isRing(figures.flatMap(rimOf))
  const ground = figures.findLast(
    (one) =>
      isFramed &&
      one.kind === 'fill' &&
      contains(shapeOf(rimOf(one), undefined, true), centreOf(frame)),
  )
  const colour = ground ? ground.colour : PAPER
  // What is in one path with its ground is cut out of it.
  const inked = figures
    .slice(ground ? figures.indexOf(ground) : 0)
    .filter((one) => one === ground || differ(one.colour, colour))
  const inner = inked.flatMap((one) =>
    one.outlines.filter((outline) => !isFramed || !isRim([outline], frame)),
  )
  const mark = markOf(inner)
  const isSeen = figures.some((one) => rimOf(one).length > 0 && differ(one.colour, PAPER))
  if (!isFramed || !isSeen) return mark === 'dot' ? 'spot' : mark

  const isSolid = !colour || Math.min(...colour) < 190
  if (inner.length === 0) return isSolid ? 'spot' : '☐'
  // A cross on a coloured badge, or a red one, says no. A plain one in a box says yes.
  const isRed = inked.some(({ colour: own }) => own && (own[0] ?? 0) > 2 * (own[1] ?? 0) + 40)
  if (mark === '✗' && (isSolid || isRed)) return '✗'
  const isRound = scaled(figures.flatMap(rimOf), frame).every(([x, y]) => lengthOf(x, y) < 1.15)
  if (mark === '✓' && isSolid && isRound) return '✓'
  return mark ? '☒' : 'unknown'
}

/** The corners and the middles of the strokes, with the box running from -1 to 1. */
function scaled(outlines: Point[][], box: Box): Point[] {
  const [midX, midY] = centreOf(box)
  const place = (x: number, y: number): Point => [
    (x - midX) / (box[2] - midX),
    (y - midY) / (box[3] - midY),
  ]
  return outlines.flatMap((outline) =>
    outline.flatMap(([x, y], at) => {
      const [toX, toY] = outline[at + 1] ?? [x, y]
      return [place(x, y), place((x + toX) / 2, (y + toY) / 2)]
    }),
  )
}

const isRim = (outlines: Point[][], box: Box): boolean =>
  scaled(outlines, box).every(([x, y]) => lengthOf(x, y) >= RIM)

/** A square or a circle. */
function isRing(outlines: Point[][]): boolean {
  const box = boxOf(outlines.flat())
  if (!isSquare(box) || !isRim(outlines, box)) return false
  const eighths = scaled(outlines, box).map(
    ([x, y]) => Math.round((4 * Math.atan2(y, x)) / Math.PI) & 7,
  )
  return new Set(eighths).size === 8
}

function markOf(outlines: Point[][]): '✓' | '✗' | 'dot' | undefined {
  const box = boxOf(outlines.flat())
  if (!isSquare(box, 2)) return undefined
  if (isRing(outlines)) return 'dot'
  const points = scaled(outlines, box)
  const corners = points.filter(([x, y]) => Math.min(Math.abs(x), Math.abs(y)) > 0.55)
  const isCross =
    new Set(corners.map(([x, y]) => `${x > 0} ${y > 0}`)).size === 4 &&
    points.every(([x, y]) => Math.abs(Math.abs(x) - Math.abs(y)) < STRAY)
  if (isCross) return '✗'

  const furthest = (score: (point: Point) => number): Point =>
    points.reduce((best, point) => (score(point) > score(best) ? point : best))
  const [start, foot, end] = [
    furthest(([x]) => -x),
    furthest(([, y]) => -y),
    furthest(([x, y]) => x + y),
  ]
  const isTick =
    start[1] < 0.7 &&
    foot[0] > -0.85 &&
    foot[0] < 0.1 &&
    end[0] + end[1] > 1.4 &&
    points.every((point) => isNear(point, start, foot) || isNear(point, foot, end))
  return isTick ? '✓' : undefined
}

function isNear([x, y]: Point, from: Point, to: Point): boolean {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]]
  return Math.abs(dx * (y - from[1]) - dy * (x - from[0])) <= 1.3 * STRAY * lengthOf(dx, dy)
}
