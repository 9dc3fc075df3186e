import type { Pool } from 'pg'
import {
  type RateLimiterAbstract,
  RateLimiterMemory,
  RateLimiterPostgres,
} from 'rate-limiter-flexible'

/** Counters that expire. */
export interface LimitStore {
  counters: Pick<RateLimiterAbstract, 'get' | 'set' | 'penalty' | 'delete'>
  /** Removes the keys that begin with a prefix, and returns them. */
  clear(prefix: string): Promise<string[]>
}

export const COUNTER_OPTIONS = { points: 1, duration: 1, keyPrefix: '' }

export function memoryStore(): LimitStore {
  const counters = new RateLimiterMemory(COUNTER_OPTIONS)
  return {
    counters,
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

export function postgresStore(pool: Pool): LimitStore {
  return {
    counters: new RateLimiterPostgres({
      ...COUNTER_OPTIONS,
      storeClient: pool,
      storeType: 'pool',
      tableName: 'rate_limits',
      tableCreated: true,
      clearExpiredByTimeout: false,
    }),
    async clear(prefix) {
      const sql = 'DELETE FROM rate_limits WHERE starts_with(key, $1) AND expire > $2 RETURNING key'
      const { rows } = await pool.query<{ key: string }>(sql, [prefix, Date.now()])
      return rows.map(({ key }) => key)
    },
  }
}
