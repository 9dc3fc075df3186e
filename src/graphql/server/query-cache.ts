import { LRUCache } from 'lru-cache'

/** Yoga's own caches count entries, and so would hold a thousand queries of a megabyte each. */
export function queryCache<Value extends object>(): LRUCache<string, Value> {
  return new LRUCache<string, Value>({
    max: 1000,
    maxSize: 1_000_000,
    maxEntrySize: 20_000,
    sizeCalculation: (_value, query) => query.length + 1,
  })
}
