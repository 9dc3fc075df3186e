import { UnreadableFile } from '../document.js'
import { type CellStyle, formatNumber } from './styles.js'
import type { OpenWorkbook } from './workbook.js'
import { areaOf, type Cell } from './worksheet.js'
import { isOn } from './xml.js'

export interface ShownCell {
  text: string
  link?: string
  /** Why the cell's content, or some of it, must not be used. */
  flaw?: string
  /** What is left of the text, with a flaw. */
  rest?: string
}

export interface ShownRow {
  number: number
  cells: (ShownCell | undefined)[]
  isHidden: boolean
  /** Whether a filled cell is merged with those to its right. */
  isBand: boolean
}

// The table is dense, so one far cell in each row would cost much memory.
const MAX_COLUMNS = 200
const MAX_CELLS = 2_000_000

/** A sheet's filled rows as a person sees them: dates as dates, and a merged cell in each of its rows. */
export async function showSheet(
  workbook: OpenWorkbook,
  { path, worksheet }: OpenWorkbook['sheets'][number],
  styles: CellStyle[],
): Promise<{ rows: ShownRow[]; hiddenColumns: Set<number> }> {
  const rows = new Map<number, ShownRow>()
  let work = 0
  function spend(cells: number): void {
    if ((work += cells) > MAX_CELLS) throw new UnreadableFile('a sheet has too many cells')
  }

  for (const [number, { attributes, cells }] of worksheet.rows) {
    const row: ShownRow = {
      number: number + 1,
      cells: [],
      isHidden: isOn(attributes.hidden) || attributes.ht === '0',
      isBand: false,
    }
    for (const [column, text] of worksheet.texts.get(number) ?? []) {
      const cell = cells.get(column)
      if (column >= MAX_COLUMNS)
        throw new UnreadableFile(`a sheet has more than ${MAX_COLUMNS} columns`)
      if (cell)
        row.cells[column] = showCell(
          text,
          cell,
          styles[Number(cell.attributes.s ?? 0)],
          workbook.is1904,
        )
    }
    spend(row.cells.length)
    rows.set(number, row)
  }

  const targets = new Map((await workbook.linksOf(path)).map(({ id, target }) => [id, target]))
  for (const { ref = '', id } of worksheet.hyperlinks) {
    const { top, left } = areaOf(ref)
    const cell = rows.get(top)?.cells[left]
    if (cell && id) cell.link = targets.get(id)
  }

  for (const { top, left, bottom, right } of worksheet.merges) {
    const first = rows.get(top)
    if (!first?.cells[left]) continue
    if (right > left) first.isBand = true
    const width = Math.min(right + 1, MAX_COLUMNS) - left
    spend(Math.max(0, (bottom - top + 1) * Math.max(width, 1)))
    for (let number = top; number <= bottom; number++) {
      const cells = rows.get(number)?.cells ?? []
      // LibreOffice keeps what a merge covers, and nobody sees it.
      cells.fill(undefined, left + 1, right + 1)
      cells[left] = first.cells[left]
    }
  }

  const hiddenColumns = new Set<number>()
  for (const {
    attributes: { min, max, hidden, width },
  } of worksheet.columns) {
    if (!isOn(hidden) && width !== '0') continue
    for (
      let column = Math.max(Number(min), 1);
      column <= Math.min(Number(max), MAX_COLUMNS);
      column++
    )
      hiddenColumns.add(column - 1)
  }
  return { rows: [...rows.values()].sort((a, b) => a.number - b.number), hiddenColumns }
}

function showCell(
  stored: string,
  { attributes: { t: type = 'n' }, formula, hasValue, unstruck }: Cell,
  style: CellStyle | undefined,
  is1904: boolean,
): ShownCell {
  if (type === 'e') return { text: stored, flaw: `is the error ${stored.slice(0, 20)}` }
  if (formula !== undefined && !hasValue)
    return { text: '=', flaw: 'is a formula that was saved without its value' }

  let text = stored.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ').trim()
  if (type === 'b') text = String(isOn(text))
  if (type === 'd') text = text.slice(0, 10)
  if (type === 'n' && text && Number.isFinite(Number(text)))
    text = formatNumber(Number(text), style?.format ?? '', is1904)
  if (style?.format === ';;;') return { text, flaw: 'is hidden by its format' }
  if (style?.isStruck && text) return { text, flaw: 'is struck out' }
  if (unstruck !== undefined) {
    const rest = unstruck
      .replace(/^[\s,;]+/, '')
      .trim()
      .replace(/[,;]$/, '')
    return { text, flaw: rest ? 'is partly struck out' : 'is struck out', rest }
  }
  return { text, link: /^HYPERLINK\("([^"]+)"\s*[,;)]/i.exec(formula ?? '')?.[1] }
}
