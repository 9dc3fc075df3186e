import { createPause } from '../../core/runtime/slices.js'
import type { Asked } from './asked.js'
import type { Wording } from './wording.js'

/** A question of the library, read for comparing. */
export interface Known {
  asked: Asked
  wordings: Wording[]
}

/** The library's questions by their words. It has the hidden ones too, so what it gives must be narrowed. */
export interface KnownQuestions {
  update(all: Asked[]): void
  /** In the same order. It reads those that are new. */
  of(candidates: Asked[]): Promise<Known[]>
  /** Those that have it as a wording's key or bag, or among its keys. */
  having(key: string): ReadonlySet<Known>
}

const NONE = new Set<Known>()

export function createKnownQuestions(read: (text: string) => Wording): KnownQuestions {
  const known = new Map<Asked, Known>()
  const byKey = new Map<string, Set<Known>>()
  let current: Asked[] = []

  const keysOf = ({ wordings }: Known): string[] =>
    wordings.flatMap(({ key, bag, keys }) => [key, bag ?? key, ...keys])

  function learn(asked: Asked): Known {
    const one = { asked, wordings: asked.wordings.map(read) }
    known.set(asked, one)
    for (const key of keysOf(one)) byKey.set(key, (byKey.get(key) ?? new Set<Known>()).add(one))
    return one
  }

  function forget(one: Known): void {
    known.delete(one.asked)
    for (const key of keysOf(one)) {
      byKey.get(key)?.delete(one)
      if (byKey.get(key)?.size === 0) byKey.delete(key)
    }
  }

  async function learnAll(all: Asked[], isWanted: () => boolean): Promise<void> {
    const pause = createPause()
    for (const asked of all.filter((one) => !known.has(one))) {
      await pause()
      if (!isWanted()) return
      if (!known.has(asked)) learn(asked)
    }
  }

  return {
    having: (key) => byKey.get(key) ?? NONE,

    update(all) {
      current = all
      const kept = new Set(all)
      for (const one of known.values()) if (!kept.has(one.asked)) forget(one)
      // Now, so that the next question need not wait for it.
      void learnAll(all, () => all === current)
    },

    async of(candidates) {
      await learnAll(candidates, () => true)
      return candidates.map((asked) => known.get(asked) ?? learn(asked))
    },
  }
}
