import { AnteroomError } from '../../core/errors.js'
import { columnLetters, columnOf } from '../../documents/sheets/sheet.js'
import type { FormSheet as Sheet } from '../formats/workbook.js'
import { headsAnswers, roleOf } from './headings.js'
import {
  isLabel,
  namesAGuide,
  namesAnAside,
  namesQuestions,
  namesRequirements,
  readsAsQuestion,
} from './wording.js'

export interface ColumnChoice {
  /** A heading, or a letter. */
  column?: string | null
  sheet?: string | null
}

export interface Column {
  sheet: Sheet
  index: number
  /** -1 when it has no heading. */
  headerRow: number
  heading: string
  /** What stands below the heading, by row. */
  cells: [row: number, text: string][]
}

const HEADER_WITHIN_ROWS = 30
const MAX_CANDIDATES = 12

const same = (a: string, b: string): boolean =>
  a.trim().replace(/\s+/g, ' ').toLowerCase() === b.trim().toLowerCase()

/** At most one for each sheet. Where that takes a guess, it asks instead. */
export function findQuestionColumns(all: Sheet[], { column, sheet: name }: ColumnChoice): Column[] {
  const sheets = all.filter((sheet) => !name || same(sheet.name, name))
  if (sheets.length === 0)
    throw new AnteroomError(
      'invalid_input',
      `There is no sheet "${name ?? ''}". There are: ${all.map((sheet) => sheet.name).join(', ')}.`,
    )

  const perSheet = column ? chosen(sheets, column) : withoutAsides(guessed(sheets))
  const doubtful = perSheet.find(({ length }) => length > 1)
  if (doubtful) throw unclear('Several columns could hold the questions.', doubtful)
  if (perSheet.flat().length > 0) return perSheet.flat()

  const texts = sheets
    .flatMap((sheet) => columnsOf(sheet, isHeading))
    .filter(({ cells }) => cells.some(([, text]) => /\p{L}/u.test(text)))
  if (texts.length === 0) throw new AnteroomError('invalid_input', 'The file has no questions.')
  throw unclear(
    column ? `There is no column "${column}".` : 'No column clearly holds the questions.',
    texts,
  )
}

function chosen(sheets: Sheet[], wanted: string): Column[][] {
  const byHeading = sheets.map((sheet) =>
    columnsOf(sheet, (text) => same(text, wanted)).filter(hasHeading),
  )
  if (byHeading.flat().length > 0 || !/^[a-z]{1,3}$/i.test(wanted)) return byHeading
  return sheets.map((sheet) =>
    columnsOf(sheet, isHeading).filter(({ index }) => index === columnOf(wanted)),
  )
}

function guessed(sheets: Sheet[]): Column[][] {
  return sheets.map((sheet) => {
    const named = columnsOf(sheet, namesQuestions).filter(
      (column) => hasHeading(column) && column.cells.some(([, text]) => /\p{L}{2}/u.test(text)),
    )
    const asking = named.filter(mostlyAsks)
    const plain = asking.filter(({ heading }) => !namesAnAside(heading) && !roleOf(heading))
    if (asking.length > 0) return plain.length > 0 ? plain : asking

    const all = columnsOf(sheet, isHeading)
    const longest = all.reduce((most, { cells }) => Math.max(most, cells.length), 0)
    // A cover sheet has its "Please fill in" too, but no table of question marks.
    const isTable = ({ cells }: Column): boolean =>
      cells.length >= longest / 2 &&
      (sheets.length === 1 ||
        cells.filter(([, text]) => /[?？]/.test(text)).length > (sheet.width ? 0 : 1))
    const unnamed = all.filter(
      (column) =>
        mostlyAsks(column) &&
        (isTable(column) || hasAnswerHeading(column)) &&
        !namesAnAside(column.heading) &&
        !roleOf(column.heading),
    )
    const required = columnsOf(sheet, namesRequirements).filter(
      (column) => hasHeading(column) && hasSentences(column),
    )
    // A band of a company's details asks in bare labels, as in "Legal name".
    const beside = all.filter(
      ({ index, headerRow, cells }) =>
        roleOf(sheet.rows.get(headerRow)?.get(index + 1) ?? '') === 'answer' &&
        hasAnswerHeading({ sheet, headerRow }) &&
        cells.some(([, text]) => /\p{L}{2}/u.test(text)),
    )
    return [unnamed, named, required, beside].find(({ length }) => length > 0) ?? []
  })
}

