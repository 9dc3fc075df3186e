import { posix } from 'node:path'
import { messageOf } from '../../core/errors.js'
import { csvRows as parseCsv } from '../../core/text/csv.js'
import { problemOf, UnreadableFile } from '../document.js'
import { squeeze } from '../fields.js'
import { readYaml } from '../readers/yaml.js'
import { RESTRICTING_FIELDS } from '../restrictions.js'
import { dateWarnings } from './dates.js'
import { fieldsOf, RECORD_KIND_NAMES, RECORD_KINDS, type RecordKind } from './kinds.js'
import { PUBLISHING_FIELDS, type RecordEntry, toRecordEntry } from './record.js'

/** One record as it was typed, with where to find it. */
interface Row {
  kind: RecordKind
  place: string
  cells: [name: string, value: unknown][]
  problem?: string
}

const SLUGS = RECORD_KIND_NAMES.map((kind) => RECORD_KINDS[kind].slug).join(', ')
const DELIMITERS = [',', ';', '\t', '|']
const HEADER_WITHIN_ROWS = 20
// Every row is checked against the whole header.
const MAX_COLUMNS = 100
const MAX_HEADING_LENGTH = 200

/** A bad record is reported and left out, and the others are served. */
export function readRecords(
  format: 'csv' | 'yaml',
  text: string,
  path: string,
): { records: RecordEntry[]; warnings: string[] } {
  const kind = kindNamed(posix.parse(path).name)
  const rows = format === 'csv' ? csvRows(text, kind) : yamlRows(text, kind)
  const records: RecordEntry[] = []
  const problems: string[] = []
  const unknownFields = new Set<string>()

  for (const row of rows) {
    try {
      records.push(toRecordEntry(row.kind, valuesOf(row, unknownFields), othersOf(row)))
    } catch (error) {
      problems.push(`${row.place} was left out, since ${problemOf(error)}`)
    }
  }
  if (records.length === 0) throw new UnreadableFile(problems[0] ?? 'it has no records')
  const ignored = [...unknownFields].map(
    (name) => `"${name}" is not a known field, and was left out`,
  )
  const doubts = records.flatMap(({ record }) => dateWarnings(record))
  return { records, warnings: [...problems, ...doubts, ...ignored].slice(0, 20) }
}

/** "Sub-processors 2026" names subprocessors. */
function kindNamed(name: string): RecordKind | undefined {
  return RECORD_KIND_NAMES.find((kind) => squeeze(name).includes(kind.toLowerCase()))
}

const NAMES = new Map(
  RECORD_KIND_NAMES.map((kind) => [
    kind,
    fieldsOf(kind).map(([name, { label, aliases = [] }]) => ({
      name,
      spellings: [name, label, `${label} name`, ...aliases].map(squeeze),
    })),
  ]),
)

function fieldNamed(kind: RecordKind, column: string): string | undefined {
  const typed = squeeze(column)
  const field = NAMES.get(kind)?.find(({ spellings }) => spellings.includes(typed))
  return field?.name ?? PUBLISHING_FIELDS.find((name) => name === typed)
}

function valuesOf({ kind, cells, problem }: Row, unknownFields: Set<string>): Map<string, string> {
  if (problem) throw new UnreadableFile(problem)
  const values = new Map<string, string>()
  for (const [column, value] of cells) {
    const field = fieldNamed(kind, column)
    const parts = [value].flat()
    if (!field || values.has(field)) {
      if (field && RESTRICTING_FIELDS.includes(field))
        throw new UnreadableFile(`it sets ${field} twice`)
      if (parts.some(Boolean)) unknownFields.add(column)
    } else if (parts.every((part) => typeof part === 'string')) values.set(field, parts.join(', '))
    else throw new UnreadableFile(`its ${column} is not text`)
  }
  return values
}

/** What is not obeyed: unknown columns, and a line that was indented into a known one's text. */
function othersOf({ kind, cells }: Row): Row['cells'] {
  const seen = new Set<string>()
  return cells.flatMap(([column, value]): Row['cells'] => {
    const field = fieldNamed(kind, column)
    if (!field || seen.has(field)) return [[column, value]]
    seen.add(field)
    const lastLines = typeof value === 'string' ? value.trim().split('\n').slice(1) : []
    return [['text', lastLines.filter((line) => /^[\w-]+: *\w+$/.test(line.trim()))]]
  })
}

