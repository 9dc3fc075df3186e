import type { Config } from './config/options.js'
import type { Keyring } from './crypto/crypto.js'
import type { Query, Transact } from './database/connection.js'
import type { Db } from './database/open.js'
import type { Hooks } from './hooks/runner.js'
import type { RateLimits } from './limits/rate-limits.js'
import type { AuditWriter } from './observability/audit-writer.js'
import type { Log } from './observability/log.js'
import type { Metrics } from './observability/metrics.js'
import type { Background } from './runtime/background.js'
import type { LiveSettings } from './settings/settings.js'

/** What every service is built from. */
export interface Core {
  config: Config
  settings: LiveSettings
  log: Log
  db: Db
  /** Plain SQL, for the few statements that are run too often for Prisma. */
  query: Query
  transact: Transact
  metrics: Metrics | null
  keyring: Keyring
  hooks: Hooks
  /** Events get there through `hooks.emit`. */
  auditLog: Pick<AuditWriter, 'check' | 'queueWebhooks'>
  limits: RateLimits
  background: Background
  /** Aborted when shutdown begins. */
  closing: AbortSignal
}
