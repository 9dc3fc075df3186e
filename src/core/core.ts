import type { Background } from './background.js'
import type { Config } from './config/options.js'
import type { Keyring } from './crypto.js'
import type { Query, Transact } from './database/connection.js'
import type { Db } from './database/open.js'
import type { Hooks } from './hooks/runner.js'
import type { Log } from './log.js'
import type { Metrics } from './metrics.js'
import type { RateLimits } from './limits/rate-limits.js'

/** What every service is built from. */
export interface Core {
  config: Config
  log: Log
  db: Db
  /** Plain SQL, for the few statements that are run too often for Prisma. */
  query: Query
  transact: Transact
  metrics: Metrics | null
  keyring: Keyring
  hooks: Hooks
  limits: RateLimits
  background: Background
  /** Aborted when shutdown begins. */
  closing: AbortSignal
}