/** Beside a sheet that plainly asks, a guide or a table of mappings has no questions. */
function withoutAsides(perSheet: Column[][]): Column[][] {
  const plain = perSheet.flatMap(([only, second]) =>
    only && !second && !namesAGuide(only.sheet.name) && (mostlyAsks(only) || hasAnswerHeading(only))
      ? [only]
      : [],
  )
  if (plain.length === 0) return perSheet
  const isAnswerHeaded = plain.some(hasAnswerHeading)
  return perSheet.map((columns) =>
    columns.filter(
      (column) =>
        hasAnswerHeading(column) ||
        (!namesAGuide(column.sheet.name) &&
          (mostlyAsks(column) || (!isAnswerHeaded && columns.length === 1))),
    ),
  )
}

function hasAnswerHeading({ sheet, headerRow }: Pick<Column, 'sheet' | 'headerRow'>): boolean {
  const header = sheet.rows.get(headerRow)
  return header !== undefined && header.size > 1 && headsAnswers(header, 'loosely')
}

const hasSentences = ({ cells }: Column): boolean =>
  cells.filter(([, text]) => !isLabel(text)).length > cells.length / 2
const hasHeading = ({ headerRow }: Column): boolean => headerRow >= 0
const mostlyAsks = ({ cells }: Column): boolean =>
  cells.length > 0 && cells.filter(([, text]) => readsAsQuestion(text)).length >= cells.length / 2

// Each cell of a row asks this, and a row may have thousands.
const hasNumber = new WeakMap<Map<number, string>, boolean>()

function isHeading(text: string, row: Map<number, string>): boolean {
  if (!hasNumber.has(row))
    hasNumber.set(
      row,
      [...row.values()].some((cell) => /^\d+$/.test(cell)),
    )
  return isLabel(text) && !hasNumber.get(row)
}

/** A column's heading is in the fullest row above its first question, so that a title is passed over. */
function columnsOf(
  sheet: Sheet,
  isItsHeading: (text: string, row: Map<number, string>) => boolean,
): Column[] {
  const byIndex = new Map<number, Column['cells']>()
  for (const [row, cells] of sheet.rows) {
    for (const [index, text] of cells)
      if (text.trim() && !byIndex.get(index)?.push([row, text])) byIndex.set(index, [[row, text]])
  }
  const widthOf = (row: number): number => sheet.rows.get(row)?.size ?? 0

  const isBand = (row: number): boolean =>
    headsAnswers(sheet.rows.get(row) ?? new Map<number, string>())
  // Alone in its row, "Vendor response" is a title.
  const firstBand = [...sheet.rows.keys()].find((row) => widthOf(row) > 1 && isBand(row))

  return [...byIndex]
    .sort(([a], [b]) => a - b)
    .map(([index, cells]) => {
      const top = cells.slice(0, HEADER_WITHIN_ROWS)
      const firstQuestion = top.findIndex(
        ([, text]) => /[?？]\s*$/.test(text) && !isItsHeading(text, new Map()),
      )
      const candidates = top.filter(
        ([row, text], at) =>
          (firstQuestion < 0 ||
            at < firstQuestion ||
            widthOf(row) > widthOf(top[firstQuestion]?.[0] ?? 0)) &&
          isItsHeading(text, sheet.rows.get(row) ?? new Map<number, string>()),
      )
      let [[headerRow, heading] = [-1, '']] = candidates.sort(([a], [b]) => widthOf(b) - widthOf(a))
      // A form in bands may head only its answers. Then the first band starts the table.
      if (firstBand !== undefined) {
        const isNamed =
          namesQuestions(heading) || namesRequirements(heading) || namesAnAside(heading)
        if (headerRow > firstBand && isBand(headerRow)) headerRow = firstBand
        else if (
          isItsHeading === isHeading &&
          !isNamed &&
          !top.some(([row, text]) => row < firstBand && /[?？]\s*$/.test(text))
        )
          [headerRow, heading] = [firstBand, sheet.rows.get(firstBand)?.get(index) ?? '']
      }
      return {
        sheet,
        index,
        headerRow,
        heading: heading.trim(),
        cells: cells.filter(([row]) => row > headerRow),
      }
    })
}

function unclear(problem: string, columns: Column[]): AnteroomError {
  const candidates = columns.slice(0, MAX_CANDIDATES).map(({ sheet, index, heading }) => ({
    sheet: sheet.name,
    column: columnLetters(index),
    heading,
  }))
  const named = candidates.map(
    ({ sheet, column, heading }) =>
      `${column}${heading && ` ("${heading}")`}${sheet && ` in ${sheet}`}`,
  )
  return new AnteroomError(
    'questionnaire_column_unclear',
    `${problem} Name the column by its heading or letter: ${named.join(', ')}.`,
    { details: { candidates } },
  )
}
