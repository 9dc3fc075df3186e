import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { resolveConfig } from '../../src/core/config/resolve.js'
import { createKeyring } from '../../src/core/crypto/crypto.js'
import { openDatabase } from '../../src/core/database/open.js'
import { postgresStore } from '../../src/core/limits/postgres.js'
import { createRateLimits } from '../../src/core/limits/rate-limits.js'
import { memoryStore } from '../../src/core/limits/stores.js'
import { createLog } from '../../src/core/observability/log.js'
import { tally, times } from '../support/client.js'
import { freshStorage, POSTGRES_URL } from '../support/database.js'
import { freezeTime, passTime } from '../support/time.js'

async function openStore() {
  const database = await openDatabase(
    resolveConfig(await freshStorage()),
    createLog({ level: 'silent' }),
  )
  onTestFinished(database.close)
  return () =>
    createRateLimits(
      createKeyring('secret'),
      database.pool ? postgresStore(database.pool) : memoryStore(),
    )
}

const perMinute = (max) => ({ name: 'test', max, windowSeconds: 60, of: 'calls' })

test('agrees with a log of every use: admitted exactly when the last minute has room', async () => {
  const limits = (await openStore())()
  const step = fc.record({ wait: fc.constantFrom(0, 0, 1, 7, 30, 59, 60), refund: fc.boolean() })
  let run = 0
  freezeTime()

  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 4 }),
      fc.array(step, { minLength: 15 }),
      async (max, steps) => {
        const subject = String(run++)
        let uses = []
        for (const { wait, refund } of steps) {
          passTime(wait)
          uses = uses.filter((at) => at > Date.now() - 60_000)
          const attempt = limits.take([perMinute(max), subject])
          if (uses.length === max) {
            await expect(attempt).rejects.toMatchObject({
              retryAfter: (uses[0] + 60_000 - Date.now()) / 1000,
            })
          } else if (refund) await (await attempt)()
          else await attempt.then(() => uses.push(Date.now()))
        }
      },
    ),
    { numRuns: 40 },
  )
})

test('a large limit admits exactly that many', async () => {
  const limits = (await openStore())()
  expect(await tally(times(310, () => limits.take([perMinute(300), 'a'])))).toEqual({
    ok: 300,
    rate_limit_exceeded: 10,
  })
})

test.runIf(POSTGRES_URL)('nodes share one limit', async () => {
  const nodes = times(4, await openStore())
  expect(await tally(times(40, (n) => nodes[n % 4].take([perMinute(10), 'a'])))).toEqual({
    ok: 10,
    rate_limit_exceeded: 30,
  })
})
