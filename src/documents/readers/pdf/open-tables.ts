import {
  areAligned,
  type Cell,
  type TableRow,
  columnOf,
  columnsOf,
  MAX_COLUMNS,
  widen,
} from './columns.js'
import { type Extent, isLevel, isListMarker, overlap, type Piece, TIGHT } from './pieces.js'
import { reaches, type Rule, type Rules, rulesBetween } from './rules.js'
import { isTable, type Table } from './tables.js'

/** A row, with the text between the row before it and itself. */
interface Found extends TableRow {
  lead: Piece[]
}

// A band across a table has at most this many lines.
const MAX_BAND = 10
// A cell that runs on to the next page has at most this many.
const MAX_LEAD = 80
const ENUMERATOR = /^\(?(\d{1,2}|[a-z]|[ivx]{1,4})[.)]$|^[-–*o]$/
const CLAUSE_NUMBER = /^\(?([\d.]+|[a-z]|[ivx]{1,5})[.)]?$|^\W$|^\[\d+\]$/i

const piecesIn = ({ cells }: TableRow): Piece[] => cells.flatMap(({ pieces }) => pieces)
const topOf = (cells: Cell[]): number =>
  cells.reduce((top, { pieces }) => Math.max(top, pieces[0]?.y ?? top), -Infinity)
const bottomOf = (cells: Cell[]): number =>
  cells.reduce((bottom, { pieces }) => Math.min(bottom, pieces.at(-1)?.y ?? bottom), Infinity)

function cellOf(pieces: Piece[]): Cell {
  const cell = { left: Infinity, right: -Infinity, pieces }
  for (const piece of pieces) widen(cell, piece)
  return cell
}

function add(cell: Cell, piece: Piece): void {
  cell.pieces.push(piece)
  widen(cell, piece)
}

/**
 * Finds the tables that have no lines between their columns. Nearly every producer draws a row cell
 * by cell, so a step up or to the right starts a cell, and a step back to the left starts a row.
 */
export function withOpenTables(parts: (Piece | Table)[], rules: Rules[]): (Piece | Table)[] {
  const result: (Piece | Table)[][] = []
  let prose: Piece[] = []
  for (const part of [...parts, undefined]) {
    if (part && !isTable(part)) prose.push(part)
    else {
      result.push(tablesIn(prose, rules), part ? [part] : [])
      prose = []
    }
  }
  return result.flat()
}

function tablesIn(pieces: Piece[], rules: Rules[]): (Piece | Table)[] {
  const { rows, rest } = rowsIn(pieces, rules)
  const groups: Found[][] = []
  let widest: Extent[] = []
  for (const row of rows) {
    const group = groups.at(-1)
    const last = group?.at(-1)
    const band = row.lead.slice(-MAX_LEAD).filter((piece) => !isInLaterColumn(piece, widest))
    const fits =
      last &&
      band.length <= MAX_BAND &&
      !(band.length > 0 && startsAnother(row, group ?? [], widest.length)) &&
      row.page - last.page <= 1 &&
      isClause(row) === (isClause(last) || (isClause(row) && band.length === 0)) &&
      (areAligned(row.cells, widest) || areAligned(row.cells, last.cells))
    if (group && fits) group.push(row)
    else groups.push([row])
    if (!fits || row.cells.length >= widest.length) widest = row.cells.slice(0, MAX_COLUMNS + 1)
  }

  const parts: (Piece | Table)[][] = []
  groups.forEach((group, at) => {
    const whole = isDrawnByLine(group) ? joinLines(group, rules) : group
    if (isTabular(whole)) parts.push(partsOf(whole, groups[at + 1]?.[0]?.lead ?? rest, rules))
    else {
      const flowing = whole.length < group.length && whole.every(isNewspaper) ? whole : group
      for (const piece of flowing.filter(isLikeRow).flatMap(piecesIn)) piece.isInDoubt = true
      parts.push(flowing.flatMap((row) => [...row.lead, ...piecesIn(row)]))
    }
  })
  return [...parts.flat(), ...rest]
}

