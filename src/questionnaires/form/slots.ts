import { areaFinder, countBelow } from './areas.js'
import { type Band, REACH } from './bands.js'
import type { Column } from './columns.js'
import { mayBeBuyers, mayTakeVerdict, type Role, roleOf } from './headings.js'
import { type Content, contentOf } from './prompts.js'
import { meaningOf, valuesIn, VERDICT_WORDS } from './verdicts.js'

/** A cell of the form for the supplier. */
export interface Slot extends Content {
  column: number
  heading: string
  role: Role | 'tick'
  /** All that it accepts, unless it takes any text. */
  values?: string[]
  isWritable: boolean
}

const hasVerdicts = (values: string[] = []): boolean =>
  values.some((value) => meaningOf(value) === 'yes')

/** For each of these rows, from left to right. */
export function findSlots(
  { sheet, index }: Column,
  bands: Band[],
  rows: number[],
): Map<number, Slot[]> {
  const mergeAt = areaFinder(sheet.merges, rows)
  const listAt = areaFinder(sheet.lists, rows)
  const tops = bands.map(({ top }) => top)
  const roles = new Map<string, Role | undefined>()
  const beside = Array.from({ length: REACH }, (_, at) => index + 1 + at).filter(
    (column) => column < (sheet.width ?? Infinity),
  )

  function slotAt(row: number, column: number, role: Slot['role'], heading: string): Slot[] {
    const merge = mergeAt(row, column)
    if (merge && merge.left !== column) return []
    const top = merge?.top ?? row
    // One answer cannot stand for several questions.
    const isShared =
      merge !== undefined &&
      (top !== row || countBelow(rows, merge.bottom + 1) - countBelow(rows, top) > 1)
    const content = contentOf(sheet.rows.get(top)?.get(column) ?? '')
    const isFormula = sheet.hasFormula?.(top, column) ?? false
    // A formula beside an answer advises on it. An unticked box of Excel's is stored as false.
    if ((isFormula && role === 'detail') || (role === 'tick' && /^(0|false)$/i.test(content.typed)))
      content.typed = ''
    const named = role === 'verdict' ? valuesIn(heading) : []
    const usual =
      named.length > 0 ? [...named, VERDICT_WORDS.not_applicable] : Object.values(VERDICT_WORDS)
    const values =
      content.boxes ??
      listAt(row, column)?.values ??
      content.offered ??
      (role === 'verdict' ? usual : undefined)
    const isClosed =
      isShared || isFormula || sheet.isLocked?.(row, column) || sheet.isHiddenColumn?.(column)
    return [{ ...content, column, heading, role, values, isWritable: !isClosed }]
  }

  function slotsIn(row: number): Slot[] {
    const band = bands[countBelow(tops, row) - 1]
    const headed = [...(band?.headings ?? [])].flatMap(([column, heading]) => {
      if (!roles.has(heading)) roles.set(heading, roleOf(heading))
      const role = band?.ticks.has(column) ? 'tick' : roles.get(heading)
      // Before the question, a description is of its topic.
      const isTopic = role === 'detail' && column < index && mayBeBuyers(heading)
      return role && !isTopic ? slotAt(row, column, role, heading.trim()) : []
    })
    if (headed.some(({ role }) => role !== 'detail')) return headed

    // Under any other heading, a choice of Yes and No shows where the answer goes.
    const open = beside.filter((column) => !band?.closed.has(column))
    const headingOf = (column: number): string => band?.headings.get(column)?.trim() ?? ''
    const choice = open.find((column) => {
      const { boxes, offered } = contentOf(sheet.rows.get(row)?.get(column) ?? '')
      return (
        hasVerdicts(boxes ?? offered ?? listAt(row, column)?.values) &&
        mayTakeVerdict(headingOf(column))
      )
    })
    const found =
      choice === undefined
        ? headed
        : [
            ...slotAt(row, choice, 'verdict', headingOf(choice)),
            ...headed.filter(({ column }) => column !== choice),
          ]
    if (!sheet.width || found.some(({ values }) => !values)) return found

    // In Word, the one cell without a heading that follows a question was drawn for its answer.
    const rest = open.filter(
      (column) => column !== choice && (mergeAt(row, column)?.left ?? column) === column,
    )
    const [only] = rest
    return only !== undefined && rest.length === 1 && !headingOf(only)
      ? [...found, ...slotAt(row, only, 'answer', '')]
      : found
  }

  return withoutBuyersNotes(new Map(rows.map((row) => [row, slotsIn(row)])))
}

/** Notes that stand in most rows although nobody has answered those are the buyer's. */
function withoutBuyersNotes(slots: Map<number, Slot[]>): Map<number, Slot[]> {
  const counts = new Map<number, number>()
  for (const row of slots.values()) {
    const [only, second] = row.filter(({ typed }) => typed)
    if (only?.role === 'detail' && !second && row.length > 1 && mayBeBuyers(only.heading))
      counts.set(only.column, (counts.get(only.column) ?? 0) + 1)
  }
  const isBuyers = ({ column, role }: Slot): boolean =>
    role === 'detail' && (counts.get(column) ?? 0) > Math.max(1, slots.size / 2)
  return new Map([...slots].map(([row, found]) => [row, found.filter((slot) => !isBuyers(slot))]))
}

/** Whether a person has answered. */
export function isAnswered(slots: Slot[]): boolean {
  return slots.some(({ typed }) => typed)
}
