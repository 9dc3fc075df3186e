import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { MINUTE_SECONDS, secondsFromNow, secondsSince } from '../core/runtime/clock.js'
import type { Usage } from './types.js'
import { dayOf } from './usage.js'

export interface Claim extends Usage {
  id: string
  /** It can wait, so it leaves the last quarter of each cap to visitors. */
  canWait?: boolean
}

type Held = Claim & { day: string }

export interface Settlement extends Held {
  usedIn: number
  usedOut: number
}

type Totals = Record<'dayUsed' | 'dayHeld' | 'monthUsed' | 'monthHeld', number>

export const LEASE_SECONDS = MINUTE_SECONDS
export const RENEW_SECONDS = 15
// Less than this would not hold an answer.
const MIN_OUTPUT_TOKENS = 200
const SHARE_OF_THOSE_WHO_WAIT = 0.75

// The sums are one statement, so that a settlement is seen either as held or as used, never as neither.
const lockAndSum = (day: string): string => `
  SELECT pg_advisory_xact_lock(hashtext('anteroom:budget'));
  SELECT coalesce(sum(used) FILTER (WHERE day = '${day}'), 0)::float8 AS "dayUsed",
         coalesce(sum(held) FILTER (WHERE day = '${day}'), 0)::float8 AS "dayHeld",
         coalesce(sum(used), 0)::float8 AS "monthUsed", coalesce(sum(held), 0)::float8 AS "monthHeld"
  FROM (SELECT day, "tokensIn" + "tokensOut" AS used, 0 AS held FROM daily_usage
        UNION ALL SELECT day, 0, "tokensIn" + "tokensOut" FROM reservations) AS spending
  WHERE day BETWEEN '${day.slice(0, 7)}-01' AND '${day.slice(0, 7)}-31'`

const HOLD = `INSERT INTO reservations SELECT * FROM jsonb_populate_recordset(NULL::reservations, $1::text::jsonb)`

// Of one that was given up for dead, and so charged in full, only the difference remains.
const SETTLE = `
  WITH given AS (
    SELECT * FROM jsonb_to_recordset($1::text::jsonb)
      AS g (id text, day text, "tokensIn" int, "tokensOut" int, "usedIn" int, "usedOut" int)
  ), freed AS (DELETE FROM reservations WHERE id IN (SELECT id FROM given) RETURNING id)
  INSERT INTO daily_usage AS u (day, "tokensIn", "tokensOut")
  SELECT day, sum("usedIn" - CASE WHEN freed.id IS NULL THEN "tokensIn" ELSE 0 END),
              sum("usedOut" - CASE WHEN freed.id IS NULL THEN "tokensOut" ELSE 0 END)
  FROM given LEFT JOIN freed USING (id) GROUP BY day ORDER BY day
  ON CONFLICT (day) DO UPDATE SET
    "tokensIn" = u."tokensIn" + excluded."tokensIn", "tokensOut" = u."tokensOut" + excluded."tokensOut"`

/** Grants the claims in order, as far as the caps allow. The nodes take turns. */
export function holdAll(
  { config: { chat }, transact }: Core,
  claims: Claim[],
): Promise<(Held | AnteroomError)[]> {
  const day = dayOf(new Date())
  return transact(async ({ query }, sums) => {
    const [totals] = sums as [Totals]
    let granted = 0

    const outcomes = claims.map(({ id, tokensIn, tokensOut: wantedOut, canWait = false }) => {
      const share = canWait ? SHARE_OF_THOSE_WHO_WAIT : 1
      const unused = {
        day: (chat.dailyTokens || Infinity) * share - totals.dayUsed,
        month: (chat.monthlyTokens || Infinity) * share - totals.monthUsed,
      }
      const left = Math.min(unused.day - totals.dayHeld, unused.month - totals.monthHeld) - granted
      // Waiting is better than an answer that is cut off.
      const least = tokensIn + (canWait ? wantedOut : Math.min(wantedOut, MIN_OUTPUT_TOKENS))
      if (left < least) {
        const period = unused.month < least ? 'month' : unused.day < least ? 'day' : 'moment'
        return exhausted(period, canWait)
      }
      const tokensOut = Math.min(wantedOut, left - tokensIn)
      granted += tokensIn + tokensOut
      return { id, day, tokensIn, tokensOut, expiresAt: secondsFromNow(LEASE_SECONDS) }
    })
    await query(
      HOLD,
      [JSON.stringify(outcomes.filter((one) => !(one instanceof AnteroomError)))],
      'budget-hold',
    )
    return outcomes
  }, lockAndSum(day))
}

export function settleAll({ query }: Core, settlements: Settlement[]): Promise<unknown[]> {
  return query(SETTLE, [JSON.stringify(settlements)], 'budget-settle')
}

function exhausted(period: 'moment' | 'day' | 'month', canWait: boolean): AnteroomError {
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
    canWait
      ? `Questionnaires leave the last quarter of the chat's budget to visitors, and the rest has no room for the ${period}.`
      : `The chat has used its budget for the ${period}.`,
    { retryAfter },
  )
}