/** The line or the edge of a shade between two heights. An underline stops where its words do. */
function ruleBetween(rules: Rules[], upper: Piece, lower: Piece, at: Extent): Rule | undefined {
  const { across = [], shades = [] } = rules[upper.page - 1] ?? {}
  const [low, high] = [lower.y + 0.5 * lower.size, upper.y - 0.15 * upper.size]
  return [...rulesBetween(across, low, high), ...rulesBetween(shades, low, high)].find(
    (rule) =>
      reaches(rule, at.left) &&
      reaches(rule, at.right) &&
      rule.to - rule.from > upper.right - upper.left + 2 * upper.size,
  )
}

function rowsIn(pieces: Piece[], rules: Rules[]): { rows: Found[]; rest: Piece[] } {
  const rows: Found[] = []
  let loose: Piece[] = []
  let cells: Cell[] = []

  function endRow(): void {
    const start = cells[0]?.pieces[0]
    if (!start) return
    const first = cellOf(loose.splice(startOfFirstCell(loose, cells, rules)))
    rows.push({ cells: [first, ...cells], page: start.page, lead: loose })
    loose = []
    cells = []
  }

  let bottom = Infinity
  let tagged = new Map<unknown, Cell>()
  pieces.forEach((piece, at) => {
    if (piece.cell) {
      endRow()
      const own = tagged.get(piece.cell) ?? cellOf([])
      add(own, piece)
      tagged.set(piece.cell, own)
      if (pieces[at + 1]?.cell?.row === piece.cell.row) return
      const found = [...tagged.values()].sort((a, b) => a.left - b.left)
      if (found.length > 1) rows.push({ cells: found, page: piece.page, lead: loose.splice(0) })
      else for (const one of own.pieces) loose.push(one)
      tagged = new Map()
      return
    }
    const [before, cell] = [pieces[at - 1], cells.at(-1)]
    if (before?.page === piece.page && !before.cell) {
      bottom = cell ? Math.min(bottom, before.y) : before.y
      const isMarked =
        ENUMERATOR.test(before.text) && piece.left - before.right < (cell ? 2 : 1.3) * piece.size
      const isBeside = piece.left >= (cell ?? before).right && piece.y > bottom - 0.7 * piece.size
      if (isBeside && !(isMarked && isLevel(before, piece))) {
        cells.push(cellOf([piece]))
        return
      }
      const edge = (cells.at(-2) ?? loose.at(-1))?.right ?? 0
      const goesOn = isLevel(before, piece) ? piece.left > before.left : piece.y < before.y
      const isWithin = cell && piece.left > Math.max(edge, cell.left - 4 * piece.size)
      const isCentred = cell && piece.left > edge && overlap(cell, piece) > 0
      const isNear = before.y - piece.y < 4 * piece.size
      if (
        cell &&
        goesOn &&
        isNear &&
        (isWithin || isCentred) &&
        !ruleBetween(rules, before, piece, cell)
      ) {
        add(cell, piece)
        return
      }
    }
    endRow()
    loose.push(piece)
  })
  endRow()
  return { rows, rest: loose }
}

/** A row's first cell is drawn straight after the text above it, and has to be told from that. */
function startOfFirstCell(loose: Piece[], others: Cell[], rules: Rules[]): number {
  const [top, edge, last] = [topOf(others), others[0]?.left ?? 0, loose.at(-1)]
  let start = loose.length - 1
  let sure = start
  const isTallest = last && last.y <= bottomOf(others) + 0.5 * last.size
  for (; start > 0; start--) {
    const [above, piece] = [loose[start - 1], loose[start]]
    if (!above || above.page !== piece?.page || above.y < piece.y - 0.6 * piece.size) break
    if (above.y <= top + 0.5 * above.size && above.right <= edge) {
      sure = start - 1
      continue
    }
    const isLinked =
      isTallest &&
      above.y - piece.y <= TIGHT * piece.size &&
      above.font === piece.font &&
      !ruleBetween(rules, above, piece, piece)
    if (!isLinked) break
    if (above.right > edge || overlap(above, piece) <= 0) return sure
  }
  return start
}

