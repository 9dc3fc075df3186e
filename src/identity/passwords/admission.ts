import { setTimeout as sleep } from 'node:timers/promises'
import type { Core } from '../../core/core.js'
import { AnteroomError } from '../../core/errors.js'

/** Runs a request that will hash a password, or refuses it if too many are waiting already. */
export type Admit = <T>(network: string, work: () => Promise<T>) => Promise<T>

// So that one network cannot take every place.
const SHARE_OF_A_NETWORK = 0.75
// A client that retries at once would otherwise keep the server busy with refusing it.
const REFUSAL_DELAY_MS = 500

/** Decides before the database is asked anything, so that the excess costs next to nothing. */
export function createAdmission({ config, metrics }: Core): Admit {
  const { maxWaiting } = config.passwords
  const byNetwork = new Map<string, number>()
  let waiting = 0
  metrics?.gauge(
    'password_requests',
    'Requests that are hashing a password, or waiting to.',
    () => waiting,
  )

  function count(network: string, step: number): void {
    const now = (byNetwork.get(network) ?? 0) + step
    if (now > 0) byNetwork.set(network, now)
    else byNetwork.delete(network)
    waiting += step
  }

  return async (network, work) => {
    if (waiting >= maxWaiting || (byNetwork.get(network) ?? 0) >= maxWaiting * SHARE_OF_A_NETWORK) {
      // Spread out, or the refused would all come back in the same moment.
      await sleep(REFUSAL_DELAY_MS * (0.5 + Math.random()))
      const message = 'Too many passwords are being checked. Try again in 1 s.'
      throw new AnteroomError('rate_limit_exceeded', message, { retryAfter: 1 })
    }
    count(network, 1)
    try {
      return await work()
    } finally {
      count(network, -1)
    }
  }
}
