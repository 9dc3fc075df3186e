import { posix } from 'node:path'
import { problemOf, UnreadableFile } from '../document.js'
import { showSheet } from '../sheets/shown.js'
import { readStyles } from '../sheets/styles.js'
import { openWorkbook } from '../sheets/workbook.js'
import { KIND_SLUGS, kindsNamed, RECORD_KIND_NAMES, type RecordKind } from './kinds.js'
import { doubtAbout, soundsOutdated } from './labels.js'
import { type RecordList, type Row, toRecords } from './rows.js'
import { findHeader, noHeader, type TableRow, tableRows } from './table.js'

/** "Subprocessor risk assessment" names a kind of record, and is no list to publish. */
export const WORKING_PAPER =
  /questionnaire|assessment|survey|checklist|due.?diligence|(?<![a-z])(risks?|caiq|hecvat|sig|rf[ip])(?![a-z])/i

const listedKinds = (name: string): RecordKind[] =>
  WORKING_PAPER.test(name) ? [] : kindsNamed(name)

/** Headings alone never publish a workbook: a filled questionnaire has those of an FAQ. */
export async function readWorkbookRecords(bytes: Buffer, path: string): Promise<RecordList> {
  const { name: fileName, base } = posix.parse(path)
  const refusal = (cause: string): UnreadableFile =>
    new UnreadableFile(
      `${cause}; to offer it for download, put downloadOnly: true into ${base}.yaml beside it`,
    )
  const workbook = await openWorkbook(bytes)
  const fileKinds = listedKinds(fileName)
  if (WORKING_PAPER.test(fileName))
    throw refusal('by its name, it is a form or an assessment, and no list of records')
  if (fileKinds.length === 0 && !workbook.sheets.some(({ name }) => listedKinds(name).length > 0))
    throw refusal(`a spreadsheet, or its sheets, must be named for what they list: ${KIND_SLUGS}`)

  const styles = await readStyles(await workbook.readStyles())
  const warnings = workbook.hiddenSheets.map(
    (name) => `the sheet "${name}" is hidden, and was left out`,
  )
  const problems: string[] = []
  const rows: Row[][] = []
  for (const sheet of workbook.sheets) {
    const { name } = sheet
    const sheetKinds = listedKinds(name)
    try {
      const { rows: shown, hiddenColumns } = await showSheet(workbook, sheet, styles)
      if (shown.length === 0) continue
      const table = sheetTable(
        shown,
        workbook.is1904,
        workbook.sheets.length > 1 ? name : undefined,
      )
      if (soundsOutdated(name) || WORKING_PAPER.test(name))
        throw new UnreadableFile('its name says that it is no current list')
      const { kind, at } = kindOf(table, sheetKinds, fileKinds)
      const doubt =
        doubtAbout('its sheet is named', name) ?? doubtAbout('its file is named', fileName)
      rows.push(
        tableRows(kind, table, at, warnings, hiddenColumns).map((row) => ({
          ...row,
          doubt: doubt ?? row.doubt,
        })),
      )
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error
      problems.push(`the sheet "${name}" was left out, since ${problemOf(error)}`)
    }
    // The "Contacts" or "FAQ" of a buyer's form are not ours to publish.
    if ([...fileKinds, ...sheetKinds].every((kind) => kind === 'control') && isForm(sheet))
      throw refusal(`its sheet "${name}" looks like a questionnaire, so it is no list of records`)
  }
  if (rows.length === 0) throw refusal(problems[0] ?? 'it has no records')
  return toRecords(rows.flat(), path, [...problems, ...warnings])
}

export function sheetTable(
  rows: Awaited<ReturnType<typeof showSheet>>['rows'],
  is1904: boolean,
  sheetName?: string,
): TableRow[] {
  return rows.map(({ number, cells, ...rest }) => ({
    ...rest,
    place: sheetName ? `row ${number} of "${sheetName}"` : `row ${number}`,
    cells: Array.from(cells, (cell) => cell?.text ?? ''),
    shown: cells,
    is1904,
  }))
}

function isForm({
  name,
  worksheet,
}: {
  name: string
  worksheet: { texts: Map<number, Map<number, string>> }
}): boolean {
  const table = [...worksheet.texts.values()]
    .slice(0, 20)
    .map((cells) => ({ place: '', cells: [...cells.values()] }))
  return WORKING_PAPER.test(name) || findHeader('faq', table) !== undefined
}

/** By the sheet's name, or else by the file's. In a file so named, a heading can name another kind. */
function kindOf(
  table: TableRow[],
  sheetKinds: RecordKind[],
  fileKinds: RecordKind[],
): { kind: RecordKind; at: number } {
  const named = sheetKinds.length > 0 ? sheetKinds : fileKinds
  const [expected] = named
  if (!expected) throw new UnreadableFile(`it is not named for what it lists: ${KIND_SLUGS}`)
  const [best] = RECORD_KIND_NAMES.flatMap((kind) => {
    const header = findHeader(kind, table)
    if (!header) return []
    const isHeaded =
      sheetKinds.length === 0 &&
      expected !== 'control' &&
      kind !== 'faq' &&
      kindsNamed(table[header.at]?.cells.find(Boolean) ?? '').includes(kind)
    return named.includes(kind) || isHeaded ? { kind, ...header } : []
  }).sort((a, b) => b.score - a.score)
  if (!best) throw new UnreadableFile(noHeader(expected))
  return best
}