function isInLaterColumn(piece: Piece, columns: Extent[]): boolean {
  const at = columnOf(piece, columns)
  const [before, next] = [columns[at - 1], columns[at + 1]]
  return before !== undefined && piece.left > before.right && piece.right < (next?.left ?? Infinity)
}

const isTagged = ({ cells }: TableRow): boolean => cells[0]?.pieces[0]?.cell !== undefined

/** After other text, more columns, or other words in the type of the headings, start another table. */
function startsAnother(row: TableRow, [first, second]: TableRow[], columns: number): boolean {
  const [own, headings, body] = [row, first, second].map((one) => one?.cells[1]?.pieces[0])
  const isRestyled = own?.font === headings?.font && body !== undefined && own?.font !== body.font
  return row.cells.length > columns || (isRestyled && own?.text !== headings?.text)
}

function isClause({ cells }: TableRow): boolean {
  const number = cells[0]?.pieces.at(-1)?.text ?? ''
  return (
    cells.length === 2 &&
    (CLAUSE_NUMBER.test(number) || (isListMarker(number) && /\)$/.test(number)))
  )
}

/** Columns of prose are long, and equally wide. */
function isNewspaper({ cells }: TableRow): boolean {
  const widths = cells.map(({ left, right }) => right - left)
  return (
    cells.length <= 3 &&
    cells.every(({ pieces }) => pieces.length >= 3) &&
    Math.min(...widths) > 0.8 * Math.max(...widths)
  )
}

function isLikeRow(row: TableRow): boolean {
  const wrapped = row.cells.filter(({ pieces }) => pieces.length > 1)
  return row.cells.length > 2 && wrapped.length > 1 && !isNewspaper(row)
}

function isTabular(rows: Found[]): boolean {
  const [first] = rows
  if (!first || rows.length < 2 || isClause(first)) return false
  if (rows.every(isTagged)) return true
  const isRagged = new Set(rows.map(({ cells }) => cells.length)).size === rows.length
  if (isRagged && isDrawnByLine(rows)) return false
  const isHeaded = first.cells.every(({ pieces }) => pieces.length <= 2)
  if (!isHeaded && rows.filter(isNewspaper).length >= rows.length / 2) return false
  return rows.some(
    (row, at) =>
      at > 0 &&
      (row.cells.length > 2 || (row.lead.length === 0 && row.page === rows[at - 1]?.page)),
  )
}

function isDrawnByLine(rows: Found[]): boolean {
  return (
    !rows.every(isClause) &&
    !rows.some(isTagged) &&
    rows.every(({ cells }) => cells.slice(1, -1).every(({ pieces }) => pieces.length === 1)) &&
    rows.every(({ cells }) => (cells[0]?.pieces[0]?.y ?? 0) - (cells[0]?.pieces.at(-1)?.y ?? 0) < 1)
  )
}

