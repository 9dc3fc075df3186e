/** A question that has an answer, in all of its wordings. The object is the same for as long as they are. */
export interface Asked {
  wordings: string[]
}
