import { LRUCache } from 'lru-cache'
import { createPause } from '../../core/runtime/slices.js'
import type { Embedder, ModelInput } from '../model/embedder.js'
import { createShortlist, type Shortlist } from '../model/shortlist.js'
import { type Embedding, signsOf, type Vector } from '../model/vectors.js'
import type { Searchable } from '../passage.js'
import type { Shard } from '../words/shard.js'
import { keyOf, type VectorCache } from './cache.js'

/** One passage's place in the index. Only its own vector is held in memory. */
export interface Slot {
  passage: Searchable
  key?: string
  /** Missing until the model has read it. */
  vector?: Vector & { signs: Uint8Array }
}

export interface PassageVectors {
  /** In the order of the shard's passages. */
  slotsOf(shard: Shard): Slot[]
  /** Among those of the shard's passages that have been read. */
  shortlistOf(shard: Shard): Shortlist
  /** Fills the slots from the cache, and then the rest from the model, for as long as `isWanted`. */
  fill(slots: Slot[], embedder: Embedder, isWanted: () => boolean): Promise<{ embedded: number }>
  /** One for each excerpt. Null if the cache has lost them; the slot is then empty again. */
  excerptsOf(slot: Slot, embedder: Embedder): Promise<Embedding[] | null>
  keepOnly(slots: Slot[]): Promise<void>
  /** Empties the slots, for another model to fill. */
  clear(slots: Slot[]): void
}

// The worker has the next passage at hand while the last is being saved.
const IN_FLIGHT = 3
const READS_AT_ONCE = 8
const MAX_RECENT_EXCERPTS = 8000

export function createPassageVectors(cache: VectorCache): PassageVectors {
  const byPassage = new WeakMap<Searchable, Slot>()
  const byShard = new WeakMap<Shard, Slot[]>()
  const recent = new LRUCache<Slot, Embedding[]>({
    maxSize: MAX_RECENT_EXCERPTS,
    sizeCalculation: ({ length }) => length + 1,
  })
  const keyFor = (slot: Slot): string => (slot.key ??= keyOf(inputsOf(slot.passage)))

  let shortlists = new WeakMap<Shard, Shortlist>()

  function slotOf(passage: Searchable): Slot {
    const slot = byPassage.get(passage) ?? { passage, key: undefined, vector: undefined }
    byPassage.set(passage, slot)
    return slot
  }

  function slotsOf(shard: Shard): Slot[] {
    const slots = byShard.get(shard) ?? shard.passages.map(slotOf)
    byShard.set(shard, slots)
    return slots
  }

  function hold(slot: Slot, [own]: Embedding[]): void {
    shortlists = new WeakMap()
    // A copy, or it would keep those of the excerpts in memory too.
    slot.vector = own && {
      values: own.values.slice(),
      scale: own.scale,
      signs: signsOf(own.values),
    }
  }

  return {
    slotsOf,

    shortlistOf(shard) {
      const shortlist =
        shortlists.get(shard) ?? createShortlist(slotsOf(shard).map(({ vector }) => vector?.signs))
      shortlists.set(shard, shortlist)
      return shortlist
    },

    async fill(slots, embedder, isWanted) {
      let embedded = 0
      async function forEachEmpty(
        atOnce: number,
        work: (slot: Slot) => Promise<void>,
      ): Promise<void> {
        const queue = slots.filter(({ vector }) => !vector).values()
        await Promise.all(
          Array.from({ length: atOnce }, async () => {
            for (const slot of queue) if (isWanted()) await work(slot)
          }),
        )
      }
      await forEachEmpty(READS_AT_ONCE, async (slot) => {
        hold(slot, (await cache.read(embedder.id, keyFor(slot))) ?? [])
      })
      await forEachEmpty(IN_FLIGHT, async (slot) => {
        const packed = await embedder.embed(inputsOf(slot.passage))
        hold(slot, await cache.write(embedder.id, keyFor(slot), packed))
        embedded++
      })
      return { embedded }
    },

    async excerptsOf(slot, embedder) {
      const excerpts = recent.get(slot) ?? (await cache.read(embedder.id, keyFor(slot)))?.slice(1)
      if (excerpts) recent.set(slot, excerpts)
      else slot.vector = undefined
      return excerpts ?? null
    },

    clear(slots) {
      for (const slot of slots) slot.vector = undefined
      recent.clear()
    },

    async keepOnly(slots) {
      const pause = createPause()
      const keys = new Set<string>()
      for (const slot of slots) {
        keys.add(keyFor(slot))
        await pause()
      }
      for (const slot of [...recent.keys()]) if (!keys.has(keyFor(slot))) recent.delete(slot)
      await cache.keepOnly(keys)
    },
  }
}

/** The passage under all its headings, and then each excerpt under the nearest. */
export function inputsOf(passage: Searchable): ModelInput[] {
  const labels = [...new Set([passage.document.title, ...passage.headings])]
  const nearest = passage.headings.at(-1) ?? passage.document.title
  return [
    { text: `${labels.join(' › ')}\n${passage.text}`, role: 'passage', withWords: false },
    ...passage.excerpts().map(({ quote }): ModelInput => ({
      text: `${nearest}: ${quote}`,
      role: 'passage',
      withWords: true,
    })),
  ]
}
