import { childOf, escapeXml, type Node } from '../../documents/sheets/xml.js'
import { entriesOf, within, type WordCell, type WordTable } from './docx-read.js'
import { append, type Edit, insert, replace, withAttribute } from './edits.js'
import { addedCells, type CellChange, type Change, OUR_WIDTH } from './workbook.js'

// Of the table's width. The form's own columns keep a half, so that they get their widths back.
const SHARES = [0.16, 0.1, 0.14, 0.1]
const SINGLE_SHARE = [0.4]
// In twentieths of a point: the text on an A4 or Letter page.
const USUAL_WIDTH = 9000
const TYPEFACE = ['rFonts', 'sz', 'szCs', 'lang']

export function editsFor(xml: string, table: WordTable, change: Change): Edit[] {
  const { added, dropped } = change
  const isNew =
    added !== undefined && (dropped !== undefined || added.firstColumn >= (table.sheet.width ?? 0))
  const fill = (cells: CellChange[], look?: string): Edit[] =>
    cells.flatMap((one) => {
      const cell = table.rows[one.row]?.cells.get(one.column)
      return cell && one.text ? fillCell(xml, cell, one, look) : []
    })
  return [
    ...fill(change.cells),
    ...(isNew ? [] : fill(addedCells(change), smallType(table.node.prefix))),
    ...(isNew || dropped ? changeColumns(xml, table, change) : []),
  ]
}

const smallType = (w: string): string => `<${w}sz ${w}val="16"/>`

function runOf(w: string, text: string, look: string): string {
  const lines = text
    .split('\n')
    .map((line) => `<${w}t xml:space="preserve">${escapeXml(line)}</${w}t>`)
  return `<${w}r>${look && `<${w}rPr>${look}</${w}rPr>`}${lines.join(`<${w}br/>`)}</${w}r>`
}

function propertiesOf(xml: string, node: Node | undefined, names: string[]): string {
  const kept = node?.children.filter(({ name }) => names.includes(name)) ?? []
  return kept.map(({ start, end }) => xml.slice(start, end)).join('')
}

function fillCell(xml: string, cell: WordCell, { text, kept }: CellChange, given?: string): Edit[] {
  const { node, control, field } = cell
  const w = node.prefix
  // A prompt's own look is grey.
  const look =
    given ??
    propertiesOf(
      xml,
      childOf(control, 'sdtPr', 'rPr') ?? childOf(within(node, 'p')[0], 'pPr', 'rPr'),
      TYPEFACE,
    )
  if (field) {
    const old = childOf(field, 'result')
    const result = `<${w}result ${w}val="${entriesOf(field).indexOf(text)}"/>`
    return [old ? replace(old, result) : insert(field.contentStart, result)]
  }

  const edits = kept?.box === undefined ? [] : tick(xml, cell, kept.box)
  if (kept && !kept.added) return edits
  const run = runOf(w, kept?.added ?? text, look)
  const isPrompting = childOf(control, 'sdtPr', 'showingPlcHdr') !== undefined
  if (kept && !isPrompting) return [...edits, append(node, `<${w}p>${run}</${w}p>`)]

  // Word would show the prompt again, or the empty value that the control is bound to.
  for (const setting of childOf(control, 'sdtPr')?.children ?? [])
    if (['showingPlcHdr', 'dataBinding'].includes(setting.name)) edits.push(replace(setting))
  const scope = childOf(control, 'sdtContent') ?? node
  const prompts = within(scope, 'r').filter((one) => childOf(one, 't'))
  if (prompts.length > 0)
    return [...edits, ...prompts.map((one, at) => replace(one, at === 0 ? run : ''))]
  const [paragraph] = within(scope, 'p')
  return [
    ...edits,
    append(paragraph ?? scope, paragraph || scope !== node ? run : `<${w}p>${run}</${w}p>`),
  ]
}

