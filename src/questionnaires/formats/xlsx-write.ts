import { columnLetters } from '../../documents/sheets/sheet.js'
import { areaOf, type Row, type Worksheet } from '../../documents/sheets/worksheet.js'
import { escapeXml } from '../../documents/sheets/xml.js'
import type { Addition } from './workbook.js'

interface Edit {
  start: number
  end: number
  xml: string
}

const WIDTHS = [60, 35, 60, 18]

export function withAddition(sheet: Worksheet, addition: Addition): string {
  const edits = [
    ...widenDimension(sheet, addition),
    ...sizeColumns(sheet, addition),
    ...[...addition.rows].flatMap(([number, texts]) => {
      const row = sheet.rows.get(number)
      return row ? fillRow(sheet, row, number, texts, addition) : []
    }),
  ].sort((a, b) => a.start - b.start)

  let done = 0
  const pieces = edits.map(({ start, end, xml }) => {
    const before = sheet.xml.slice(done, start)
    done = end
    return before + xml
  })
  return pieces.join('') + sheet.xml.slice(done)
}

function fillRow(
  { xml }: Worksheet,
  row: Row,
  number: number,
  texts: string[],
  { firstColumn, modelColumn }: Addition,
): Edit[] {
  const { prefix: x, cells, start, contentStart, closing } = row
  const style = Number(cells.get(modelColumn)?.attributes.s ?? 0)
  // These two hints would now be wrong: the columns in use, and a height that nobody chose.
  const hints = ['1', 'true'].includes(row.attributes.customHeight ?? '')
    ? /\sspans="[^"]*"/g
    : /\s(spans|ht)="[^"]*"/g
  const opening = {
    start,
    end: contentStart,
    xml: xml.slice(start, contentStart).replace(hints, ''),
  }

  const filled = texts.map((text, at): Edit => {
    const column = firstColumn + at
    const place =
      cells.get(column)?.start ?? [...cells].find(([other]) => other > column)?.[1].start ?? closing
    // An inline string is text, whatever it starts with.
    const content =
      text &&
      `<${x}is><${x}t xml:space="preserve">${escapeXml(text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_'))}</${x}t></${x}is>`
    const cell = `<${x}c r="${columnLetters(column)}${number + 1}" s="${style}"${text && ' t="inlineStr"'}>${content}</${x}c>`
    return { start: place, end: cells.get(column)?.end ?? place, xml: cell }
  })
  return [opening, ...filled]
}

/** Some readers stop at the size that a sheet declares. */
function widenDimension({ parts: { dimension } }: Worksheet, { firstColumn }: Addition): Edit[] {
  if (!dimension) return []
  const { top, left, bottom, right } = areaOf(dimension.attributes.ref ?? '')
  const last = Math.max(right, firstColumn + WIDTHS.length - 1)
  const ref = `${columnLetters(left)}${top + 1}:${columnLetters(last)}${bottom + 1}`
  return [{ ...dimension, xml: `<${dimension.prefix}dimension ref="${ref}"/>` }]
}

/** Ours are cut out of any range that covers them, since a form may hide all columns beside it. */
function sizeColumns(
  { xml, columns, parts: { cols, sheetData } }: Worksheet,
  { firstColumn }: Addition,
): Edit[] {
  if (!sheetData) return []
  const x = sheetData.prefix
  const [first, last] = [firstColumn + 1, firstColumn + WIDTHS.length]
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
  const ours = WIDTHS.map(
    (width, at) =>
      `<${x}col min="${first + at}" max="${first + at}" width="${width}" customWidth="1"/>`,
  )
  const all = [...within(1, first - 1), ...ours, ...within(last + 1, Infinity)].join('')
  return [
    {
      start: (cols ?? sheetData).start,
      end: cols?.end ?? sheetData.start,
      xml: `<${x}cols>${all}</${x}cols>`,
    },
  ]
}
