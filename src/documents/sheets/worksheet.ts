import { UnreadableFile } from '../document.js'
import { type Area, columnOf, type Sheet } from './sheet.js'
import { type Element, isOn, scanXml } from './xml.js'

export type Placed = Element & { end: number }

interface CellText {
  text: string
  /** The text without the runs that are struck out, if it has any. */
  unstruck?: string
}

export type Cell = Placed & { formula?: string; hasValue: boolean; unstruck?: string }

export interface Row extends Element {
  cells: Map<number, Cell>
  closing: number
}

/** What some cells accept. `source` is a list's values, or the formula that gives them. */
export interface Validation {
  type: string
  ranges: string
  source: string
}

/** A sheet's XML, with the places of what we may change. */
export interface Worksheet {
  xml: string
  texts: Sheet['rows']
  merges: Area[]
  rows: Map<number, Row>
  columns: Placed[]
  hyperlinks: Element['attributes'][]
  validations: Validation[]
  /** The elements that a sheet has only one of, by name. */
  parts: Partial<Record<string, Placed>>
}

// These are rewritten by their places, which must not overlap.
const NEVER_NESTED = ['row', 'c', 'col']

/** Gathers the runs of one string after another. */
function textCollector(): {
  open(element: Element): void
  add(piece: string): void
  take(): CellText
} {
  let [text, unstruck, isStruck] = ['', '', false]
  return {
    open({ name, attributes }) {
      if (name === 'r' || name === 'si' || name === 'c') isStruck = false
      if (name === 'strike') isStruck = isOn(attributes.val ?? '1')
    },
    add(piece) {
      text += piece
      if (!isStruck) unstruck += piece
    },
    take() {
      const taken: CellText = { text: unescapeControls(text) }
      if (unstruck.length < text.length) taken.unstruck = unescapeControls(unstruck)
      text = unstruck = ''
      return taken
    },
  }
}

export async function readSharedStrings(xml: string): Promise<CellText[]> {
  const strings: CellText[] = []
  const collector = textCollector()
  await scanXml(xml, {
    open(element) {
      collector.open(element)
    },
    text(piece, inside) {
      if (isShownText(inside)) collector.add(piece)
    },
    close({ name }) {
      if (name === 'si') strings.push(collector.take())
    },
  })
  return strings
}

export async function readWorksheet(
  xml: string,
  strings: CellText[],
  onText: (text: string) => void,
): Promise<Worksheet> {
  const sheet: Worksheet = {
    xml,
    texts: new Map(),
    merges: [],
    rows: new Map(),
    columns: [],
    hyperlinks: [],
    validations: [],
    parts: {},
  }
  // A row or a cell without an address follows the one before it.
  let [row, column] = [-1, -1]
  let cells = new Map<number, Cell>()
  let formula: string | undefined
  let hasValueTag = false
  const collector = textCollector()

  function closeCell(cell: Placed): void {
    const own = collector.take()
    const type = cell.attributes.t
    const { text, unstruck } =
      type === 's' && own.text ? (strings[Number(own.text)] ?? { text: '' }) : own
    const hasValue = own.text !== '' || (hasValueTag && type === 'str')
    cells.set(column, { ...cell, formula, hasValue, unstruck })
    onText(text)
    // A formula that shows nothing still takes its place.
    if (text.trim() || formula !== undefined)
      sheet.texts.set(row, (sheet.texts.get(row) ?? new Map<number, string>()).set(column, text))
  }

  await scanXml(xml, {
    open(element, inside) {
      const { name, attributes } = element
      const { r, ref } = attributes
      collector.open(element)
      const isNested = NEVER_NESTED.includes(name) && inside.some((outer) => outer.name === name)
      if (isNested || (name === 'row' && r && !/^\d{1,7}$/.test(r)))
        throw new UnreadableFile('the rows or cells of a sheet are corrupt')
      if (name === 'row')
        [row, column, cells] = [r ? Number(r) - 1 : row + 1, -1, new Map<number, Cell>()]
      if (name === 'c')
        [column, formula, hasValueTag] = [r ? areaOf(r).left : column + 1, undefined, false]
      if (name === 'f') formula = ''
      if (name === 'dataValidation')
        sheet.validations.push({
          type: attributes.type ?? '',
          ranges: attributes.sqref ?? '',
          source: '',
        })
      if (name === 'v') hasValueTag = true
      if (name === 'hyperlink') sheet.hyperlinks.push(attributes)
      if (name === 'mergeCell' && ref) sheet.merges.push(areaOf(ref))
    },
    text(text, inside) {
      const [name, validation] = [inside.at(-1)?.name, sheet.validations.at(-1)]
      if (name === 'v' || isShownText(inside)) collector.add(text)
      // The extension for lists on other sheets has both as elements.
      else if (validation && [name, inside.at(-2)?.name].includes('formula1'))
        validation.source += text
      else if (validation && name === 'sqref' && inside.at(-2)?.name === 'dataValidation')
        validation.ranges += text
      else if (name === 'f') formula = (formula ?? '') + text
    },
    close(element, closing, end) {
      const { name } = element
      if (name === 'c') closeCell({ ...element, end })
      else if (name === 'row' && sheet.texts.has(row))
        sheet.rows.set(row, { ...element, cells, closing })
      else if (name === 'col' && element.attributes.min) sheet.columns.push({ ...element, end })
      else if (['dimension', 'cols', 'sheetData', 'sheetProtection'].includes(name))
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
