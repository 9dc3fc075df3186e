import type { Pool } from 'pg'
import { RateLimiterMemory, RateLimiterPostgres } from 'rate-limiter-flexible'
import type { Keyring } from './crypto.js'
import { AnteroomError, type ErrorCode } from './errors.js'
import { createTurns } from './turns.js'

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
  /** Remembers a fact about a subject for a while, on every node. */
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
 * Sliding windows on the library's fixed ones. A limit of N is N slots, and a use holds one slot
 * for a whole window, so no window can ever see more than N. A cursor points at the oldest slot.
 */
export function createRateLimits(keyring: Keyring, pool: Pool | undefined): RateLimits {
  const options = { points: 1, duration: 1, keyPrefix: '' }
  const store = pool
    ? new RateLimiterPostgres({
        ...options,
        storeClient: pool,
        storeType: 'pool',
        tableName: 'rate_limits',
        tableCreated: true,
        clearExpiredByTimeout: false,
      })
    : new RateLimiterMemory(options)
  // Spares the store a search through every slot for each request of a flood.
  const refusedUntil = new RateLimiterMemory(options)
  const inTurn = createTurns()

  // Subjects are addresses and IPs, which have no business lying in the store.
  const keyOf = (name: string, subject: string): string =>
    `${name}:${keyring.hmac('rate-limit', subject)}`

  async function takeSlot(limit: Limit, key: string): Promise<Refund> {
    const knownFree = (await refusedUntil.get(key))?.consumedPoints ?? 0
    if (knownFree > Date.now()) throw refusal(limit, knownFree - Date.now())

    const cursor = (await store.get(key))?.consumedPoints ?? 0
    let waitMs = Infinity
    for (let probe = 0; probe < Math.min(limit.max, MAX_PROBES); probe++) {
      const index = (cursor + probe) % limit.max
      const slotKey = `${key}:${index}`
      const slot = await store.penalty(slotKey, 1, { customDuration: limit.windowSeconds })
      if (slot.consumedPoints === 1) {
        await store.set(key, index + 1, limit.windowSeconds)
        return async () => {
          await Promise.all([store.delete(slotKey), refusedUntil.delete(key)])
        }
      }
      waitMs = Math.min(waitMs, slot.msBeforeNext)
    }
    await refusedUntil.set(key, Date.now() + waitMs, REFUSAL_MEMORY_SECONDS)
    throw refusal(limit, waitMs)
  }

  const limits: RateLimits = {
    async take(...claims) {
      const refunds: Refund[] = []
      const refundAll = async (): Promise<void> => {
        await Promise.all(refunds.splice(0).map((refund) => refund()))
      }
      try {
        for (const [limit, subject] of claims) {
          const key = keyOf(limit.name, subject)
          refunds.push(await inTurn(key, () => takeSlot(limit, key)))
        }
      } catch (error) {
        await refundAll()
        throw error
      }
      return refundAll
    },

    async clear(prefix) {
      await clearMemory(refusedUntil, prefix)
      const cleared = pool
        ? await clearTable(pool, prefix)
        : await clearMemory(store as RateLimiterMemory, prefix)
      return [...new Set(cleared.map((slotKey) => slotKey.split(':', 2).join(':')))]
    },

    forget: ({ name }, subject) => limits.clear(keyOf(name, subject)),

    async mark(name, subject, seconds) {
      await store.set(keyOf(name, subject), 1, seconds)
    },

    async isMarked(name, subject) {
      // The memory store hands out an expired record until its timer has fired.
      return ((await store.get(keyOf(name, subject)))?.msBeforeNext ?? 0) > 0
    },
  }
  return limits
}

async function clearMemory(store: RateLimiterMemory, prefix: string): Promise<string[]> {
  const keys = store
    .dump()
    .storage.map(({ key }) => String(key))
    .filter((key) => key.startsWith(prefix))
  await Promise.all(keys.map((key) => store.delete(key)))
  return keys
}

async function clearTable(pool: Pool, prefix: string): Promise<string[]> {
  const sql = 'DELETE FROM rate_limits WHERE starts_with(key, $1) AND expire > $2 RETURNING key'
  const { rows } = await pool.query<{ key: string }>(sql, [prefix, Date.now()])
  return rows.map(({ key }) => key)
}

function refusal({ code = 'rate_limit_exceeded', of }: Limit, waitMs: number): AnteroomError {
  const retryAfter = Math.max(1, Math.ceil(waitMs / 1000))
  return new AnteroomError(code, `Too many ${of}. Try again in ${retryAfter} s.`, { retryAfter })
}
