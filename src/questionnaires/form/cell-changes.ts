import { type Change, type FormSheet, OUR_WIDTH } from '../formats/workbook.js'
import type { Reply } from '../replies.js'
import { findOurColumns, HEADINGS, OTHER_HEADING, withoutMarkers } from './our-columns.js'
import { type Answer, cellText, ownCells } from './own-cells.js'
import { isAnswered } from './slots.js'
import { hasOwnCells, ourCells, placeOf, type Table } from './tables.js'

/** The form's own cells, and our four columns for the reviewer. */
export function workingCopy(table: Table, replies: Map<string, Reply>): Change {
  const { whole, headerRow, firstColumn, index, ours } = table
  const rows = new Map<number, string[]>()
  if (headerRow >= 0 && !ours) rows.set(headerRow, headingsOf(table))
  const cells = table.rows.flatMap(([row]) => {
    const reply = replies.get(placeOf(table, row))
    if (!reply || ourCells(table, row).some(Boolean)) return []
    rows.set(row, [reply.answer, reply.source, reply.quote, reply.mark])
    return cellsFor(table, row, reply.own)
  })
  return { sheet: whole, cells, added: { firstColumn, count: OUR_WIDTH, modelColumn: index, rows } }
}

/** The copy to send. Our columns also go from sheets that are not answered now. */
export function cleanCopy(
  sheets: FormSheet[],
  tables: Table[],
  replies: Map<string, Reply>,
): Change[] {
  const bySheet = new Map(tables.map((table) => [table.whole, table]))
  return sheets.flatMap((sheet): Change[] => {
    const table = bySheet.get(sheet)
    const dropped = table ? table.ours : findOurColumns(sheet)
    if (!table) return dropped ? [{ sheet, cells: [], dropped }] : []

    const carried = earlierAnswers(table)
    const answers = table.rows.flatMap(([row]): [number, Answer][] => {
      const answer = carried.get(row) ?? replies.get(placeOf(table, row))?.own
      return answer && !isAnswered(table.slots.get(row) ?? []) ? [[row, answer]] : []
    })
    if (hasOwnCells(table))
      return [
        { sheet, dropped, cells: answers.flatMap(([row, answer]) => cellsFor(table, row, answer)) },
      ]
    const rows = new Map(answers.map(([row, answer]) => [row, [cellText(answer)]]))
    if (table.headerRow >= 0) rows.set(table.headerRow, HEADINGS.slice(0, 1))
    return [
      {
        sheet,
        dropped,
        cells: [],
        added: { firstColumn: table.firstColumn, count: 1, modelColumn: table.index, rows },
      },
    ]
  })
}

/** The rows whose text in our Answer column the copy to send does not have. */
export function leftBehind(table: Table): number[] {
  const carried = earlierAnswers(table)
  return table.rows.flatMap(([row]) => {
    const answer = carried.get(row)
    const isKept =
      isInOwnCells(table, row) ||
      (answer && (!hasOwnCells(table) || cellsFor(table, row, answer).length > 0))
    return ourCells(table, row)[0] && !isKept ? [row] : []
  })
}

function isInOwnCells(table: Table, row: number): boolean {
  const plain = (text: string): string => text.replace(/[^\p{L}\d]/gu, '')
  const [ours = ''] = ourCells(table, row)
  const typed = (table.slots.get(row) ?? []).map((slot) =>
    slot.role === 'tick' && slot.typed ? slot.heading : slot.typed,
  )
  return plain(ours) !== '' && plain(typed.join('')).includes(plain(withoutMarkers(ours)))
}

/**
 * What our Answer column has for the copy to send. Check marks a mere lead. We leave the answer blank
 * when we mark it Yes, so words there are a person's. One marked No went into the form's cells too,
 * unless an older release wrote the file, so if it is not there now, a person has taken it out.
 */
function earlierAnswers(table: Table): Map<number, Answer> {
  const wasFilled = table.rows.some(([row]) => isInOwnCells(table, row))
  return new Map(
    table.rows.flatMap(([row]): [number, Answer][] => {
      const [answer, , , mark = ''] = ourCells(table, row)
      const isLeft = !answer || /^check/i.test(mark) || (wasFilled && mark === 'No')
      return isLeft ? [] : [[row, { text: withoutMarkers(answer), verdict: null }]]
    }),
  )
}

function cellsFor(
  { sheet, slots }: Table,
  row: number,
  answer: Answer | undefined,
): Change['cells'] {
  const own = slots.get(row) ?? []
  return answer && !isAnswered(own) ? ownCells(sheet, row, own, answer) : []
}

function headingsOf({ sheet, headerRow }: Table): string[] {
  const header = [...(sheet.rows.get(headerRow)?.values() ?? [])]
  return header.some((text) => /^answer$/i.test(text.trim()))
    ? HEADINGS.with(0, OTHER_HEADING)
    : HEADINGS
}
