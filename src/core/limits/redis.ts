import { Redis } from 'ioredis'
import { RateLimiterRedis } from 'rate-limiter-flexible'
import { AnteroomError, messageOf } from '../errors.js'
import type { Log } from '../observability/log.js'
import { COUNTER_OPTIONS, type LimitStore, slotsOn } from './stores.js'

const TIMEOUT_MS = 2000
const MAX_RETRY_MS = 1000

/** The keys begin with `namespace`, so that several installations can share one server. */
export async function openRedisStore(
  url: string,
  namespace: string,
  log: Log,
): Promise<LimitStore & { close: () => Promise<void> }> {
  const redis = new Redis(url, {
    lazyConnect: true,
    // A request is refused while Redis is away, and is never kept waiting for it.
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    connectTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
    retryStrategy: (attempt) => Math.min(100 * attempt, MAX_RETRY_MS),
    // After a failover, the old primary takes no writes.
    reconnectOnError: ({ message }) => message.startsWith('READONLY'),
  })
  let failure: Error | undefined
  redis.on('ready', () => (failure = undefined))
  redis.on('error', (error) => {
    if (!failure) log.warn({ err: error }, 'Redis cannot be reached')
    failure = error
  })
  await redis.connect().catch((error: unknown) => {
    redis.disconnect()
    const message = `The Redis in REDIS_URL cannot be used: ${messageOf(failure ?? error)}`
    throw new AnteroomError('invalid_config', message)
  })

  return {
    ...slotsOn(
      new RateLimiterRedis({ ...COUNTER_OPTIONS, keyPrefix: namespace, storeClient: redis }),
    ),
    async clear(prefix) {
      const cleared: string[] = []
      const batches = redis.scanStream({ match: `${namespace}:${prefix}*`, count: 1000 })
      for await (const keys of batches as AsyncIterable<string[]>) {
        if (keys.length > 0) await redis.unlink(keys)
        cleared.push(...keys.map((key) => key.slice(namespace.length + 1)))
      }
      return cleared
    },
    close() {
      redis.disconnect()
      return Promise.resolve()
    },
  }
}