/** Where each line is drawn across all columns, only rules, spacing and wording tell the rows. */
function joinLines(lines: Found[], rules: Rules[]): Found[] {
  const columns = columnsOf(lines)
  const isInColumn = (piece: Piece): boolean =>
    columns.filter((column) => overlap(column, piece) > 0).length === 1
  const steps = lines.map((line, at) => {
    const before = lines[at - 1]
    const wrapped = before ? line.lead.filter(isInColumn) : []
    const upper = wrapped.at(-1) ?? before?.cells.at(-1)?.pieces.at(-1)
    const lower = line.cells[0]?.pieces[0]
    if (!lower || upper?.page !== lower.page || wrapped.length < line.lead.length) return undefined
    const isRuled = ruleBetween(rules, upper, lower, lower) !== undefined
    return { drop: (upper.y - lower.y) / lower.size, isRuled, upper }
  })
  const body = steps.slice(2).filter((step) => step !== undefined)
  const ruled = body.filter(({ isRuled }) => isRuled).length
  const least = body.reduce((min, { drop }) => Math.min(min, drop), Infinity)
  const isSpaced = body.some(({ drop }) => drop > least + 0.25)

  const rows: Found[] = []
  lines.forEach((line, at) => {
    const [step, row] = [steps[at], rows.at(-1)]
    const isLower = line.cells.map(({ pieces }) =>
      /^\p{Ll}+(?![.\w@])|^\p{Ll}+\.$/u.test(pieces[0]?.text ?? ''),
    )
    const isIndented = columnOf(line.cells[0] ?? cellOf([]), columns) > 0
    const isProse = line.cells.every(({ pieces }) => (pieces[0]?.text.length ?? 0) > 28)
    const readsOn = isLower.every(Boolean) || (isLower.includes(true) && (isIndented || isProse))
    const isTight = step && !step.isRuled && step.drop <= TIGHT
    const isSetApart = ruled >= 2 || (isSpaced && step && step.drop <= least + 0.25)
    const joins = isTight && (at > 1 || !isSpaced ? isSetApart === true || readsOn : readsOn)
    const wraps =
      line.lead[0] && row && bottomOf(row.cells) - line.lead[0].y <= TIGHT * line.lead[0].size
    const taken =
      row && step && (joins || wraps) ? [...line.lead, ...(joins ? piecesIn(line) : [])] : []
    for (const piece of taken) {
      const column = columnOf(piece, columns)
      const cell = row?.cells.find((one) => columnOf(one, columns) === column)
      if (cell) add(cell, piece)
      else row?.cells.push(cellOf([piece]))
    }
    row?.cells.sort((a, b) => a.left - b.left)
    if (row && joins) return
    const cells = line.cells.map(({ pieces }) => cellOf([...pieces]))
    rows.push({ ...line, cells, lead: taken.length > 0 ? [] : line.lead })
  })
  return rows
}

/** Text within a later column, between rows or after them, is a row of which the rest is empty. */
function partsOf(rows: Found[], after: Piece[], rules: Rules[]): (Piece | Table)[] {
  const columns = columnsOf(rows)
  const parts: (Piece | Table)[] = []
  let last: TableRow | undefined

  function addRow(row: TableRow): void {
    const table = parts.at(-1)
    if (table && isTable(table)) table.rows.push(row)
    else parts.push({ rows: [row], isRuled: false, columns })
    last = row
  }

  function addStrays(lead: Piece[]): void {
    const isStray = (piece: Piece): boolean =>
      isInLaterColumn(piece, columns) &&
      piece.left - (columns[columnOf(piece, columns)]?.left ?? 0) < 3 * piece.size &&
      piece.page === lead[0]?.page
    const end = lead.findIndex((piece) => !isStray(piece))
    const strays = lead.splice(0, end < 0 ? lead.length : end)
    if (strays[0]) addRow({ cells: [cellOf(strays)], page: strays[0].page })
  }

  for (const { lead, ...row } of rows) {
    if (last) addStrays(lead)
    const isBeside = ({ page, right, y, size }: Piece): boolean =>
      page === row.page && right < (row.cells[0]?.left ?? 0) && y < topOf(row.cells) + size / 2
    if (lead.length > 0 && lead.every(isBeside)) row.cells.unshift(cellOf(lead.splice(0)))
    for (const piece of lead) parts.push(piece)
    // A rule that stops short of the first columns leaves their cells open for this row too.
    const [upper, lower] = [last?.cells.at(-1)?.pieces.at(-1), row.cells[0]?.pieces[0]]
    const rule = lower && upper?.page === lower.page && ruleBetween(rules, upper, lower, lower)
    // So does text that runs on beside it.
    const reachesRow = (cell: Cell): boolean =>
      last?.page === row.page &&
      cell.right < (row.cells[0]?.left ?? 0) &&
      (cell.isRepeated === true || bottomOf([cell]) < topOf(row.cells) + 1)
    const spanning =
      last?.cells.filter((cell) => (rule ? cell.right <= rule.from : reachesRow(cell))) ?? []
    addRow({
      ...row,
      cells: [...spanning.map((cell) => ({ ...cell, isRepeated: true })), ...row.cells],
    })
  }
  addStrays(after)
  return parts
}
