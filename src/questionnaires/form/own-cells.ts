import type { CellChange, FormSheet } from '../formats/workbook.js'
import type { Reply } from '../replies.js'
import { isForOtherVerdict } from './headings.js'
import { withTick } from './prompts.js'
import type { Slot } from './slots.js'
import { choose, meaningOf, VERDICT_WORDS } from './verdicts.js'

export type Answer = NonNullable<Reply['own']>

interface Targets {
  ticks: Slot[]
  /** For the verdict. */
  choice?: Slot
  /** For the answer's words. */
  text?: Slot
}

// Excel's limit is 32,767, and it calls a longer cell corrupt.
const MAX_CELL_LENGTH = 32_000

/** XML can hold no control code, and no half of a surrogate pair. */
export function cellText({ text, verdict }: Answer): string {
  const given = text
    .trim()
    .slice(0, MAX_CELL_LENGTH)
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, '')
  return given || (verdict ? VERDICT_WORDS[verdict] : '')
}

/** An Answer column that takes any text gets the verdict only if there is one, and a column for details. */
export function targetsOf(all: Slot[], hasVerdict: boolean): Targets {
  const slots = all.filter(({ isWritable }) => isWritable)
  const ticks = slots.filter(({ role }) => role === 'tick')
  const listed = slots.filter(({ role, values }) => values && role !== 'tick' && role !== 'detail')
  const choice = listed.find(({ values }) => values?.some((value) => meaningOf(value))) ?? listed[0]
  const [answer, detail] = ['answer', 'detail'].map((wanted) =>
    slots.find(({ role, values }) => role === wanted && !values),
  )
  if (ticks.length > 0) return { ticks, text: answer ?? detail }
  if (choice) return { ticks, choice, text: answer ?? detail ?? (choice.boxes && choice) }
  return answer && detail && hasVerdict && !answer.isLabelled
    ? { ticks, choice: { ...answer, values: Object.values(VERDICT_WORDS) }, text: detail }
    : { ticks, text: answer ?? detail }
}

/** What an answer puts into the form's own cells of a row that nobody has answered. */
export function ownCells(
  sheet: FormSheet,
  row: number,
  slots: Slot[],
  answer: Answer,
): CellChange[] {
  const verdict = choose(Object.values(VERDICT_WORDS), answer)
  const fitting = slots.filter(
    ({ role, heading }) => role !== 'detail' || !isForOtherVerdict(heading, verdict ?? ''),
  )
  const { ticks, choice, text } = targetsOf(fitting, verdict !== undefined)
  const words = cellText(answer)
  const keeping = ({ column }: Slot, box: number | undefined, added = ''): CellChange => ({
    row,
    column,
    text: [withTick(sheet.rows.get(row)?.get(column) ?? '', box), added].filter(Boolean).join('\n'),
    kept: { box, added },
  })
  const cells: CellChange[] = []

  const heading = choose(
    ticks.map((one) => one.heading),
    answer,
  )
  const tick = ticks.find((one) => one.heading === heading)
  const mark = tick?.values
    ? tick.values.find((value) => /^(x|[✓✔√☒☑]\ufe0f?|yes|y|true)$/i.test(value))
    : 'X'
  if (tick?.boxes) cells.push(keeping(tick, 0))
  else if (tick && mark) cells.push({ row, column: tick.column, text: mark })

  const value = choose(choice?.values ?? [], answer)
  // "Yes." adds nothing beside Yes.
  const rest = meaningOf(words) && (value ?? cells[0]) ? '' : words
  if (choice?.boxes && (value !== undefined || text === choice))
    cells.push(
      keeping(
        choice,
        value === undefined ? undefined : choice.boxes.indexOf(value),
        text === choice ? rest : '',
      ),
    )
  else if (choice && value !== undefined) cells.push({ row, column: choice.column, text: value })

  if (text && text !== choice && rest)
    cells.push(
      text.isLabelled ? keeping(text, undefined, rest) : { row, column: text.column, text: rest },
    )
  return cells
}
