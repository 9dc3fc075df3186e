import { UnreadableFile } from '../../documents/document.js'
import { type Area, columnOf, type Sheet } from './workbook.js'
import { type Element, scanXml } from './xml.js'

export type Placed = Element & { end: number }

export interface Row extends Element {
  cells: Map<number, Placed>
  closing: number
}

/** A sheet's XML, with the places of what we may change. */
export interface Worksheet {
  xml: string
  texts: Sheet['rows']
  merges: Area[]
  rows: Map<number, Row>
  columns: Placed[]
  /** The elements that a sheet has only one of, by name. */
  parts: Partial<Record<string, Placed>>
}

// These are rewritten by their places, which must not overlap.
const NEVER_NESTED = ['row', 'c', 'col']

export async function readSharedStrings(xml: string): Promise<string[]> {
  const strings: string[] = []
  let text = ''
  await scanXml(xml, {
    text(piece, inside) {
      if (isShownText(inside)) text += piece
    },
    close({ name }) {
      if (name !== 'si') return
      strings.push(unescapeControls(text))
      text = ''
    },
  })
  return strings
}

export async function readWorksheet(
  xml: string,
  strings: string[],
  onText: (text: string) => void,
): Promise<Worksheet> {
  const sheet: Worksheet = {
    xml,
    texts: new Map(),
    merges: [],
    rows: new Map(),
    columns: [],
    parts: {},
  }
  // A row or a cell without an address follows the one before it.
  let [row, column] = [-1, -1]
  let cells = new Map<number, Placed>()
  let value = ''
  let hasFormula = false

  function closeCell(cell: Placed): void {
    cells.set(column, cell)
    const text =
      cell.attributes.t === 's' && value ? (strings[Number(value)] ?? '') : unescapeControls(value)
    onText(text)
    // A formula that shows nothing still takes its place.
    if (text.trim() || hasFormula)
      sheet.texts.set(row, (sheet.texts.get(row) ?? new Map<number, string>()).set(column, text))
  }

  await scanXml(xml, {
    open({ name, attributes: { r, ref } }, inside) {
      const isNested = NEVER_NESTED.includes(name) && inside.some((outer) => outer.name === name)
      if (isNested || (name === 'row' && r && !/^\d{1,7}$/.test(r)))
        throw new UnreadableFile('the rows or cells of a sheet are corrupt')
      if (name === 'row')
        [row, column, cells] = [r ? Number(r) - 1 : row + 1, -1, new Map<number, Placed>()]
      if (name === 'c') [column, value, hasFormula] = [r ? areaOf(r).left : column + 1, '', false]
      if (name === 'f') hasFormula = true
      if (name === 'mergeCell' && ref) sheet.merges.push(areaOf(ref))
    },
    text(text, inside) {
      if (inside.at(-1)?.name === 'v' || isShownText(inside)) value += text
    },
    close(element, closing, end) {
      const { name } = element
      if (name === 'c') closeCell({ ...element, end })
      else if (name === 'row' && sheet.texts.has(row))
        sheet.rows.set(row, { ...element, cells, closing })
      else if (name === 'col' && element.attributes.min) sheet.columns.push({ ...element, end })
      else if (['dimension', 'cols', 'sheetData'].includes(name))
        sheet.parts[name] ??= { ...element, end }
    },
  })
  return sheet
}

/** Reads B2, or B2:D4. */
export function areaOf(reference: string): Area {
  const [first, last = first] = [...reference.slice(0, 30).matchAll(/([A-Z]{1,3})\$?(\d{1,7})/gi)]
  return {
    left: columnOf(first?.[1] ?? 'A'),
    top: Number(first?.[2] ?? 1) - 1,
    right: columnOf(last?.[1] ?? 'A'),
    bottom: Number(last?.[2] ?? 1) - 1,
  }
}

/** Japanese cells carry their pronunciation too. */
function isShownText(inside: Element[]): boolean {
  return inside.at(-1)?.name === 't' && inside.at(-2)?.name !== 'rPh'
}

function unescapeControls(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_match, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  )
}
