import type { TextItem } from './items.js'
import type { Box } from './shapes.js'

/** An annotation, as PDF.js describes it. */
export interface Field {
  id: string
  rect: Box
  fieldType?: string
  fieldValue?: unknown
  checkBox?: boolean
  radioButton?: boolean
  exportValue?: string
  buttonValue?: string
  hidden?: boolean
}

const BOX_SIZE = 10
const MIN_BOX = 4
const MAX_PLACED = 500

/** Their values are read as they are drawn, so that one which cannot be seen is left out. */
export const showsValue = ({ fieldType }: Field): boolean =>
  fieldType === 'Tx' || fieldType === 'Ch'

export function boxesOf(fields: Field[], page: Box): TextItem[] {
  return fields.flatMap(({ rect: [left, bottom, right, top], fieldValue, ...field }) => {
    const isOnPage = left >= page[0] && bottom >= page[1] && right <= page[2] && top <= page[3]
    const isShown = isOnPage && !field.hidden && Math.min(right - left, top - bottom) >= MIN_BOX
    if (!isShown || !(field.checkBox || field.radioButton)) return []
    const isOn = fieldValue !== 'Off' && fieldValue === (field.exportValue ?? field.buttonValue)
    const transform = [BOX_SIZE, 0, 0, BOX_SIZE, left, (bottom + top - 0.7 * BOX_SIZE) / 2]
    const width = right - left - 2
    return { str: isOn ? '☒' : '☐', transform, width, height: BOX_SIZE, fontName: 'box' }
  })
}

/** Fields are drawn after the page. Each is moved to the words that it stands beside, or below. */
export function withFields(items: TextItem[], fields: TextItem[]): TextItem[] {
  const placed = [...items]
  const [xOf, yOf] = [4, 5].map((at) => (item: TextItem) => item.transform[at] ?? 0) as [
    Place,
    Place,
  ]
  for (const field of fields.slice(0, MAX_PLACED)) {
    const isBeside = (item: TextItem): boolean =>
      Math.abs(yOf(item) - yOf(field)) < 0.7 * Math.max(item.height, field.height)
    const before = placed.findLastIndex((item) => isBeside(item) && xOf(item) <= xOf(field))
    const after = placed.findIndex(isBeside)
    const y = yOf(placed[before] ?? placed[after] ?? field)
    const above = (): number => placed.findLastIndex((item) => yOf(item) > y)
    const at = before >= 0 ? before + 1 : after >= 0 ? after : above() + 1
    placed.splice(at, 0, { ...field, transform: field.transform.with(5, y) })
  }
  return placed.concat(fields.slice(MAX_PLACED))
}

type Place = (item: TextItem) => number
