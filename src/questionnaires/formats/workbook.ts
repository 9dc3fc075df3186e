import type { Area, Sheet } from '../../documents/sheets/sheet.js'

/** A sheet, or a table in Word. */
export interface FormSheet extends Sheet {
  /** Drop-downs. One has no values if they cannot be told, or if the cell takes only numbers or dates. */
  lists: (Area & { values: string[] })[]
  /** Of a table in Word, which has no cells beyond its edge. */
  width?: number
  isHiddenRow?(row: number): boolean
  isHiddenColumn?(column: number): boolean
  hasFormula?(row: number, column: number): boolean
  /** Whether the form lets nobody type there. */
  isLocked?(row: number, column: number): boolean
}

export interface CellChange {
  row: number
  column: number
  /** All that the cell says afterwards. */
  text: string
  /** For a format that can keep what is there: which check box is ticked, and what is added below. */
  kept?: { box?: number; added: string }
}

/** Texts to put side by side into some rows, in columns that the form did not have. */
export interface Addition {
  firstColumn: number
  count: number
  /** Whose look the new cells take. */
  modelColumn: number
  rows: Map<number, string[]>
}

export interface Change {
  sheet: FormSheet
  /** The form's own. */
  cells: CellChange[]
  /** Where the four columns of an earlier run start, which are taken out first. */
  dropped?: { top: number; left: number }
  added?: Addition
}

export interface Workbook {
  /** The visible ones. */
  sheets: FormSheet[]
  /** At most one change for each sheet. Each call starts from the file as it was read. */
  write(changes: Change[]): Promise<Buffer>
}

export const OUR_WIDTH = 4

export function addedCells({ added }: Change): CellChange[] {
  if (!added) return []
  return [...added.rows].flatMap(([row, texts]) =>
    texts.map((text, at) => ({ row, column: added.firstColumn + at, text })),
  )
}

export function cellsOf(change: Change): CellChange[] {
  return [...change.cells, ...addedCells(change)]
}
