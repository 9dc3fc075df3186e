import { columnLetters, MAX_COLUMNS } from '../../documents/sheets/sheet.js'
import { areaOf, type Row, type Worksheet } from '../../documents/sheets/worksheet.js'
import { type Element, escapeXml, isOn } from '../../documents/sheets/xml.js'
import { applyEdits, type Edit, insert, replace } from './edits.js'
import { addedCells, type Change, OUR_WIDTH } from './workbook.js'
import type { StyleWriter } from './xlsx-styles.js'

/** By column. Null takes a cell out. */
type NewCells = Map<number, { text: string; style: number } | null>

const WIDTHS = [60, 35, 60, 18]
// A verdict or a tick fits on a line.
const WRAP_FROM_LENGTH = 20

export function isProtected({ parts }: Worksheet): boolean {
  return isOn(parts.sheetProtection?.attributes.sheet)
}

const columnsBySheet = new WeakMap<Worksheet, Map<number, Element['attributes'] | undefined>>()

export function columnAt(sheet: Worksheet, column: number): Element['attributes'] | undefined {
  const known = columnsBySheet.get(sheet) ?? new Map<number, Element['attributes'] | undefined>()
  columnsBySheet.set(sheet, known)
  if (!known.has(column))
    known.set(
      column,
      sheet.columns
        .slice(0, MAX_COLUMNS)
        .find(({ attributes: { min, max } }) => Number(min) <= column + 1 && column < Number(max))
        ?.attributes,
    )
  return known.get(column)
}

/** A cell that was never written has the style of its row, or else of its column. */
export function styleAt(sheet: Worksheet, number: number, column: number): number {
  const row = sheet.rows.get(number)
  const cell = row?.cells.get(column)
  if (cell) return Number(cell.attributes.s ?? 0)
  return Number(
    (isOn(row?.attributes.customFormat) ? row?.attributes.s : columnAt(sheet, column)?.style) ?? 0,
  )
}

export function withChange(sheet: Worksheet, change: Change, styles: StyleWriter): string {
  const { dropped, added } = change
  const rows = new Map<number, NewCells>()
  function cellsIn(row: number): NewCells {
    const cells: NewCells = rows.get(row) ?? (new Map() as NewCells)
    rows.set(row, cells)
    return cells
  }

  if (dropped)
    for (const [row, { cells }] of sheet.rows)
      for (let column = dropped.left; column < dropped.left + OUR_WIDTH; column++)
        if (row >= dropped.top && cells.has(column)) cellsIn(row).set(column, null)
  for (const { row, column, text } of change.cells) {
    const wraps = text.length >= WRAP_FROM_LENGTH
    cellsIn(row).set(column, { text, style: styles.vary(styleAt(sheet, row, column), { wraps }) })
  }
  for (const { row, column, text } of addedCells(change)) {
    const model = styleAt(sheet, row, added?.modelColumn ?? 0)
    const style = styles.vary(model, { isUnlocked: isProtected(sheet), wraps: added?.count === 1 })
    cellsIn(row).set(column, { text, style })
  }

  return applyEdits(sheet.xml, [
    ...resizeDimension(sheet, change),
    ...sizeColumns(sheet, change),
    ...[...rows].flatMap(([number, cells]) => {
      const row = sheet.rows.get(number)
      return row ? fillRow(sheet, row, number, cells) : []
    }),
  ])
}

function fillRow({ xml }: Worksheet, row: Row, number: number, wanted: NewCells): Edit[] {
  const { prefix: x, cells, start, contentStart, closing } = row
  // These two hints would now be wrong: the columns in use, and a height that nobody chose.
  const hints = isOn(row.attributes.customHeight) ? /\sspans="[^"]*"/g : /\s(spans|ht)="[^"]*"/g
  const opening = replace(
    { start, end: contentStart },
    xml.slice(start, contentStart).replace(hints, ''),
  )
  const existing = [...cells]

  const filled = [...wanted]
    .sort(([a], [b]) => a - b)
    .map(([column, cell]): Edit => {
      const { text = '', style = 0 } = cell ?? {}
      // An inline string is text, whatever it starts with.
      const content =
        text &&
        `<${x}is><${x}t xml:space="preserve">${escapeXml(text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_'))}</${x}t></${x}is>`
      const tag = `<${x}c r="${columnLetters(column)}${number + 1}" s="${style}"${text && ' t="inlineStr"'}>${content}</${x}c>`
      const old = cells.get(column)
      if (old) return replace(old, cell ? tag : '')
      return insert(existing.find(([other]) => other > column)?.[1].start ?? closing, tag)
    })
  return [opening, ...filled]
}

/** Some readers stop at the size that a sheet declares. */
function resizeDimension(
  { parts: { dimension }, texts }: Worksheet,
  { cells, dropped, added }: Change,
): Edit[] {
  if (!dimension) return []
  const { top, left, bottom, right } = areaOf(dimension.attributes.ref ?? '')
  let last = dropped && right < dropped.left + OUR_WIDTH ? Math.min(right, dropped.left - 1) : right
  for (const [row, filled] of texts)
    if (dropped && row < dropped.top)
      for (const column of filled.keys()) last = Math.max(last, column)
  for (const { column } of cells) last = Math.max(last, column)
  if (added) last = Math.max(last, added.firstColumn + added.count - 1)
  const ref = `${columnLetters(left)}${top + 1}:${columnLetters(last)}${bottom + 1}`
  return [replace(dimension, `<${dimension.prefix}dimension ref="${ref}"/>`)]
}

/** Ours are cut out of any range that covers them, since a form may hide all columns beside it. */
function sizeColumns(
  { xml, columns, parts: { cols, sheetData } }: Worksheet,
  { dropped, added }: Change,
): Edit[] {
  const firstColumn = dropped?.left ?? added?.firstColumn
  if (!sheetData || firstColumn === undefined) return []
  const x = sheetData.prefix
  const count = added?.count ?? 0
  const [first, last] = [firstColumn + 1, firstColumn + (dropped ? OUR_WIDTH : count)]
  const within = (from: number, to: number): string[] =>
    columns.flatMap(({ start, end, attributes }) => {
      const [min, max] = [
        Math.max(Number(attributes.min), from),
        Math.min(Number(attributes.max), to),
      ]
      const tag = xml
        .slice(start, end)
        .replace(/\bmin=["']\d+["']/, `min="${min}"`)
        .replace(/\bmax=["']\d+["']/, `max="${max}"`)
      return min <= max ? [tag] : []
    })
  const ours = WIDTHS.slice(0, count).map(
    (width, at) =>
      `<${x}col min="${first + at}" max="${first + at}" width="${width}" customWidth="1"/>`,
  )
  const all = [...within(1, first - 1), ...ours, ...within(last + 1, Infinity)].join('')
  // Excel calls an empty list of columns corrupt.
  const list = all && `<${x}cols>${all}</${x}cols>`
  return [cols ? replace(cols, list) : insert(sheetData.start, list)]
}
