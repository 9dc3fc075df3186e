/** Rows and columns count from 0. */
export interface Area {
  top: number
  left: number
  bottom: number
  right: number
}

export interface Sheet {
  name: string
  /** The cells that hold something, by row and then column, in order. */
  rows: Map<number, Map<number, string>>
  merges: Area[]
}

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

export const MAX_COLUMNS = 16_384

export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26))
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter
}

export function columnOf(letters: string): number {
  return (
    Array.from(letters.toUpperCase()).reduce(
      (sum, letter) => sum * 26 + letter.charCodeAt(0) - 64,
      0,
    ) - 1
  )
}