function csvRows(text: string, kind: RecordKind | undefined): Row[] {
  if (!kind) throw new UnreadableFile(`a CSV file must be named for what it lists: ${SLUGS}`)
  const required = fieldsOf(kind)
    .filter(([, field]) => field.required)
    .map(([name]) => name)
  const fieldsIn = (row: string[]): string[] => row.flatMap((cell) => fieldNamed(kind, cell) ?? [])
  const failures: string[] = []

  // The delimiter and the header are found together: the row that names the most fields.
  const [best] = DELIMITERS.flatMap((delimiter) => {
    const table = parseTable(text, delimiter, failures)
    return table
      .slice(0, HEADER_WITHIN_ROWS)
      .map((header, at) => ({ table, header, at, fields: fieldsIn(header) }))
  })
    .filter(({ fields }) => required.every((name) => fields.includes(name)))
    .sort((a, b) => new Set(b.fields).size - new Set(a.fields).size)
  if (!best)
    throw new UnreadableFile(
      failures[0] ?? `it has no header row with the column ${required.join(' and ')}`,
    )

  const { table, at } = best
  const header = best.header.slice(0, best.header.findLastIndex(Boolean) + 1)
  if (header.length > MAX_COLUMNS)
    throw new UnreadableFile(`it has more than ${MAX_COLUMNS} columns`)
  const headerLine = best.header.join()
  return table.flatMap((row, index): Row[] => {
    if (index <= at || !row.some(Boolean) || row.join() === headerLine) return []
    const problem = row.slice(header.length).some(Boolean)
      ? 'it has more cells than the header; put quotes around a value that holds the delimiter'
      : undefined
    return [
      {
        kind,
        place: `row ${index + 1}`,
        problem,
        cells: header
          .slice(0, row.length)
          .map((column, position) => [column.slice(0, MAX_HEADING_LENGTH), row[position] ?? '']),
      },
    ]
  })
}

function parseTable(text: string, delimiter: string, failures: string[]): string[][] {
  try {
    const padded = text
      .replace(new RegExp(`(^|[${delimiter}]) +"`, 'gm'), '$1"')
      .replace(new RegExp(`" +(?=[${delimiter}]|$)`, 'gm'), '"')
    return Array.from(parseCsv(padded, delimiter), (row) => row.map((cell) => cell.trim()))
  } catch (error) {
    failures.push(`it is not valid CSV (${messageOf(error)})`)
    return []
  }
}

function yamlRows(text: string, fileKind: RecordKind | undefined): Row[] {
  return readYaml(text).flatMap((value) => {
    if (!value) return []

    const sections = isMapping(value) ? Object.entries(value) : []
    const isSection = ([key, list]: [string, unknown]): boolean =>
      kindNamed(key) !== undefined && typeof list !== 'string'
    if (!sections.some(isSection)) return listRows(fileKind, value)
    // A stray "visibility" beside the lists must not be passed over as if it had been obeyed.
    const stray = sections.find((section) => !isSection(section))
    if (stray) throw new UnreadableFile(`its key "${stray[0]}" is not one of ${SLUGS}`)
    return sections.flatMap(([key, list]) => listRows(kindNamed(key), list))
  })
}

function listRows(kind: RecordKind | undefined, list: unknown): Row[] {
  if (!kind)
    throw new UnreadableFile(
      `a YAML file, or its top keys, must be named for what they list: ${SLUGS}`,
    )
  return [list].flat().map((item, index) => ({
    kind,
    place: `${RECORD_KINDS[kind].singular} ${index + 1}`,
    // In a sheet, a blank cell is the default. Here, someone began to write a level.
    problem: isMapping(item) && item.visibility === '' ? 'its visibility is empty' : undefined,
    cells: isMapping(item) ? Object.entries(item) : [['name', item]],
  }))
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}
