import { type Sign, touch } from './figures.js'
import type { TextItem } from './items.js'
import { reaches, type Rules, rulesBetween, rulesOf } from './rules.js'
import type { Box } from './shapes.js'

export interface Signed {
  items: TextItem[]
  rules: Rules
  /** Something that may be a check box could not be read. */
  hasUntoldSigns: boolean
}

// In type sizes: a bullet is smaller than a box, and a label is this near to its box.
const MIN_BOX = 0.58
const LABEL_GAP = 1.5
// In type sizes: how far the text of a row may be above or below a sign in it.
const ROW_REACH = 4
const MAX_SIGNS = 500
const TYPED_MARK = /^[xX×✓✔✗✘✕✖√●•]$/

const xOf = (item: TextItem): number => item.transform[4] ?? 0
const yOf = (item: TextItem): number => item.transform[5] ?? 0
const endOf = (item: TextItem): number => xOf(item) + item.width
/** In type sizes, from the middle of the letters up to the middle of the box. */
const riseOf = (box: Box, item: TextItem): number =>
  ((box[1] + box[3]) / 2 - yOf(item)) / item.height - 0.33

/** Puts drawn boxes, ticks and bullets among the words, as the characters that they stand for. */
export function withSigns(text: TextItem[], drawn: Sign[], marks: Box[]): Signed {
  const signs = drawn.slice(0, MAX_SIGNS).sort((a, b) => a.box[0] - b.box[0])
  // A box's sides are no borders of a table.
  const isInSign = (mark: Box): boolean =>
    signs.some(({ box, shows }) => /[☐☒]/.test(shows) && isWithin(mark, box))
  const rules = rulesOf(signs.length > 0 ? marks.filter((mark) => !isInSign(mark)) : marks)
  if (signs.length === 0) return { items: text, rules, hasUntoldSigns: false }

  const items = [...text]
  const usual = text.map(({ height }) => height).sort((a, b) => a - b)[text.length >> 1] ?? 0
  const isParted = (from: number, to: number, y: number): boolean =>
    rulesBetween(rules.down, from, to).some((rule) => reaches(rule, y))
  const found: Record<'boxes' | 'spots' | 'unknown', Box[]> = { boxes: [], spots: [], unknown: [] }

  for (const sign of signs) {
    const { box } = sign
    const [left, , right] = box
    const level = items.filter((item) => Math.abs(riseOf(box, item)) < 0.6)
    const inside = level.find((item) => xOf(item) < right - 1 && endOf(item) > left + 1)
    if (inside) {
      const str = overwritten(inside.str, sign, xOf(inside) > left - inside.height)
      items[items.indexOf(inside)] = { ...inside, str }
      continue
    }
    const before = level.findLast((item) => xOf(item) < left)
    const next = level.find((item) => xOf(item) > left)
    const isClose = (item: TextItem, from: number, to: number): boolean =>
      to - from < LABEL_GAP * item.height && !isParted(from, to, yOf(item))
    const label = next && isClose(next, right, xOf(next)) ? next : undefined
    const lead = before && isClose(before, endOf(before), left) ? before : undefined
    const anchor =
      label ?? lead ?? rowEndOf(sign, signs, items) ?? before ?? next ?? nearestTo(box, items)
    const isInColumn = (): boolean =>
      text.some((one) => yOf(one) > box[3] && xOf(one) < right + 40 && endOf(one) > left - 40)
    if (!anchor || !(label ?? lead ?? isInColumn())) continue

    const isSmall = Math.max(right - left, box[3] - box[1]) < MIN_BOX * anchor.height
    const isTold = sign.shows !== 'spot' && sign.shows !== 'unknown'
    const isRead = isTold && (!isSmall || /[✓✗]/.test(sign.shows))
    const isBodyType = anchor.height <= usual + 1
    if (isRead) found.boxes.push(box)
    else if (!isSmall && isBodyType) found[sign.shows === 'spot' ? 'spots' : 'unknown'].push(box)
    if (!isRead && !(label && !lead && isBodyType)) continue

    const size = anchor.height
    const own = label ?? lead
    const y = Math.abs(riseOf(box, anchor)) < 0.6 ? yOf(anchor) : (box[1] + box[3]) / 2 - size / 3
    // Narrower than it is drawn, so that a space parts it from its words.
    const inset = Math.min(0.2 * size, (right - left) / 2)
    items.splice(items.indexOf(anchor) + Number(xOf(anchor) < left), 0, {
      str: isRead ? sign.shows : '•',
      transform: [size, 0, 0, size, left + inset, y],
      width: right - left - 2 * inset,
      height: size,
      fontName: anchor.fontName,
      cell: own ? own.cell : anchor.cell && { row: anchor.cell.row },
    })
  }

  // One picture alone is an ornament. A filled shape among boxes may be one that was chosen.
  const isLikeBox = (one: Box): boolean =>
    found.boxes.some((box) => Math.abs(box[2] - box[0] - (one[2] - one[0])) < 1.5)
  const hasUntoldSigns =
    drawn.length > MAX_SIGNS ||
    found.unknown.length > 1 ||
    [...found.unknown, ...found.spots].some(isLikeBox)
  return { items, rules, hasUntoldSigns }
}

/** A form's field says its own state, whatever is drawn below it. */
export function withoutFields(signs: Sign[], fields: Box[]): Sign[] {
  return signs.filter(({ box }) => !fields.some((field) => touch(field, box)))
}

function isWithin(mark: Box, box: Box): boolean {
  return mark.every((edge, at) => (at < 2 ? 1 : -1) * (edge - (box[at] ?? 0)) > -0.6)
}

/** A mark may be typed into a drawn box, or drawn into a typed one. */
function overwritten(text: string, { shows }: Sign, isAtStart: boolean): string {
  if (shows === '☐' && TYPED_MARK.test(text)) return '☒'
  if (shows === '☐' && isAtStart) return text.replace(/^[xX✓✔✗✘] /, '☒ ')
  return isAtStart && /[✓✗]/.test(shows) ? text.replace(/^☐/, '☒') : text
}

/** Where a row is drawn cell by cell, a sign follows the last line of the cell before it. */
function rowEndOf({ box, after }: Sign, signs: Sign[], items: TextItem[]): TextItem | undefined {
  const isElsewhere = (other: Sign): boolean =>
    other.after?.[0] === after?.[0] &&
    other.after?.[1] === after?.[1] &&
    Math.abs(other.box[1] - box[1]) > 6
  if (!after || after[0] > box[0] || signs.some(isElsewhere)) return undefined
  let at = items.findLastIndex((one) => Math.abs(yOf(one) - after[1]) < 1 && xOf(one) <= after[0])
  const end = items[at]
  if (!end || riseOf(box, end) < -ROW_REACH / 2 || riseOf(box, end) > ROW_REACH) return undefined
  const isSibling = (one?: TextItem): boolean =>
    one !== undefined && /^[☐☒✓✗]$/.test(one.str) && xOf(one) > after[0] && xOf(one) < box[0]
  while (isSibling(items[at + 1])) at++
  return items[at]
}

function nearestTo(box: Box, items: TextItem[]): TextItem | undefined {
  return items.findLast((item) => xOf(item) < box[0] && Math.abs(riseOf(box, item)) < ROW_REACH / 2)
}
