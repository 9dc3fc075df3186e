import { randomUUID } from 'node:crypto'
import { MINUTE_SECONDS, secondsFromNow, secondsSince } from '../core/clock.js'
import type { Core } from '../core/core.js'
import { lockUntilCommit } from '../core/database/open.js'
import { AnteroomError } from '../core/errors.js'
import type { Usage } from './types.js'
import { addToDay, dayOf, reportUsage } from './usage.js'

/** Tokens held for one model call. */
export interface Reservation {
  /** The most that the call may write. */
  tokensOut: number
  /** Charges what was really used to the day that reserved it, and frees the rest. */
  settle(used: Usage): Promise<void>
}

export interface Budget {
  /** Holds the input in full, and as much of the output as is left. Throws `ai_budget_exhausted`. */
  reserve(wanted: Usage): Promise<Reservation>
}

interface Totals {
  dayUsed: number
  dayHeld: number
  monthUsed: number
  monthHeld: number
}

// Less than this would not hold an answer.
const MIN_OUTPUT_TOKENS = 200
const LEASE_SECONDS = MINUTE_SECONDS
const RENEW_SECONDS = 15

export async function openBudget(core: Core): Promise<Budget> {
  const { config, db, background, metrics } = core
  const caps = {
    day: config.chat.dailyTokens || Infinity,
    month: config.chat.monthlyTokens || Infinity,
  }
  const held = new Set<string>()
  metrics?.gauge('tokens_today', 'Model tokens used in this UTC day, on all nodes.', async () => {
    const [today] = (await reportUsage(core, 1)).days
    return today ? today.tokensIn + today.tokensOut : 0
  })
  metrics?.gauge(
    'tokens_this_month',
    'The same, in this month.',
    async () => (await reportUsage(core, 1)).monthTokens,
  )

  /** What a dead node really used cannot be known, so it is charged all that it held. */
  async function chargeAbandoned(expiredBy: Date): Promise<void> {
    await db.$executeRaw`
      WITH abandoned AS (DELETE FROM reservations WHERE "expiresAt" <= ${expiredBy} RETURNING *)
      INSERT INTO daily_usage AS u (day, "tokensIn", "tokensOut")
      SELECT day, sum("tokensIn"), sum("tokensOut") FROM abandoned GROUP BY day
      ON CONFLICT (day) DO UPDATE SET
        "tokensIn" = u."tokensIn" + excluded."tokensIn", "tokensOut" = u."tokensOut" + excluded."tokensOut"`
  }

  // The embedded database has no other node, so whatever it holds was left by a crash.
  await chargeAbandoned(secondsFromNow(config.databaseUrl ? 0 : LEASE_SECONDS))
  background.every(RENEW_SECONDS, 'Renewing reservations', async () => {
    if (held.size > 0) {
      await db.reservation.updateMany({
        where: { id: { in: [...held] } },
        data: { expiresAt: secondsFromNow(LEASE_SECONDS) },
      })
    }
    await chargeAbandoned(new Date())
  })

  async function settle(id: string, day: string, reserved: Usage, used: Usage): Promise<void> {
    held.delete(id)
    await db.$transaction(async (tx) => {
      const { count } = await tx.reservation.deleteMany({ where: { id } })
      // If it was given up for dead and charged in full, only the difference remains.
      const charged = count === 0 ? reserved : { tokensIn: 0, tokensOut: 0 }
      await addToDay(tx, day, {
        tokensIn: used.tokensIn - charged.tokensIn,
        tokensOut: used.tokensOut - charged.tokensOut,
      })
    })
  }

  return {
    async reserve({ tokensIn, tokensOut: wantedOut }) {
      const [id, day] = [randomUUID(), dayOf(new Date())]
      const least = tokensIn + Math.min(wantedOut, MIN_OUTPUT_TOKENS)

      const tokensOut = await db.$transaction(async (tx) => {
        await lockUntilCommit(tx, 'budget')
        // One statement, so that a settlement is seen either as held or as used, never as neither.
        const [totals] = await tx.$queryRaw<[Totals]>`
          SELECT coalesce(sum(used) FILTER (WHERE day = ${day}), 0)::float8 AS "dayUsed",
                 coalesce(sum(held) FILTER (WHERE day = ${day}), 0)::float8 AS "dayHeld",
                 coalesce(sum(used), 0)::float8 AS "monthUsed", coalesce(sum(held), 0)::float8 AS "monthHeld"
          FROM (SELECT day, "tokensIn" + "tokensOut" AS used, 0 AS held FROM daily_usage
                UNION ALL SELECT day, 0, "tokensIn" + "tokensOut" FROM reservations) AS spending
          WHERE day BETWEEN ${`${day.slice(0, 7)}-01`} AND ${`${day.slice(0, 7)}-31`}`
        const unused = { day: caps.day - totals.dayUsed, month: caps.month - totals.monthUsed }
        const left = Math.min(unused.day - totals.dayHeld, unused.month - totals.monthHeld)
        if (left < least)
          throw exhausted(unused.month < least ? 'month' : unused.day < least ? 'day' : 'moment')

        const granted = Math.min(wantedOut, left - tokensIn)
        await tx.reservation.createMany({
          data: { id, day, tokensIn, tokensOut: granted, expiresAt: secondsFromNow(LEASE_SECONDS) },
        })
        return granted
      })
      held.add(id)
      return { tokensOut, settle: (used) => settle(id, day, { tokensIn, tokensOut }, used) }
    },
  }
}

function exhausted(period: 'moment' | 'day' | 'month'): AnteroomError {
  const now = new Date()
  const [year, month, date] = [now.getUTCFullYear(), now.getUTCMonth(), now.getUTCDate()]
  const renewal = {
    moment: secondsFromNow(RENEW_SECONDS),
    day: new Date(Date.UTC(year, month, date + 1)),
    month: new Date(Date.UTC(year, month + 1)),
  }
  const retryAfter = Math.ceil(-secondsSince(renewal[period]))
  return new AnteroomError(
    'ai_budget_exhausted',
    `The chat has used its budget for the ${period}.`,
    { retryAfter },
  )
}
