import { type RateLimiterAbstract, RateLimiterMemory } from 'rate-limiter-flexible'

/** Slots and counters that expire. */
export interface LimitStore {
  /** Zero if the slot was free and is now held, and otherwise the milliseconds until it is free. */
  claim(key: string, seconds: number): Promise<number>
  release(key: string): Promise<unknown>
  counters: Pick<RateLimiterAbstract, 'get' | 'set'>
  /** Removes the keys that begin with a prefix, and returns them. */
  clear(prefix: string): Promise<string[]>
}

export const COUNTER_OPTIONS = { points: 1, duration: 1, keyPrefix: '' }

/** A slot is one of the library's counters, held by whoever brings it to one. */
export function slotsOn(counters: RateLimiterAbstract): Omit<LimitStore, 'clear'> {
  return {
    counters,
    async claim(key, seconds) {
      const { consumedPoints, msBeforeNext } = await counters.penalty(key, 1, {
        customDuration: seconds,
      })
      return consumedPoints === 1 ? 0 : Math.max(1, msBeforeNext)
    },
    release: (key) => counters.delete(key),
  }
}

export function memoryStore(): LimitStore {
  const counters = new RateLimiterMemory(COUNTER_OPTIONS)
  return {
    ...slotsOn(counters),
    async clear(prefix) {
      const keys = counters
        .dump()
        .storage.map(({ key }) => String(key))
        .filter((key) => key.startsWith(prefix))
      await Promise.all(keys.map((key) => counters.delete(key)))
      return keys
    },
  }
}
