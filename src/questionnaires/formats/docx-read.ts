import { UnreadableFile } from '../../documents/document.js'
import type { Area } from '../../documents/sheets/sheet.js'
import { childOf, type Node } from '../../documents/sheets/xml.js'
import type { FormSheet } from './workbook.js'

export interface WordCell {
  node: Node
  span: number
  /** Its check boxes in order: controls, form fields, symbols, and texts once for each box in them. */
  boxes: Node[]
  /** The content control that takes its answer. */
  control?: Node
  /** A drop-down of the older kind. */
  field?: Node
}

export interface WordTable {
  sheet: FormSheet
  node: Node
  rows: { node: Node; cells: Map<number, WordCell>; width: number }[]
}

const MAX_TABLES = 1000
// Word's own limit is 63.
const MAX_SPAN = 64
const UNSEEN = ['tbl', 'del', 'moveFrom', 'drawing', 'pict', 'AlternateContent', 'pPr', 'sdtPr']
// Of Wingdings.
const SYMBOLS: Record<string, string> = {
  A8: '☐',
  '6F': '☐',
  '71': '☐',
  '72': '☐',
  FE: '☒',
  FD: '☒',
  '78': '☒',
  FC: '✓',
}

export const valueOf = (node: Node | undefined, ...path: string[]): string | undefined =>
  childOf(node, ...path)?.attributes.val
const isSet = (node: Node | undefined): boolean =>
  node !== undefined && !['0', 'false', 'off'].includes(node.attributes.val ?? '1')

/** The outermost with this name, whatever controls they are wrapped in. */
export function within(node: Node, name: string): Node[] {
  return node.children.flatMap((child) => {
    if (child.name === name) return [child]
    return UNSEEN.includes(child.name) ? [] : within(child, name)
  })
}

export function readTables(root: Node): WordTable[] {
  const all = (node: Node): Node[] => within(node, 'tbl').flatMap((table) => [table, ...all(table)])
  const nodes = all(root)
  if (nodes.length > MAX_TABLES) throw new UnreadableFile(`it has more than ${MAX_TABLES} tables`)
  return nodes.map((node, at) => readTable(node, `Table ${at + 1}`))
}

function readTable(table: Node, name: string): WordTable {
  const rows: WordTable['rows'] = []
  const sheet: FormSheet = {
    name,
    rows: new Map(),
    merges: [],
    lists: [],
    isLocked(row, column) {
      const cell = rows[row]?.cells.get(column)
      const lock = valueOf(cell?.control, 'sdtPr', 'lock') ?? ''
      return !cell || /contentLocked/i.test(lock) || childOf(cell.node, 'tbl') !== undefined
    },
  }
  const spanOf = (value = '', least = 1): number =>
    Math.min(Math.max(parseInt(value) || 0, least), MAX_SPAN)
  const areas: Area[] = []
  const above = new Map<number, Area>()

  for (const [row, node] of within(table, 'tr').entries()) {
    const cells = new Map<number, WordCell>()
    const wrappers = new Map(
      within(node, 'sdt').map((control) => [within(control, 'tc')[0], control]),
    )
    let column = spanOf(valueOf(node, 'trPr', 'gridBefore'), 0)
    for (const tc of within(node, 'tc')) {
      const cell: WordCell = { node: tc, span: spanOf(valueOf(tc, 'tcPr', 'gridSpan')), boxes: [] }
      const area = { top: row, bottom: row, left: column, right: column + cell.span - 1 }
      const merge = childOf(tc, 'tcPr', 'vMerge')
      const upper = above.get(column)
      cells.set(column, cell)
      if (merge && merge.attributes.val !== 'restart' && upper?.bottom === row - 1)
        upper.bottom = row
      else {
        const text = textOf(wrappers.get(tc) ?? tc, cell).trim()
        if (text)
          sheet.rows.set(row, (sheet.rows.get(row) ?? new Map<number, string>()).set(column, text))
        const values = choicesOf(cell)
        if (values) sheet.lists.push({ ...area, values })
        areas.push(area)
        above.set(column, area)
      }
      column += cell.span
    }
    rows.push({ node, cells, width: column })
  }
  sheet.merges = areas.filter(({ top, bottom, left, right }) => bottom > top || right > left)
  sheet.width = rows.reduce((widest, { width }) => Math.max(widest, width), 0)
  return { sheet, node: table, rows }
}

/** What a reader sees, without prompts. Notes the cell's boxes and controls on the way. */
function textOf(node: Node, cell: WordCell): string {
  const { name, children, text, attributes } = node
  const inner = (): string => children.map((child) => textOf(child, cell)).join('')
  const box = (isTicked: boolean): string => {
    cell.boxes.push(node)
    return isTicked ? '☒' : '☐'
  }
  if (UNSEEN.includes(name) || (name === 'r' && isSet(childOf(node, 'rPr', 'vanish')))) return ''
  switch (name) {
    case 't':
      return text.replace(/[☐□☒☑]/g, (mark) => box('☒☑'.includes(mark)))
    case 'sym': {
      const mark =
        /wingdings$/i.test(attributes.font ?? '') &&
        SYMBOLS[attributes.char?.slice(-2).toUpperCase() ?? '']
      return mark === '☐' || mark === '☒' ? box(mark === '☒') : mark || '•'
    }
    case 'checkBox':
      return box(isSet(childOf(node, 'checked') ?? childOf(node, 'default')))
    case 'ddList':
      cell.field ??= node
      return entriesOf(node)[Number(valueOf(node, 'result') ?? valueOf(node, 'default') ?? 0)] ?? ''
    case 'sdt': {
      const checkbox = childOf(node, 'sdtPr', 'checkbox')
      if (checkbox) return box(isSet(childOf(checkbox, 'checked')))
      cell.control ??= node
      return isSet(childOf(node, 'sdtPr', 'showingPlcHdr')) ? '' : inner()
    }
    case 'p':
      return `${inner()}\n`
    case 'br':
    case 'cr':
      return '\n'
    case 'tab':
      return ' '
    case 'noBreakHyphen':
      return '-'
    default:
      return inner()
  }
}

export function entriesOf(field: Node): string[] {
  return within(field, 'listEntry').map(({ attributes }) => attributes.val ?? '')
}

function choicesOf({ control, field }: WordCell): string[] | undefined {
  if (field) return entriesOf(field)
  const settings = childOf(control, 'sdtPr')
  if (childOf(settings, 'date') ?? childOf(settings, 'picture')) return []
  const list = childOf(settings, 'dropDownList') ?? childOf(settings, 'comboBox')
  return list?.children.map(({ attributes }) => attributes.displayText ?? attributes.value ?? '')
}
