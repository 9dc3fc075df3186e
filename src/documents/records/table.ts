// Finds the records in a CSV file or a sheet, among titles, group rows and footnotes.
import { UnreadableFile } from '../document.js'
import { RESTRICTING_FIELDS } from '../restrictions.js'
import type { ShownCell } from '../sheets/shown.js'
import { dayOfSerial } from '../sheets/styles.js'
import { chooseColumns, matchHeading, PLAIN_HEADING } from './headings.js'
import { fieldsOf, type RecordKind } from './kinds.js'
import {
  doubtAbout,
  isRestriction,
  soundsLikeGroup,
  soundsLikeName,
  soundsLikeNote,
  soundsOutdated,
  soundsRestricted,
} from './labels.js'
import type { Row } from './rows.js'

export interface TableRow {
  place: string
  cells: string[]
  /** What only a workbook knows. */
  shown?: (ShownCell | undefined)[]
  isHidden?: boolean
  isBand?: boolean
  is1904?: boolean
}

type Role = 'record' | 'bare' | 'group' | 'note'

const HEADER_WITHIN_ROWS = 20
// Every row is checked against the whole header.
const MAX_COLUMNS = 100
const MAX_HEADING_LENGTH = 200
const GROUP_COLUMN = /^(group|category|section|area|type|)$/i

const requiredOf = (kind: RecordKind): string[] =>
  fieldsOf(kind).flatMap(([name, { required }]) => (required ? name : []))
// A heading is sometimes padded with dashes, or repeated across its row.
const filledOf = (cells: string[]): string[] => [
  ...new Set(cells.filter((cell) => /[^-–—]/.test(cell))),
]
const textOf = ({ cells }: TableRow): string => filledOf(cells).join(' ')
const isLone = ({ cells }: TableRow): boolean => filledOf(cells).length === 1

export function noHeader(kind: RecordKind): string {
  return `it has no header row with the column ${requiredOf(kind).join(' and ')}`
}

/** How well a row names the fields, and how many of them it names plainly. */
function asHeader(kind: RecordKind, { cells }: TableRow): { score: number; plain: number } {
  const chosen = chooseColumns(kind, cells.slice(0, MAX_COLUMNS + 1))
  const scores = requiredOf(kind).every((name) => chosen.has(name))
    ? [...chosen.values()].map(({ score }) => score)
    : []
  return {
    score: scores.reduce((sum, score) => sum + score, 0),
    plain: scores.filter((score) => score >= PLAIN_HEADING).length,
  }
}

export function findHeader(
  kind: RecordKind,
  table: TableRow[],
): { at: number; score: number } | undefined {
  const rows = table
    .slice(0, HEADER_WITHIN_ROWS)
    .map((row, at) => ({ at, isTitle: isLone(row), ...asHeader(kind, row) }))
    .filter(({ plain, score }) => plain > 0 || score >= 2 * PLAIN_HEADING)
    // A title such as "Subprocessors" names a field too.
    .map((row) => (row.isTitle ? { ...row, score: row.score / 4 } : row))
  // A later header may be that of a second table.
  return (
    rows.find(
      ({ plain, at }) =>
        plain > 1 && !rows.some((next) => next.at === at + 1 && next.plain >= plain),
    ) ?? rows.sort((a, b) => b.score - a.score || b.at - a.at)[0]
  )
}

