import { setImmediate as yieldToEventLoop } from 'node:timers/promises'
import type { Core } from '../../core/core.js'
import { hasCode } from '../../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../../core/runtime/clock.js'
import type { Accounts } from './accounts.js'

// When each account was used, by what is still on record. One that has been verified counts as in
// use for good. What others did to an account, such as guessing its password, is no use of it.
const USES = `
  SELECT "userId" AS id, "refreshedAt" AS at FROM sessions
  UNION ALL SELECT "userId", "lastUsedAt" FROM api_keys
  UNION ALL SELECT "userId", "createdAt" FROM audit_events WHERE action IN ('login', 'logout')
  UNION ALL SELECT "userId", 'infinity' FROM audit_events
    WHERE action = 'email_verified'
      OR (action = 'user_updated' AND details -> 'fields' @> '"emailVerified"')`

// Those records expire, so the latest use is noted. That is done with the option off too, or turning
// it on would remove accounts that were in use a short while ago. The sign-up itself needs no note.
const NOTE_USES = `INSERT INTO facts (key, value)
  SELECT 'last_used:' || id, to_json(max(at)) #>> '{}' FROM users JOIN (${USES}) uses USING (id)
  WHERE NOT "emailVerified" AND at > "createdAt" + interval '1 minute'
  GROUP BY id
  ON CONFLICT (key) DO UPDATE SET value = excluded.value
    WHERE facts.value::timestamp < excluded.value::timestamp`

const DROP_NOTES = `DELETE FROM facts WHERE starts_with(key, 'last_used:') AND NOT EXISTS
  (SELECT 1 FROM users WHERE id = substr(key, length('last_used:') + 1) AND NOT "emailVerified")`

// A role, a ban, a second factor or an access request is somebody's decision, and keeps the account.
const ABANDONED = `SELECT id FROM users u
  WHERE NOT "emailVerified" AND NOT banned AND NOT "mfaEnabled"
    AND coalesce(cardinality(roles), 0) = 0 AND "createdAt" < $1::text::timestamp
    AND coalesce((SELECT value FROM facts WHERE key = 'last_used:' || u.id), '-infinity')::timestamp
      < $1::text::timestamp
    AND NOT EXISTS
      (SELECT 1 FROM sessions WHERE "userId" = u.id AND "refreshedAt" >= $1::text::timestamp)
    AND NOT EXISTS (SELECT 1 FROM access_requests WHERE "userId" = u.id)`

const FEW = 100

/** The daily part of `removeUnverifiedAfterDays`. Says how many accounts it removed. */
export async function removeUnverifiedAccounts(
  { config, query, closing }: Core,
  accounts: Accounts,
): Promise<number> {
  await query(NOTE_USES)
  let removed = 0
  if (config.removeUnverifiedAfterDays) {
    const since = secondsFromNow(-config.removeUnverifiedAfterDays * DAY_SECONDS).toISOString()
    for (const { id } of await query<{ id: string }>(ABANDONED, [since])) {
      await yieldToEventLoop()
      // A long list must not hold up shutdown. The next day takes the rest.
      if (closing.aborted && removed >= FEW) break
      // Its owner may have come back since the list was made.
      if ((await query(`${ABANDONED} AND id = $2`, [since, id])).length === 0) continue
      try {
        await accounts.delete({ userId: id })
        removed++
      } catch (error) {
        if (!hasCode(error, 'user_not_found')) throw error
      }
    }
  }
  await query(DROP_NOTES)
  return removed
}
