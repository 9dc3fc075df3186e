/** Letters in one font that follow each other, as PDF.js has them. */
export interface TextItem {
  str: string
  transform: number[]
  width: number
  height: number
  fontName: string
  /** The number by which a tagged PDF's structure refers to it. */
  part?: number
  cell?: TaggedCell
}

/** Cells, and their rows, are told apart by identity. */
export interface TaggedCell {
  row: object
}