function tick(xml: string, { boxes }: WordCell, number: number): Edit[] {
  const box = boxes[number]
  if (!box) return []
  const set = (parent: Node): Edit => {
    const old = childOf(parent, 'checked')
    const tag = `<${parent.prefix}checked ${parent.prefix}val="1"/>`
    if (old) return replace(old, tag)
    return parent.name === 'checkbox' && parent.children[0]
      ? insert(parent.contentStart, tag)
      : append(parent, tag)
  }
  const setText = ({ contentStart: start, closing: end }: Node, text: string): Edit =>
    replace({ start, end }, escapeXml(text))
  const setSymbol = (symbol: Node, code: string): Edit =>
    replace(
      symbol,
      withAttribute(xml.slice(symbol.start, symbol.end), `${symbol.prefix}char`, code),
    )

  if (box.name === 'checkBox') return [set(box)]
  if (box.name === 'sym') return [setSymbol(box, 'F0FE')]
  const control = childOf(box, 'sdtPr', 'checkbox')
  if (!control) {
    let at = boxes.indexOf(box)
    return [
      setText(
        box,
        box.text.replace(/[☐□☒☑]/g, (mark) => (at++ === number ? '☒' : mark)),
      ),
    ]
  }
  const given = childOf(control, 'checkedState')?.attributes.val ?? ''
  const code = /^(?!00[01]|d[89a-f]|fff)[\da-f]{4}$/i.test(given) ? given : '2612'
  return [
    set(control),
    ...within(box, 't')
      .slice(0, 1)
      .map((text) => setText(text, String.fromCharCode(parseInt(code, 16)))),
    ...within(box, 'sym').map((symbol) => setSymbol(symbol, code)),
  ]
}

/** Takes out and adds columns. The others are scaled, so that the table stays as wide as it was. */
function changeColumns(
  xml: string,
  { node, rows, sheet }: WordTable,
  { dropped, added }: Change,
): Edit[] {
  const w = node.prefix
  const grid = childOf(node, 'tblGrid')
  const columns = grid?.children.filter(({ name }) => name === 'gridCol') ?? []
  const isDropped = (column: number): boolean =>
    dropped !== undefined && column >= dropped.left && column < dropped.left + OUR_WIDTH
  const sum = (numbers: number[]): number => numbers.reduce((total, one) => total + one, 0)
  const widthOf = (nodes: Node[]): number =>
    sum(nodes.map(({ attributes }) => Number(attributes.w) || 0))
  const total = widthOf(columns) || USUAL_WIDTH
  const shares = added ? (added.count === 1 ? SINGLE_SHARE : SHARES) : []
  const factor =
    (total * (1 - sum(shares))) / (widthOf(columns.filter((_, at) => !isDropped(at))) || total)
  const widths = shares.map((share) => Math.floor(total * share))

  function scale(sized: Node | undefined): Edit[] {
    const width = parseFloat(sized?.attributes.w ?? '')
    if (!sized || !width) return []
    const { start, contentStart: end, attributes } = sized
    const unit = attributes.w?.replace(/^[\d.]+/, '').replace(/[^a-z%]/g, '') ?? ''
    return [
      replace(
        { start, end },
        withAttribute(xml.slice(start, end), `${w}w`, `${Math.round(width * factor)}${unit}`),
      ),
    ]
  }

  const edits = columns.flatMap((column, at) => (isDropped(at) ? [replace(column)] : scale(column)))
  const last = columns.at(-1)
  if (last)
    edits.push(insert(last.end, widths.map((width) => `<${w}gridCol ${w}w="${width}"/>`).join('')))

  for (const [number, { node: row, cells, width }] of rows.entries()) {
    for (const [column, { node: cell, span }] of cells) {
      // A row needs a cell, and a section's may since have been merged over ours.
      const lost = Array.from({ length: span }, (_, at) => column + at).filter(isDropped).length
      const spanning = childOf(cell, 'tcPr', 'gridSpan')
      if (lost === span && cells.size > lost) edits.push(replace(cell))
      else edits.push(...scale(childOf(cell, 'tcPr', 'tcW')))
      if (spanning && lost > 0 && lost < span)
        edits.push(replace(spanning, `<${w}gridSpan ${w}val="${span - lost}"/>`))
    }
    if (!added) continue
    const model = cells.get(added.modelColumn)?.node ?? cells.values().next().value?.node
    const frame = propertiesOf(xml, childOf(model, 'tcPr'), ['tcBorders', 'shd'])
    const type = propertiesOf(xml, childOf(model && within(model, 'r')[0], 'rPr'), [
      'rFonts',
      'b',
      'color',
    ])
    const look = type + (added.count === 1 ? '' : smallType(w))
    const missing = (sheet.width ?? 0) - width
    const gap = childOf(row, 'trPr', 'gridAfter')
    if (gap) edits.push(replace(gap))
    const filler =
      missing > 0
        ? `<${w}tc><${w}tcPr><${w}gridSpan ${w}val="${missing}"/></${w}tcPr><${w}p/></${w}tc>`
        : ''
    const ours = widths.map((size, at) => {
      const text = added.rows.get(number)?.[at] ?? ''
      return `<${w}tc><${w}tcPr><${w}tcW ${w}w="${size}" ${w}type="dxa"/>${frame}</${w}tcPr><${w}p>${text && runOf(w, text, look)}</${w}p></${w}tc>`
    })
    edits.push(append(row, filler + ours.join('')))
  }
  return edits
}
