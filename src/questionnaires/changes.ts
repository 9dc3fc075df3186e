import { type Change, type FormSheet, OUR_WIDTH } from './formats/workbook.js'
import { findOurColumns, HEADINGS, OTHER_HEADING, withoutMarkers } from './our-columns.js'
import { type Answer, cellText, ownCells } from './own-cells.js'
import type { Reply } from './replies.js'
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
export function cleanCopy(sheets: FormSheet[], tables: Table[], replies: Map<string, Reply>): Change[] {
  const bySheet = new Map(tables.map((table) => [table.whole, table]))
  return sheets.flatMap((sheet): Change[] => {
    const table = bySheet.get(sheet)
    const dropped = table ? table.ours : findOurColumns(sheet)
    if (!table) return dropped ? [{ sheet, cells: [], dropped }] : []

    const answers = table.rows.flatMap(([row]): [number, Answer][] => {
      const answer = earlierAnswer(table, row) ?? replies.get(placeOf(table, row))?.own
      return answer && !isAnswered(table.slots.get(row) ?? []) ? [[row, answer]] : []
    })
    if (hasOwnCells(table))
      return [{ sheet, dropped, cells: answers.flatMap(([row, answer]) => cellsFor(table, row, answer)) }]
    const rows = new Map(answers.map(([row, answer]) => [row, [cellText(answer)]]))
    if (table.headerRow >= 0) rows.set(table.headerRow, HEADINGS.slice(0, 1))
    return [{ sheet, dropped, cells: [], added: { firstColumn: table.firstColumn, count: 1, modelColumn: table.index, rows } }]
  })
}

/** The rows whose text in our Answer column the copy to send does not have. */
export function leftBehind(table: Table): number[] {
  const plain = (text: string): string => text.replace(/[^\p{L}\d]/gu, '')
  return table.rows.flatMap(([row]) => {
    const [text = ''] = ourCells(table, row)
    const slots = table.slots.get(row) ?? []
    const answer = earlierAnswer(table, row)
    const isKept = isAnswered(slots)
      ? plain(slots.map(({ typed }) => typed).join('')).includes(plain(withoutMarkers(text)))
      : answer && (!hasOwnCells(table) || cellsFor(table, row, answer).length > 0)
    return text && !isKept ? [row] : []
  })
}

/** We leave the answer blank when we mark it Yes, so words there are a person's. Check marks a mere lead. */
function earlierAnswer(table: Table, row: number): Answer | undefined {
  const [answer, , , mark = ''] = ourCells(table, row)
  return answer && !/^check/i.test(mark) ? { text: withoutMarkers(answer), verdict: null } : undefined
}

function cellsFor({ sheet, slots }: Table, row: number, answer: Answer | undefined): Change['cells'] {
  const own = slots.get(row) ?? []
  return answer && !isAnswered(own) ? ownCells(sheet, row, own, answer) : []
}

function headingsOf({ sheet, headerRow }: Table): string[] {
  const header = [...(sheet.rows.get(headerRow)?.values() ?? [])]
  return header.some((text) => /^answer$/i.test(text.trim())) ? HEADINGS.with(0, OTHER_HEADING) : HEADINGS
}
