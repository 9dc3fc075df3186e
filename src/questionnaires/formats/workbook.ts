import type { Sheet } from '../../documents/sheets/sheet.js'

/** Texts to put side by side into some rows of a sheet. */
export interface Addition {
  sheet: Sheet
  firstColumn: number
  /** Whose look the new cells take. */
  modelColumn: number
  rows: Map<number, string[]>
}

export interface Workbook {
  /** The visible ones. */
  sheets: Sheet[]
  write(additions: Addition[]): Promise<Buffer>
}
