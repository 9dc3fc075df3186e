import DataLoader from 'dataloader'
import type { Pool } from 'pg'
import { RateLimiterPostgres } from 'rate-limiter-flexible'
import { SAME_TICK } from '../database/batches.js'
import { COUNTER_OPTIONS, type LimitStore } from './stores.js'

// A crash of PostgreSQL may forget the last moment's counts, which is not worth a wait for the disk.
const UNHURRIED = `(SELECT set_config('synchronous_commit', 'off', true)) IS NOT NULL`
// Rows are locked in the order of their keys, so that two batches never wait for each other.
const CLAIM = `
  INSERT INTO rate_limits AS r SELECT key, 1, expire FROM unnest($1::text[], $2::bigint[]) AS wanted (key, expire)
  WHERE ${UNHURRIED} ORDER BY key
  ON CONFLICT (key) DO UPDATE SET
    points = CASE WHEN r.expire <= $3 THEN 1 ELSE 2 END,
    expire = CASE WHEN r.expire <= $3 THEN excluded.expire ELSE r.expire END
  RETURNING key, points, expire::float8`
const RELEASE = `DELETE FROM rate_limits WHERE ${UNHURRIED} AND key IN
  (SELECT key FROM rate_limits WHERE key = ANY($1::varchar[]) ORDER BY key FOR UPDATE)`
const CLEAR = `DELETE FROM rate_limits WHERE key IN
  (SELECT key FROM rate_limits WHERE starts_with(key, $1) AND expire > $2 ORDER BY key FOR UPDATE)
  RETURNING key`

/** Slots that are claimed or released together share a statement, where the library sends one for each. */
export function postgresStore(pool: Pool): LimitStore {
  const claims = new DataLoader<[key: string, seconds: number], number>(async (wanted) => {
    const now = Date.now()
    const values = [
      wanted.map(([key]) => key),
      wanted.map(([, seconds]) => now + seconds * 1000),
      now,
    ]
    const { rows } = await pool.query<{ key: string; points: number; expire: number }>({
      name: 'claim-slots',
      text: CLAIM,
      values,
    })
    const waits = new Map(
      rows.map(({ key, points, expire }) => [key, points === 1 ? 0 : expire - now]),
    )
    return wanted.map(([key]) => waits.get(key) ?? Infinity)
  }, SAME_TICK)

  const releases = new DataLoader<string, string>(async (keys) => {
    await pool.query({ name: 'release-slots', text: RELEASE, values: [keys] })
    return keys
  }, SAME_TICK)

  return {
    counters: new RateLimiterPostgres({
      ...COUNTER_OPTIONS,
      storeClient: pool,
      storeType: 'pool',
      tableName: 'rate_limits',
      tableCreated: true,
      clearExpiredByTimeout: false,
    }),
    claim: (key, seconds) => claims.load([key, seconds]),
    release: (key) => releases.load(key),
    async clear(prefix) {
      const { rows } = await pool.query<{ key: string }>(CLEAR, [prefix, Date.now()])
      return rows.map(({ key }) => key)
    },
  }
}
