import { LRUCache } from 'lru-cache'
import type { Keyring } from '../crypto/crypto.js'
import { AnteroomError, type ErrorCode } from '../errors.js'
import { asOutage } from '../observability/outage.js'
import { createMutex } from '../runtime/mutex.js'
import { type LimitStore, memoryStore } from './stores.js'

export interface Limit {
  name: string
  max: number
  windowSeconds: number
  /** Completes "Too many …". */
  of: string
  /** Default: `rate_limit_exceeded`. */
  code?: ErrorCode
}

/** Gives back what was taken, for an attempt that turns out not to count. */
export type Refund = () => Promise<void>

export interface RateLimits {
  /** Counts one use of each limit in order, or throws at the first that is full. */
  take(...claims: [limit: Limit, subject: string][]): Promise<Refund>
  /** The same in one trip to the store. A later limit is held for a moment also when an earlier is full. */
  takeAtOnce(...claims: [limit: Limit, subject: string][]): Promise<Refund>
  /** Remembers a fact about a subject for a while, on every node. One that is remembered is not extended. */
  mark(name: string, subject: string, seconds: number): Promise<void>
  isMarked(name: string, subject: string): Promise<boolean>
  /** Empties one limit for one subject. */
  forget(limit: Limit, subject: string): Promise<unknown>
  /** Empties the limits whose names begin with `prefix`, and returns the keys that were in use. */
  clear(prefix: string): Promise<string[]>
}

// Up to this many slots, a limit is exact. Above it, refunds can make it a little stricter.
const MAX_PROBES = 128
const REFUSAL_MEMORY_SECONDS = 1

/**
 * Sliding windows on slots that expire. A limit of N is N slots, and a use holds one slot
 * for a whole window, so no window can ever see more than N. A cursor points at the oldest slot.
 */
export function createRateLimits(keyring: Keyring, store: LimitStore): RateLimits {
  const { counters } = store
  // Spares the store a search through every slot for each request of a flood.
  const refusals = memoryStore()
  // Where every slot is tried anyway, the cursor is only a good first guess, and need not be shared.
  const ownCursors = new LRUCache<string, number>({ max: 10_000 })
  const withLock = createMutex()
  const failed = asOutage('The store of rate limits')

  // Subjects are addresses and IPs, which have no business lying in the store.
  const keyOf = (name: string, subject: string): string =>
    `${name}:${keyring.hmac('rate-limit', subject)}`

  async function takeSlot(limit: Limit, key: string): Promise<Refund | AnteroomError> {
    const knownFree = (await refusals.counters.get(key))?.consumedPoints ?? 0
    if (knownFree > Date.now()) return refusal(limit, knownFree - Date.now())

    const sharesCursor = limit.max > MAX_PROBES
    const cursor =
      (sharesCursor ? (await counters.get(key))?.consumedPoints : ownCursors.get(key)) ?? 0
    let waitMs = Infinity
    for (let probe = 0; probe < Math.min(limit.max, MAX_PROBES); probe++) {
      const index = (cursor + probe) % limit.max
      const slotKey = `${key}:${index}`
      const freeInMs = await store.claim(slotKey, limit.windowSeconds)
      if (freeInMs === 0) {
        if (sharesCursor) await counters.set(key, index + 1, limit.windowSeconds)
        else ownCursors.set(key, index + 1)
        return async () => {
          await Promise.all([store.release(slotKey).catch(failed), refusals.release(key)])
        }
      }
      waitMs = Math.min(waitMs, freeInMs)
    }
    await refusals.counters.set(key, Date.now() + waitMs, REFUSAL_MEMORY_SECONDS)
    return refusal(limit, waitMs)
  }

  async function takeOne([limit, subject]: [Limit, string], refunds: Refund[]): Promise<void> {
    const key = keyOf(limit.name, subject)
    const outcome = await withLock(key, () => takeSlot(limit, key)).catch(failed)
    if (outcome instanceof AnteroomError) throw outcome
    refunds.push(outcome)
  }

  const limits: RateLimits = {
    take: (...claims) =>
      allOrNone(async (refunds) => {
        for (const claim of claims) await takeOne(claim, refunds)
      }),

    takeAtOnce: (...claims) =>
      allOrNone(async (refunds) => {
        for (const outcome of await Promise.allSettled(claims.map((one) => takeOne(one, refunds))))
          if (outcome.status === 'rejected') throw outcome.reason
      }),

    async clear(prefix) {
      await refusals.clear(prefix)
      const cleared = await store.clear(prefix).catch(failed)
      return [...new Set(cleared.map((slotKey) => slotKey.split(':', 2).join(':')))]
    },

    forget: ({ name }, subject) => limits.clear(keyOf(name, subject)),

    async mark(name, subject, seconds) {
      const key = keyOf(name, subject)
      await withLock(key, () => store.claim(key, seconds)).catch(failed)
    },

    async isMarked(name, subject) {
      // The memory store hands out an expired record until its timer has fired.
      return ((await counters.get(keyOf(name, subject)).catch(failed))?.msBeforeNext ?? 0) > 0
    },
  }
  return limits
}

async function allOrNone(take: (refunds: Refund[]) => Promise<void>): Promise<Refund> {
  const refunds: Refund[] = []
  const refundAll = async (): Promise<void> => {
    await Promise.all(refunds.splice(0).map((refund) => refund()))
  }
  await take(refunds).catch(async (error: unknown) => {
    await refundAll()
    throw error
  })
  return refundAll
}

function refusal({ code = 'rate_limit_exceeded', of }: Limit, waitMs: number): AnteroomError {
  const retryAfter = Math.max(1, Math.ceil(waitMs / 1000))
  return new AnteroomError(code, `Too many ${of}. Try again in ${retryAfter} s.`, { retryAfter })
}
