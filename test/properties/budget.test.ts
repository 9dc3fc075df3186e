import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { openBudget } from '../../src/chat/budget.js'
import { reportUsage } from '../../src/chat/usage.js'
import { resolveConfig } from '../../src/core/config/resolve.js'
import { openDatabase } from '../../src/core/database/open.js'
import { createLog } from '../../src/core/observability/log.js'
import { freshStorage } from '../support/database.js'
import { passTime } from '../support/time.js'

const [DAILY, MONTHLY] = [5000, 9000]
const today = () => new Date().toISOString().slice(0, 10)
const wanted = fc.record({
  tokensIn: fc.integer({ min: 1, max: 1500 }),
  tokensOut: fc.integer({ min: 64, max: 1500 }),
})
const step = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({ reserve: fc.array(wanted, { minLength: 1, maxLength: 4 }) }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      settle: fc.array(fc.constantFrom(0, 0.3, 1), { minLength: 1, maxLength: 3 }),
    }),
  },
  { weight: 1, arbitrary: fc.constant({ midnight: true }) },
  { weight: 1, arbitrary: fc.constant({ sweep: true }) },
)

test('the budget agrees with a ledger on paper, and so never passes a cap', async () => {
  const config = resolveConfig({
    ...(await freshStorage()),
    chat: { dailyTokens: DAILY, monthlyTokens: MONTHLY },
  })
  const database = await openDatabase(config, createLog({ level: 'silent' }))
  onTestFinished(database.close)
  const core = { config, ...database, background: { every() {} } }

  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 25 }), async (script) => {
      await core.query('TRUNCATE daily_usage, reservations')
      passTime((Date.UTC(2030, 0, 29, 12) - Date.now()) / 1000)
      const budget = await openBudget(core)
      const [entries, open] = [[], []]
      const spent = (period) =>
        entries
          .filter(({ day }) => day.startsWith(period))
          .reduce((sum, { tokens }) => sum + tokens, 0)

      async function settleOne(share) {
        const entry = open.shift()
        if (!entry) return
        const used = {
          tokensIn: Math.floor(entry.tokensIn * share),
          tokensOut: Math.floor(entry.reservation.tokensOut * share),
        }
        entry.tokens = used.tokensIn + used.tokensOut
        await entry.reservation.settle(used)
      }

      for (const { reserve = [], settle = [], midnight, sweep } of script) {
        const outcomes = await Promise.allSettled(reserve.map((one) => budget.reserve(one)))
        for (const [at, { tokensIn, tokensOut }] of reserve.entries()) {
          const room =
            Math.min(DAILY - spent(today()), MONTHLY - spent(today().slice(0, 7))) - tokensIn
          const { value: reservation, reason } = outcomes[at]
          expect(reservation?.tokensOut ?? reason.code).toBe(
            room < Math.min(tokensOut, 200) ? 'ai_budget_exhausted' : Math.min(tokensOut, room),
          )
          if (reservation)
            open.push(
              entries[
                entries.push({
                  day: today(),
                  tokensIn,
                  reservation,
                  tokens: tokensIn + reservation.tokensOut,
                }) - 1
              ],
            )
        }
        await Promise.all(settle.map(settleOne))
        if (midnight) passTime(24 * 3600)
        // A node that starts charges what has outlived its lease, and a late settlement corrects that.
        if (sweep) await openBudget(core)
      }

      await Promise.all([...open].map(() => settleOne(0.5)))
      const { days, reservedTokens } = await reportUsage(core, 40)
      expect([reservedTokens, ...days.map((one) => one.tokensIn + one.tokensOut)]).toEqual([
        0,
        ...days.map(({ day }) => spent(day)),
      ])
    }),
    { numRuns: 40 },
  )
})
