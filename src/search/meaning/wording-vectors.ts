import { createPause } from '../../core/runtime/slices.js'
import type { Embedder, ModelInput } from '../model/embedder.js'
import { packedSigns } from '../model/shortlist.js'
import type { Embedding } from '../model/vectors.js'
import type { Asked } from '../questions/asked.js'
import { keyOf, type VectorCache } from './cache.js'

export interface AskedVectors {
  /** One for each wording. */
  embeddings: Embedding[]
  /** Those of all the wordings, one after another, for a quick first comparison. */
  signs: Int32Array
}

/** The vectors of the answer library's questions, a file for each entry. */
export interface WordingVectors {
  /** Undefined until the model has read it. */
  of(asked: Asked): AskedVectors | undefined
  /** From the cache, and then the rest from the model. Resolves to how many that read. */
  fill(all: Asked[], embedder: Embedder, isWanted: () => boolean): Promise<number>
  /** Does nothing once the list is out of date, since it would forget what has come since. */
  keepOnly(all: Asked[], isCurrent: () => boolean): Promise<void>
  /** For another model to fill. */
  clear(): void
}

const READS_AT_ONCE = 8

export function createWordingVectors(cache: VectorCache): WordingVectors {
  const keys = new WeakMap<Asked, string>()
  // By content, so that an entry whose answer is edited keeps its vectors.
  const held = new Map<string, AskedVectors>()
  // When each was found missing from the cache.
  const missedIn = new Map<string, number>()
  let round = 0

  function keyFor(asked: Asked): string {
    const key = keys.get(asked) ?? keyOf(inputsOf(asked))
    keys.set(asked, key)
    return key
  }

  function hold(key: string, embeddings: Embedding[]): void {
    held.set(key, { embeddings, signs: packedSigns(embeddings.map(({ values }) => values)) })
    missedIn.delete(key)
  }

  return {
    of: (asked) => held.get(keyFor(asked)),

    async fill(all, embedder, isWanted) {
      const [empty, pause] = [new Map<string, Asked>(), createPause()]
      for (const asked of all) {
        if (!held.has(keyFor(asked))) empty.set(keyFor(asked), asked)
        await pause()
      }
      round++
      const unseen = [...empty.keys()].filter((key) => !missedIn.has(key)).values()
      await Promise.all(
        Array.from({ length: READS_AT_ONCE }, async () => {
          for (const key of unseen) {
            if (!isWanted()) return
            const cached = await cache.read(embedder.id, key)
            if (cached) hold(key, cached)
            else missedIn.set(key, round)
          }
        }),
      )
      // The latest first, so that an answer just approved does not wait behind a large import.
      const missing = [...empty]
        .filter(([key]) => !held.has(key))
        .sort(([a], [b]) => (missedIn.get(b) ?? 0) - (missedIn.get(a) ?? 0))
      let embedded = 0
      for (const [key, asked] of missing) {
        if (!isWanted()) break
        hold(key, await cache.write(embedder.id, key, await embedder.embed(inputsOf(asked))))
        embedded++
      }
      return embedded
    },

    async keepOnly(all, isCurrent) {
      const [wanted, pause] = [new Set<string>(), createPause()]
      for (const asked of all) {
        wanted.add(keyFor(asked))
        await pause()
      }
      if (!isCurrent()) return
      for (const map of [held, missedIn])
        for (const key of map.keys()) if (!wanted.has(key)) map.delete(key)
      await cache.keepOnly({ has: (key) => wanted.has(key) || !isCurrent() })
    },

    clear() {
      held.clear()
      missedIn.clear()
    },
  }
}

function inputsOf({ wordings }: Asked): ModelInput[] {
  return wordings.map((text) => ({ text, role: 'query', withWords: true }))
}
