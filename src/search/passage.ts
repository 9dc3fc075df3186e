/** All that search knows of a passage. Who may read it is settled before it gets here. */
export interface Searchable {
  /** Passages of one document share this object. */
  document: { title: string }
  headings: string[]
  text: string
}
