import { randomUUID } from 'node:crypto'
import type { Core } from '../core/core.js'
import { inBatches } from '../core/database/batches.js'
import { AnteroomError } from '../core/errors.js'
import { secondsFromNow } from '../core/runtime/clock.js'
import {
  type Claim,
  holdAll,
  LEASE_SECONDS,
  RENEW_SECONDS,
  settleAll,
  type Settlement,
} from './ledger.js'
import type { Usage } from './types.js'
import { reportUsage } from './usage.js'

/** Tokens held for one model call. */
export interface Reservation {
  /** The most that the call may write. */
  tokensOut: number
  /** Charges what was really used to the day that reserved it, and frees the rest. */
  settle(used: Usage): Promise<void>
}

export interface Wanted extends Usage, Pick<Claim, 'canWait'> {
  /** What the input will probably come to. `tokensIn` is the most that it can. */
  likelyIn?: number
}

export interface Budget {
  /** Holds the input in full, and as much of the output as is left. Throws `ai_budget_exhausted`. */
  reserve(wanted: Wanted): Promise<Reservation>
}

/** The same budget without the last quarter of the day's and the month's cap. */
export function withoutLastQuarter(budget: Budget): Budget {
  return { reserve: (wanted) => budget.reserve({ ...wanted, canWait: true }) }
}

export async function openBudget(core: Core): Promise<Budget> {
  const { config, db, background, metrics } = core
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

  // All questions meet at one lock and one row, so those that wait go together.
  const hold = inBatches((wanted: Claim[]) => holdAll(core, wanted))
  const settle = inBatches((settlements: Settlement[]) => settleAll(core, settlements))

  return {
    async reserve({ tokensIn, tokensOut, canWait }) {
      const claim = await hold({ id: randomUUID(), tokensIn, tokensOut, canWait })
      if (claim instanceof AnteroomError) throw claim
      held.add(claim.id)
      return {
        tokensOut: claim.tokensOut,
        async settle(used) {
          held.delete(claim.id)
          await settle({ ...claim, usedIn: used.tokensIn, usedOut: used.tokensOut })
        },
      }
    },
  }
}
