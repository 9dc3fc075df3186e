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
