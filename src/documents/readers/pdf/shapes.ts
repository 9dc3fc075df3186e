export type Point = [x: number, y: number]
export type Matrix = [a: number, b: number, c: number, d: number, x: number, y: number]
export type Box = [left: number, bottom: number, right: number, top: number]

/** An area of a page: what its outlines enclose, as far as that lies within its clip. */
export interface Shape {
  outlines: Point[][]
  isEvenOdd: boolean
  box: Box
  clip?: Shape
  /** It fills its box, as nearly every clip and shade does. */
  isBox: boolean
}

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0]
const CURVE_STEPS = [0.25, 0.5, 0.75, 1]
// PDF.js writes a path as one list of numbers: a step's code, and then its points.
const STEP = { move: 0, curve: 2, close: 4 }
const POINTS_OF_STEP = [1, 1, 3, 2, 0]

// These run for every glyph. Taking an array apart, and Math.hypot, cost several times their sums.
export function apply(m: Matrix, x: number, y: number): Point {
  return [m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]]
}

export function lengthOf(x: number, y: number): number {
  return Math.sqrt(x * x + y * y)
}

export function multiply(outer: Matrix, inner: Matrix): Matrix {
  const { 0: p, 1: q, 2: r, 3: s } = outer
  const { 0: a, 1: b, 2: c, 3: d, 4: x, 5: y } = inner
  return [
    p * a + r * b,
    q * a + s * b,
    p * c + r * d,
    q * c + s * d,
    p * x + r * y + outer[4],
    q * x + s * y + outer[5],
  ]
}

export function rectangle(matrix: Matrix, [left, bottom, right, top]: Box): Point[][] {
  const at = (x: number, y: number): Point => apply(matrix, x, y)
  return [[at(left, bottom), at(right, bottom), at(right, top), at(left, top)]]
}

export function outlinesOf(path: ArrayLike<number>, matrix: Matrix): Point[][] {
  const outlines: Point[][] = []
  for (let at = 0; at < path.length;) {
    const step = path[at++] ?? STEP.close
    const points: Point[] = []
    for (let left = POINTS_OF_STEP[step] ?? 0; left > 0; left--)
      points.push(apply(matrix, path[at++] ?? 0, path[at++] ?? 0))
    const outline = outlines.at(-1)
    if (step === STEP.move || !outline) outlines.push(points)
    else if (step === STEP.close) outline.push(...outline.slice(0, 1))
    else if (step === STEP.curve) outline.push(...flatten([...outline.slice(-1), ...points]))
    else outline.push(...points)
  }
  return outlines
}

function flatten(curve: Point[]): Point[] {
  return CURVE_STEPS.map((t) => {
    const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3]
    const along = (axis: 0 | 1): number =>
      curve.reduce((sum, point, at) => sum + point[axis] * (weights[at] ?? 0), 0)
    return [along(0), along(1)]
  })
}

/** What a pen of this width covers, as one rectangle for each straight stretch. */
export function strokesOf(outlines: Point[][], width: number): Point[][] {
  return outlines.flatMap((outline) =>
    outline.flatMap(([x, y], at) => {
      const [toX, toY] = outline[at + 1] ?? [x, y]
      const length = Math.hypot(toX - x, toY - y)
      if (length === 0) return []
      const [cos, sin] = [(toX - x) / length, (toY - y) / length]
      return rectangle([cos, sin, -sin, cos, x, y], [0, -width / 2, length, width / 2])
    }),
  )
}

export function shapeOf(outlines: Point[][], clip?: Shape, isEvenOdd = false): Shape {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const outline of outlines) {
    for (const [x, y] of outline) {
      left = Math.min(left, x)
      bottom = Math.min(bottom, y)
      right = Math.max(right, x)
      top = Math.max(top, y)
    }
  }
  const limit = clip?.box ?? [left, bottom, right, top]
  const box: Box = [
    Math.max(left, limit[0]),
    Math.max(bottom, limit[1]),
    Math.min(right, limit[2]),
    Math.min(top, limit[3]),
  ]
  return { outlines, isEvenOdd, box, clip, isBox: (clip?.isBox ?? true) && isUpright(outlines) }
}

function isUpright(outlines: Point[][]): boolean {
  const { 0: a, 1: b, 2: c, 3: d, 4: end = a, length } = outlines[0] ?? []
  if (outlines.length > 1 || length > 5 || !a || !b || !c || !d) return false
  const turns = (one: 0 | 1, other: 0 | 1): boolean =>
    a[one] === b[one] && b[other] === c[other] && c[one] === d[one] && d[other] === a[other]
  return end?.[0] === a[0] && end[1] === a[1] && (turns(0, 1) || turns(1, 0))
}

export function areaOf([left, bottom, right, top]: Box): number {
  return Math.max(0, right - left) * Math.max(0, top - bottom)
}

export function contains(shape: Shape, point: Point): boolean {
  const { 0: x, 1: y } = point
  const { box } = shape
  if (!(x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3])) return false
  if (shape.isBox && x > box[0] && y > box[1] && x < box[2] && y < box[3]) return true
  for (let part: Shape | undefined = shape; part; part = part.clip) {
    const turns = turnsAround(part.outlines, point)
    if ((part.isEvenOdd ? turns % 2 : turns) === 0) return false
  }
  return true
}

function turnsAround(outlines: Point[][], { 0: x, 1: y }: Point): number {
  let turns = 0
  for (const outline of outlines) {
    let from = outline.at(-1)
    for (const to of outline) {
      if (from && from[1] <= y !== to[1] <= y) {
        const crossing = from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0])
        if (crossing > x) turns += to[1] > from[1] ? 1 : -1
      }
      from = to
    }
  }
  return turns
}