export function tableRows(
  kind: RecordKind,
  table: TableRow[],
  headerAt: number,
  warnings: string[],
  hiddenColumns = new Set<number>(),
): Row[] {
  const [first, ...below] = table.slice(headerAt).filter(({ cells }) => cells.some(Boolean))
  if (!first) return []
  const headerLine = first.cells.join()
  const body = below.filter(({ cells }) => cells.join() !== headerLine)
  const roles = rolesOf(kind, first.cells, body)
  const titles = table.slice(0, headerAt).map(textOf)
  const lastRecord = roles.findLastIndex((role) => role === 'record' || role === 'bare')
  const footers = body.filter((_row, at) => at > lastRecord || roles[at] === 'note').map(textOf)
  const marked = [...titles, ...footers].find(soundsRestricted)
  const listDoubt = marked && doubtAbout('the list is marked', marked)

  let header = headingsOf(first)
  let closing: { label: string; hasSubgroups: boolean } | undefined
  // A column of groups may name each only in its first row.
  const ownGroupAt = chooseColumns(kind, header).get('group')?.at
  const groupAt =
    ownGroupAt ??
    header.findIndex((heading) => GROUP_COLUMN.test(heading) && !matchHeading(kind, heading))
  const groups = body.flatMap(({ cells }) => cells[groupAt] || [])
  const namesGroupsOnce =
    ownGroupAt !== undefined &&
    !hiddenColumns.has(groupAt) &&
    new Set(groups).size === groups.length
  let group = ''
  // What a control without a group of its own is listed under.
  let listedUnder = ''
  const skipped: string[] = []
  const rows = body.flatMap((row, at): Row[] => {
    const text = textOf(row)
    if (roles[at] === 'group' || roles[at] === 'note') {
      const closes = soundsRestricted(text) || soundsOutdated(text)
      if (roles[at] === 'group' && (closes || !closing?.hasSubgroups || /^public\b/i.test(text)))
        closing = closes
          ? { label: text, hasSubgroups: roles[at + 1] === 'group' || !!closing?.hasSubgroups }
          : undefined
      if (roles[at] === 'group')
        listedUnder = closes || !isPlainlyShown(row, hiddenColumns) ? '' : text.replace(/:$/, '')
      skipped.push(`${row.place} ("${text.slice(0, 40)}")`)
      return []
    }
    if (isHeader(kind, row)) {
      header = headingsOf(row)
      return []
    }
    if (roles[at] === 'bare')
      warnings.push(
        `${row.place} has only a name, "${text.slice(0, 40)}", and was taken for a record; delete it if it is a heading`,
      )
    if (row.cells[groupAt]) group = row.cells[groupAt]
    const record = toRow(kind, header, row, hiddenColumns, warnings)
    if (namesGroupsOnce && row.cells[groupAt])
      listedUnder = isPlainlyShown(row, new Set()) ? group : ''
    if (kind === 'control' && listedUnder && !(ownGroupAt !== undefined && row.cells[groupAt]))
      record.cells = [
        ...record.cells.filter(([column]) => matchHeading(kind, column)?.field !== 'group'),
        ['Group', listedUnder],
      ]
    if (!row.cells[groupAt] && isRestriction(group)) record.doubt = doubtAbout('it is under', group)
    if (closing && soundsOutdated(closing.label))
      record.problem ??= `it is under "${closing.label.slice(0, 60)}"`
    return [
      {
        ...record,
        doubt: listDoubt ?? record.doubt ?? (closing && doubtAbout('it is under', closing.label)),
      },
    ]
  })

  if (skipped.length > 0)
    warnings.unshift(
      `taken for headings or notes, and not listed: ${skipped.slice(0, 20).join(', ')}${skipped.length > 20 ? ` and ${skipped.length - 20} more` : ''}`,
    )
  for (const [at, heading] of header.entries())
    if (hiddenColumns.has(at) && heading && !restricts(kind, heading))
      warnings.push(`the column "${heading}" is hidden, and was left out`)
  return rows
}

/** Whether none of a row's text is hidden or struck out, so that it may be published in another. */
function isPlainlyShown({ cells, shown, isHidden }: TableRow, hiddenColumns: Set<number>): boolean {
  return (
    !isHidden && !cells.some((text, at) => text && (hiddenColumns.has(at) || shown?.[at]?.flaw))
  )
}

export function headingsOf({ cells }: TableRow): string[] {
  const headings = cells.slice(0, cells.findLastIndex(Boolean) + 1)
  if (headings.length > MAX_COLUMNS)
    throw new UnreadableFile(`it has more than ${MAX_COLUMNS} columns`)
  return headings.map((heading) => heading.slice(0, MAX_HEADING_LENGTH))
}

/** Of a further table below the first. */
function isHeader(kind: RecordKind, row: TableRow): boolean {
  const filled = row.cells.filter(Boolean)
  if (
    kind === 'faq' ||
    !filled.slice(0, 3).some((cell) => matchHeading(kind, cell)?.field === 'name')
  )
    return false
  const { plain } = asHeader(kind, row)
  return plain > 1 && plain > filled.length / 2
}

export function restricts(kind: RecordKind, heading: string): boolean {
  return RESTRICTING_FIELDS.includes(matchHeading(kind, heading)?.field ?? '')
}

