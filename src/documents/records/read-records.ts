import { posix } from 'node:path'
import { messageOf } from '../../core/errors.js'
import { csvRows as parseCsv } from '../../core/text/csv.js'
import { UnreadableFile } from '../document.js'
import { squeeze } from '../fields.js'
import { readYaml } from '../readers/yaml.js'
import { KIND_SLUGS, kindsNamed, RECORD_KINDS, type RecordKind } from './kinds.js'
import { type RecordList, type Row, toRecords, UNADDRESSED_CONTROL } from './rows.js'
import { findHeader, noHeader, type TableRow, tableRows } from './table.js'

const DELIMITERS = [',', ';', '\t', '|']

export function readRecords(format: 'csv' | 'yaml', text: string, path: string): RecordList {
  const [kind] = kindsNamed(posix.parse(path).name)
  const warnings: string[] = []
  const rows = format === 'csv' ? csvRows(text, kind, warnings) : yamlRows(text, kind)
  return toRecords(rows, path, warnings)
}

function csvRows(text: string, kind: RecordKind | undefined, warnings: string[]): Row[] {
  if (!kind) throw new UnreadableFile(`a CSV file must be named for what it lists: ${KIND_SLUGS}`)
  const { table, at } = csvTable(text, kind)
  if (at === undefined) throw new UnreadableFile(noHeader(kind))
  return tableRows(kind, table, at, warnings)
}

/** `at` is the header's row. Without one, the delimiter is that which splits the first rows most. */
export function csvTable(text: string, kind: RecordKind): { table: TableRow[]; at?: number } {
  const failures: string[] = []
  let widest = { table: [] as TableRow[], width: 0 }

  // The delimiter and the header are found together: the row that names the fields best.
  const [best] = DELIMITERS.flatMap((delimiter) => {
    const table = parseTable(text, delimiter, failures).map((cells, at): TableRow => ({
      place: `row ${at + 1}`,
      cells,
    }))
    const width = table.slice(0, 5).flatMap(({ cells }) => cells).length
    if (width > widest.width) widest = { table, width }
    const header = findHeader(kind, table)
    return header ? { table, ...header } : []
  }).sort((a, b) => b.score - a.score)
  if (!best && failures[0]) throw new UnreadableFile(failures[0])
  return best ?? widest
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
      kindsNamed(key).length > 0 && typeof list !== 'string'
    if (!sections.some(isSection)) return listRows(fileKind, value)
    // A stray "visibility" beside the lists must not be passed over as if it had been obeyed.
    const stray = sections.find((section) => !isSection(section))
    if (stray) throw new UnreadableFile(`its key "${stray[0]}" is not one of ${KIND_SLUGS}`)
    const rows = sections.flatMap(([key, list]) => listRows(kindsNamed(key)[0], list))
    // Such a key used to keep the whole file closed, and its other lists must not open by themselves.
    const controls = rows.filter(({ kind }) => kind === 'control')
    const isAddressed = ({ cells }: Row): boolean =>
      cells.some(([name]) => squeeze(name) === 'visibility')
    if (controls.length > 0 && !controls.some(isAddressed))
      throw new UnreadableFile(UNADDRESSED_CONTROL)
    return rows
  })
}

function listRows(kind: RecordKind | undefined, list: unknown): Row[] {
  if (!kind)
    throw new UnreadableFile(
      `a YAML file, or its top keys, must be named for what they list: ${KIND_SLUGS}`,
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
