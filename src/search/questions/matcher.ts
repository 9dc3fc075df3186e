import { questionKey } from '../words/questions.js'

/** A question that has an answer, in all of its wordings. The object is the same for as long as they are. */
export interface Asked {
  wordings: string[]
}

export interface QuestionMatch<T> {
  /** The one that asks the same, so that its answer can be given as it is. */
  same?: T
  /** Others on the same subject, nearest first. At most three. */
  near: T[]
  /** Those among them that plainly ask something else. */
  contrary: T[]
}

export interface QuestionMatcher {
  /** Takes all the questions that there are now. */
  update(all: Asked[]): void
  /** Of equal candidates the first wins. No question outside them has any effect. */
  match<T extends Asked>(candidates: T[], text: string): Promise<QuestionMatch<T>>
  /** Sorts distinct texts, the most asked first, into groups that ask alike. Each group lists their indexes. */
  group(texts: string[]): Promise<number[][]>
}

export function createQuestionMatcher(): QuestionMatcher {
  return {
    update: () => undefined,
    group: (texts) => Promise.resolve(texts.map((_text, at) => [at])),
    match(candidates, text) {
      const key = questionKey(text)
      const same = candidates.find(({ wordings }) =>
        wordings.some((one) => questionKey(one) === key),
      )
      return Promise.resolve({ same, near: [], contrary: [] })
    },
  }
}
