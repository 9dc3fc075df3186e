import type { Box, Point } from './shapes.js'

/** A straight line that lies `at` one coordinate, and runs along the other. */
export interface Rule {
  at: number
  from: number
  to: number
}

/** Each list is sorted by `at`. */
export interface Rules {
  across: Rule[]
  down: Rule[]
  /** The upper and lower edges of shaded areas. */
  shades: Rule[]
}

// In points. Lines this close are one: a double border, or those of two neighbouring cells.
export const NEAR = 3.2
const MIN_LENGTH = 7
// A page with more is a chart or a map.
const MAX_RULES = 600

/** A stroke is the flat box between its ends, since producers draw thin boxes for lines as well. */
export function marksOf(outlines: Point[][], isFilled: boolean): Box[] {
  const marks: Box[] = []
  for (const outline of outlines) {
    if (!isFilled) {
      outline.forEach((to, at) => {
        const box = boxOf([outline[at - 1] ?? to, to])
        if (at > 0 && Math.min(box[2] - box[0], box[3] - box[1]) < 0.5) marks.push(box)
      })
    } else if (outline.length > 2 && outline.length <= 8) marks.push(boxOf(outline))
  }
  return marks
}

export function boxOf(points: Point[]): Box {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)]
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)]
}

export function rulesOf(marks: Box[]): Rules {
  const rules: Rules = { across: [], down: [], shades: [] }
  for (const [left, bottom, right, top] of marks) {
    const [width, height] = [right - left, top - bottom]
    if (height <= NEAR && width > height)
      rules.across.push({ at: bottom + height / 2, from: left, to: right })
    else if (width <= NEAR) rules.down.push({ at: left + width / 2, from: bottom, to: top })
    else
      rules.shades.push({ at: top, from: left, to: right }, { at: bottom, from: left, to: right })
  }
  return { across: joined(rules.across), down: joined(rules.down), shades: joined(rules.shades) }
}

function joined(rules: Rule[]): Rule[] {
  let at = -Infinity
  for (const rule of rules.sort((a, b) => a.at - b.at))
    rule.at = at = rule.at - at > NEAR ? rule.at : at
  const whole: Rule[] = []
  for (const rule of rules.sort((a, b) => a.at - b.at || a.from - b.from)) {
    const last = whole.at(-1)
    if (last?.at === rule.at && rule.from <= last.to + NEAR) last.to = Math.max(last.to, rule.to)
    else whole.push(rule)
  }
  const long = whole.filter(({ from, to }) => to - from >= MIN_LENGTH)
  return long.length > MAX_RULES ? [] : long
}

export function reaches({ from, to }: Rule, place: number): boolean {
  return place >= from - NEAR && place <= to + NEAR
}

/** How many of a sorted list come before the first that passes. */
export function countBefore<T>(sorted: T[], passes: (one: T) => boolean): number {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (passes(sorted[middle] as T)) high = middle
    else low = middle + 1
  }
  return low
}

export function rulesBetween(rules: Rule[], low: number, high: number): Rule[] {
  return rules.slice(
    countBefore(rules, ({ at }) => at >= low),
    countBefore(rules, ({ at }) => at > high),
  )
}
