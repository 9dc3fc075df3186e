// Reads a list that is to be imported, by the rules of the folder. It runs in the reader's thread.
import { parse } from 'node:path'
import { problemOf, UnreadableFile } from '../document.js'
import { readText } from '../readers/read-file.js'
import { showSheet } from '../sheets/shown.js'
import { readStyles } from '../sheets/styles.js'
import { openWorkbook } from '../sheets/workbook.js'
import { dateWarnings } from './dates.js'
import { chooseColumns, matchHeading } from './headings.js'
import { fieldsOf, kindsNamed, type RecordKind } from './kinds.js'
import { doubtAbout, soundsOutdated } from './labels.js'
import { csvTable } from './read-records.js'
import { sheetTable, WORKING_PAPER } from './read-workbook.js'
import { importableFields, type RecordEntry } from './record.js'
import { type Row, toEntry } from './rows.js'
import { findHeader, headingsOf, restricts, type TableRow, tableRows } from './table.js'

export interface ListToRead {
  name: string
  kind: RecordKind
  sheet?: string | null
  /** The field for each column, or '' for none. Default: found by the headings. */
  columns?: string[] | null
}

export interface ListColumn {
  heading: string
  /** Empty if it is left out. */
  field: string
  example: string
  /** It is hidden, or restricts its rows, so it cannot be made another field. */
  fixed: boolean
}

export type ListRow = { number: number; name: string } & (
  { entry: Omit<RecordEntry, 'blocks'> } | { problem: string }
)

export interface ListReading {
  sheets: string[]
  sheet: string | null
  columns: ListColumn[]
  rows: ListRow[]
  warnings: string[]
}

interface Source extends Pick<ListReading, 'sheets' | 'sheet' | 'warnings'> {
  table: TableRow[]
  at?: number
  hiddenColumns: Set<number>
}

// A form has room for a box for each.
const MAX_ROWS = 1000
const MAX_WARNINGS = 20
const UNUSED = 'unused'

export async function readList(bytes: Uint8Array, list: ListToRead): Promise<ListReading> {
  const { kind } = list
  const source = await openSource(Buffer.from(bytes), list)
  const { table, sheets, sheet, hiddenColumns, warnings } = source
  const at = source.at ?? firstFullRow(table)
  const header = table[at]
  if (!header) throw new UnreadableFile('it is empty')
  const body = table.slice(at + 1).filter(({ cells }) => cells.some(Boolean))
  if (body.length > MAX_ROWS) throw new UnreadableFile('it has more than 1,000 rows')

  const found = findColumns(kind, header, body, hiddenColumns)
  const columns = list.columns ? withChoices(kind, found, list.columns) : found
  // A column that the owner has changed is read under its field's name.
  const changed = columns.flatMap(({ field }, index) =>
    field === found[index]?.field ? [] : index,
  )
  const headings = columns.map(({ heading, field, fixed }, index) => {
    if (changed.includes(index)) return field || UNUSED
    // A second column for a field must not step in for one that was left out.
    return changed.length > 0 && !field && !fixed && matchHeading(kind, heading) ? UNUSED : heading
  })
  const headerLine = header.cells.join()
  const renamed = table.map((row) =>
    row.cells.join() === headerLine ? { ...row, cells: headings } : row,
  )
  const cellsAt = new Map(body.map(({ place, cells }) => [place, cells]))

  const fileName = parse(list.name).name
  const doubt =
    doubtAbout('its sheet is named', sheet ?? '') ?? doubtAbout('its file is named', fileName)
  if (WORKING_PAPER.test(`${fileName} ${sheet ?? ''}`))
    warnings.push('by its name, it may be a form or an assessment, and not meant to be published')

  const ignored = new Set<string>()
  const rows = tableRows(kind, renamed, at, warnings, hiddenColumns).map((row) => {
    // Under its own heading, a changed column still restricts.
    const originals = columns.flatMap(({ heading }, index): Row['cells'] =>
      headings[index] === heading ? [] : [[heading, cellsAt.get(row.place)?.[index] ?? '']],
    )
    const problem = sheet && soundsOutdated(sheet) ? `its sheet is named "${sheet}"` : row.problem
    const hidden = [...(row.hidden ?? []), ...originals]
    return toListRow({ ...row, problem, hidden, doubt: doubt ?? row.doubt }, ignored)
  })
  const all = [
    ...warnings,
    // The columns that are left out are shown as such.
    ...[...ignored].filter((note) => !note.startsWith('"')),
    ...rows.flatMap((row) => ('entry' in row ? dateWarnings(row.entry.record) : [])),
  ]
  const more = all.length - MAX_WARNINGS
  const shown = more > 1 ? [...all.slice(0, MAX_WARNINGS), `there are ${more} more remarks`] : all
  return { sheets, sheet, columns, rows, warnings: shown }
}

