import { createHash } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import type { Core } from '../../core/core.js'
import { createPause } from '../../core/runtime/slices.js'
import { isEntry } from '../../documents/answers/entry.js'
import type { StoredDocument } from '../../documents/document.js'
import type { ReadableDocuments } from '../../documents/readable.js'
import type { Topic } from '../../search/meaning/topic-list.js'
import { findLeads, type Leads } from './leads.js'

/** What one set of documents says on the topics. Those who may read the same documents share it. */
export interface Survey {
  known: Map<Topic, Leads>
  leadsFor(topic: Topic): Promise<Leads>
  /** Goes through the topics in the background, one search at a time. It never rejects. */
  complete(topics: Topic[]): Promise<void>
}

const MAX_KEPT = 4

export function createSurveys({
  background,
  closing,
}: Core): (readable: ReadableDocuments) => Survey {
  const kept = new LRUCache<string, { known: Map<Topic, Leads>; running?: Promise<void> }>({
    max: MAX_KEPT,
  })
  // A document that changes in any way is a new object.
  const serials = new WeakMap<StoredDocument, number>()
  let lastSerial = 0

  // Without the entries, so that an approval does not start it all again.
  function keyOf(readable: ReadableDocuments): string {
    const documents = readable.list().filter((one) => !isEntry(one))
    for (const one of documents) if (!serials.has(one)) serials.set(one, ++lastSerial)
    return createHash('sha256')
      .update([readable.searchMode(), ...documents.map((one) => serials.get(one))].join())
      .digest('base64')
  }

  return (readable) => {
    const key = keyOf(readable)
    const state = kept.get(key) ?? { known: new Map<Topic, Leads>() }
    kept.set(key, state)
    const { known } = state
    const pause = createPause()

    async function leadsFor(topic: Topic): Promise<Leads> {
      const earlier = known.get(topic)
      if (earlier) return earlier
      const leads = await findLeads(readable, topic.questions, pause)
      if (keyOf(readable) === key) known.set(topic, leads)
      return leads
    }

    async function goThrough(topics: Topic[]): Promise<void> {
      for (const topic of topics) {
        if (closing.aborted || kept.peek(key) !== state) return
        await leadsFor(topic)
        // The documents or the search have changed, so the rest would be out of date.
        if (!known.has(topic)) return
      }
    }

    return {
      known,
      leadsFor,
      complete: (topics) =>
        (state.running ??= new Promise<void>((resolve) => {
          background.run('Searching the topics', () =>
            goThrough(topics).finally(() => {
              state.running = undefined
              resolve()
            }),
          )
        })),
    }
  }
}