/** A row with one cell is a group's heading, a note, or a record of which only the name is known. */
function rolesOf(kind: RecordKind, header: string[], body: TableRow[]): Role[] {
  const columns = chooseColumns(kind, header)
  const [nameAt, ...detailsAt] = fieldsOf(kind).map(([field]) => columns.get(field)?.at ?? -1)
  const isFull = (row?: TableRow): boolean =>
    !!row && !isLone(row) && detailsAt.some((at) => row.cells[at])
  const lastFull = body.findLastIndex(isFull)
  const heads = (at: number): boolean => {
    const [row, next] = [body[at], body[at + 1]]
    return !!row && !!next && isLone(row) && !isLone(next) && !soundsLikeName(textOf(row))
  }
  // A list in groups starts with one, and has another.
  const isGrouped = heads(0) && body.some((_row, at) => at > 0 && heads(at))

  return body.map((row, at): Role => {
    if (!isLone(row)) {
      // "Internal, do not share" in two cells. A kind of data, or a team, can be so named.
      const name = row.cells[nameAt ?? 0] ?? ''
      const mayBeName = isFull(row) && (kind === 'dataPractice' || kind === 'contact')
      return isRestriction(name) && !mayBeName ? 'group' : 'record'
    }
    const text = textOf(row)
    const column = row.cells[nameAt ?? 0] === text ? (nameAt ?? 0) : row.cells.indexOf(text)
    if (kind === 'faq' && /[?？]$/.test(text)) return 'record'
    if (soundsRestricted(text) && !soundsLikeName(text)) return 'group'
    if (soundsLikeNote(text))
      return lastFull < 0 && /^\p{L}[^:]*[^.]$/u.test(text) && !/updated/i.test(text)
        ? 'record'
        : 'note'
    if (row.isBand || text.endsWith(':') || soundsOutdated(text) || soundsRestricted(text))
      return 'group'
    // A dash for a name is a record that lacks one.
    if (column !== nameAt && row.cells[nameAt ?? 0]) return 'record'
    if (column !== nameAt) return detailsAt.includes(column) && column > 0 ? 'record' : 'group'
    if (lastFull < 0) return 'record'
    const isGroup =
      kind === 'faq'
        ? heads(at) && (isGrouped || text.split(' ').length < 5)
        : soundsLikeGroup(text) || (isGrouped && heads(at))
    if (isGroup && at < lastFull) return 'group'
    return kind === 'faq' ? 'record' : 'bare'
  })
}

function toRow(
  kind: RecordKind,
  header: string[],
  { place, cells, shown, isHidden, is1904 }: TableRow,
  hiddenColumns: Set<number>,
  warnings: string[],
): Row {
  const row: Row & { hidden: Row['cells'] } = { kind, place, cells: [], hidden: [] }
  if (isHidden) row.problem = 'it is hidden'
  else if (!shown && cells.slice(header.length).some(Boolean))
    row.problem =
      'it has more cells than the header; put quotes around a value that holds the delimiter'

  for (const [at, given] of cells.slice(0, shown ? undefined : header.length).entries()) {
    const column = header[at] ?? ''
    const field = matchHeading(kind, column)?.field
    const { flaw, rest = '', link = '' } = shown?.[at] ?? {}
    let value = given
    if (!column && !value) continue
    // A hidden column still restricts.
    if (hiddenColumns.has(at) && !restricts(kind, column)) {
      row.hidden.push([column, value])
      continue
    }
    if (flaw && field) {
      if (restricts(kind, column) || (!rest && requiredOf(kind).includes(field)))
        row.problem ??= `its ${column} ${flaw}`
      else if (!row.problem)
        warnings.push(
          `the ${column} of ${place} ${flaw}, and ${rest ? 'that part ' : ''}was left out`,
        )
      value = rest
    } else if (flaw && soundsRestricted(column)) row.problem ??= `its ${column} ${flaw}`
    if (
      (field === 'website' || field === 'url') &&
      /^https?:/i.test(link) &&
      !/^https?:/i.test(value)
    )
      value = link
    if (field === 'email' && /^mailto:/i.test(link) && !value.includes('@'))
      value = link.slice(7).replace(/\?.*/, '')
    if ((field === 'issued' || field === 'expires') && /^[3-6]\d{4}(\.\d+)?$/.test(value)) {
      const day = dayOfSerial(Number(value), is1904)
      warnings.push(
        `the ${column} of ${place}, ${value}, was read as a spreadsheet's number for ${day}; write it as YYYY-MM-DD`,
      )
      value = day
    }
    // The mark of a footnote is no part of a name.
    row.cells.push([
      column,
      field === 'name' ? value.replace(/(?<=^[^*]*[^*\s])\s?[*†‡¹²³]{1,3}$/, '') : value,
    ])
  }
  return row
}