function toListRow(row: Row, ignored: Set<string>): ListRow {
  const number = Number(/\d+/.exec(row.place)?.[0])
  try {
    // A doubt is held against the level that the record will have, once that is known.
    const { record, name, front } = toEntry(row, ignored, 'staff')
    return { number, name, entry: { record, name, front } }
  } catch (error) {
    const chosen = chooseColumns(
      row.kind,
      row.cells.map(([heading]) => heading),
    )
    const name = row.cells[chosen.get(fieldsOf(row.kind)[0]?.[0] ?? '')?.at ?? -1]?.[1]
    return {
      number,
      name: typeof name === 'string' ? name.slice(0, 200) : '',
      problem: problemOf(error),
    }
  }
}

async function openSource(
  bytes: Buffer,
  { name, kind, sheet: wanted }: ListToRead,
): Promise<Source> {
  if (/\.(csv|tsv)$/i.test(name)) {
    const { text, warnings } = readText(bytes)
    return { ...csvTable(text, kind), sheets: [], sheet: null, hiddenColumns: new Set(), warnings }
  }
  if (!/\.xlsx$/i.test(name)) throw new UnreadableFile('it is neither a .csv nor an .xlsx file')

  const workbook = await openWorkbook(bytes)
  const styles = await readStyles(await workbook.readStyles())
  const sheets = workbook.sheets.map((sheet) => sheet.name)
  const warnings = workbook.hiddenSheets.map(
    (one) => `the sheet "${one}" is hidden, and was left out`,
  )
  let best: (Source & { score: number }) | undefined
  for (const sheet of workbook.sheets.filter((one) => !wanted || one.name === wanted)) {
    const { rows, hiddenColumns } = await showSheet(workbook, sheet, styles)
    const table = sheetTable(rows, workbook.is1904)
    const header = findHeader(kind, table)
    const isNamed = kindsNamed(sheet.name).includes(kind)
    const isUsable = rows.length > 0 && !soundsOutdated(sheet.name)
    const score = isUsable ? (header?.score ?? 0) + (isNamed ? 1000 : 0) : -1
    if (!best || score > best.score)
      best = { table, at: header?.at, sheets, sheet: sheet.name, hiddenColumns, warnings, score }
  }
  if (!best) throw new UnreadableFile(`it has no sheet${wanted ? ` "${wanted.slice(0, 60)}"` : ''}`)
  return best
}

/** Where no heading is known, the owner says what the columns of this row are. */
function firstFullRow(table: TableRow[]): number {
  const withCells = (least: number): number =>
    table.findIndex(({ cells }) => new Set(cells.filter(Boolean)).size >= least)
  return withCells(2) < 0 ? withCells(1) : withCells(2)
}

function findColumns(
  kind: RecordKind,
  header: TableRow,
  body: TableRow[],
  hiddenColumns: Set<number>,
): ListColumn[] {
  const headings = headingsOf(header)
  const isHidden = (at: number): boolean =>
    hiddenColumns.has(at) && !restricts(kind, headings[at] ?? '')
  const chosen = [
    ...chooseColumns(
      kind,
      headings.map((heading, at) => (isHidden(at) ? '' : heading)),
    ),
  ]
  return headings.map((heading, at) => ({
    heading,
    field: chosen.find(([, match]) => match.at === at)?.[0] ?? '',
    example: body.find(({ cells }) => cells[at])?.cells[at]?.slice(0, 80) ?? '',
    fixed: hiddenColumns.has(at) || restricts(kind, heading),
  }))
}

function withChoices(kind: RecordKind, found: ListColumn[], choices: string[]): ListColumn[] {
  if (choices.length !== found.length)
    throw new UnreadableFile(`it has ${found.length} columns, and ${choices.length} were chosen`)
  const columns = found.map((column, at) =>
    column.fixed ? column : { ...column, field: choices[at] ?? '' },
  )
  const known = importableFields(kind)
  for (const [at, { field, fixed }] of columns.entries()) {
    if (field && !fixed && !Object.hasOwn(known, field))
      throw new UnreadableFile(
        `"${field.slice(0, 40)}" is not one of ${Object.keys(known).join(', ')}`,
      )
    if (field && columns.findIndex((other) => other.field === field) < at)
      throw new UnreadableFile(`two columns were chosen for the field ${known[field] ?? field}`)
  }
  return columns
}
