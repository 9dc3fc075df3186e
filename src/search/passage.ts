/** All that search knows of a passage. Who may read it is settled before it gets here. */
export interface Searchable {
  /** Passages of one document share this object. */
  document: { title: string }
  headings: string[]
  text: string
  /** Set when the whole passage is the answer to this, as in an FAQ. */
  question?: string
  excerpts(): Excerpt[]
}

/** Something that can be quoted: a sentence or a table row, with what it needs to make sense. */
export interface Excerpt {
  /** Where it lies in its passage's text. */
  start: number
  end: number
  quote: string
  /** The part that is matched against the question's words. The rest of the quote follows from it. */
  core: string
  /** Text that gives it meaning: its table's header, or the line that introduces its list. */
  label: string
  columns: string[]
  /** True when it holds only the start of a list. */
  isCut: boolean
}
