import type { Indexer } from '../meaning/indexer.js'
import type { Analyze } from '../words/analyzer.js'
import type { Asked } from './asked.js'
import { haveSameRoles } from './compare.js'
import { createGrouper } from './group.js'
import { createKnownQuestions, type Known } from './known.js'
import { findNear } from './near.js'
import { createWordingReader, type Wording } from './wording.js'

export type { Asked }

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

export function createQuestionMatcher(
  indexer: Pick<Indexer, 'model' | 'updateQuestions'>,
  analyze: Analyze,
): QuestionMatcher {
  const read = createWordingReader(analyze)
  const known = createKnownQuestions(read)

  function firstWith(
    all: Known[],
    key: string,
    fits: (one: Wording) => boolean,
  ): Known | undefined {
    const having = known.having(key)
    return having.size > 0
      ? all.find((one) => having.has(one) && one.wordings.some(fits))
      : undefined
  }

  return {
    group: createGrouper(read, () => indexer.model()?.embedder),

    update(all) {
      indexer.updateQuestions(all)
      known.update(all)
    },

    async match<T extends Asked>(candidates: T[], text: string): Promise<QuestionMatch<T>> {
      const question = read(text)
      const { key, bag, gist } = question
      if (candidates.length === 0 || !key) return { near: [], contrary: [] }
      const all = await known.of(candidates)

      // The model has no say in this. It finds "at most" nearer to "at least" than most rewordings.
      const same =
        firstWith(all, key, (one) => one.key === key) ??
        (bag && firstWith(all, bag, (one) => one.bag === bag && haveSameRoles(gist, one.gist)))
      if (same) return { same: same.asked as T, near: [], contrary: [] }

      const near = await findNear(all, question, text, { known, model: indexer.model() })
      return {
        near: near.map(({ asked }) => asked as T),
        contrary: near.filter(({ isContrary }) => isContrary).map(({ asked }) => asked as T),
      }
    },
  }
}
