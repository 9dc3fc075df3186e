import type { Background } from './background.js'
import type { Config } from './config/options.js'
import type { Keyring } from './crypto.js'
import type { Db } from './database/open.js'
import type { Hooks } from './hooks/runner.js'
import type { Log } from './log.js'
import type { RateLimits } from './rate-limits.js'

/** What every service is built from. */
export interface Core {
  config: Config
  log: Log
  db: Db
  keyring: Keyring
  hooks: Hooks
  limits: RateLimits
  background: Background
  /** Aborted when shutdown begins. */
  closing: AbortSignal
}
