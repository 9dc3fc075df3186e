import { setImmediate as yieldToEventLoop } from 'node:timers/promises'
import type { Core } from '../core.js'
import { DAY_SECONDS, HOUR_SECONDS, secondsFromNow } from '../runtime/clock.js'

/** What other parts have to remove. */
interface Chores {
  /** For what a node keeps in its own folder. */
  onEachNode: () => Promise<void>
  /** Runs before anything expired is gone, and says how much it removed. */
  onOneNode: () => Promise<number>
}

/** Removes what has expired, once in each UTC day, on whichever node gets there first. */
export function scheduleCleanup(core: Core, chores: Chores): void {
  core.background.run('Clean-up', () => cleanUpIfDue(core, chores))
  core.background.every(HOUR_SECONDS, 'Clean-up', () => cleanUpIfDue(core, chores))
}

async function cleanUpIfDue(core: Core, chores: Chores): Promise<void> {
  const { config, db, hooks, log } = core
  function carryOn(error: unknown): number {
    log.error({ err: error }, 'A part of the clean-up failed')
    return 0
  }

  await chores.onEachNode().catch(carryOn)
  const now = new Date()
  const today = now.toISOString().slice(0, 10)
  const claimed = await db.$executeRaw`
    INSERT INTO facts (key, value) VALUES ('last_cleanup', ${today})
    ON CONFLICT (key) DO UPDATE SET value = excluded.value WHERE facts.value < excluded.value`
  if (claimed === 0) return

  const expired = { where: { expiresAt: { lte: now } } }
  const auditedSince = secondsFromNow(-config.audit.retentionDays * DAY_SECONDS)
  const results = [
    { count: await chores.onOneNode().catch(carryOn) },
    await db.session.deleteMany(expired),
    await db.oneTimeToken.deleteMany(expired),
    await db.accessInvitation.deleteMany(expired),
    await db.apiKey.deleteMany(expired),
    await db.questionnaire.deleteMany(expired),
    await db.updateSubscriber.deleteMany({ where: { confirmedAt: null, confirmBy: { lte: now } } }),
    await db.signingKey.deleteMany({ where: { retiresAt: { lte: now } } }),
    await db.auditEvent.deleteMany({ where: { createdAt: { lt: auditedSince } } }),
    await db.question.deleteMany({
      where: { createdAt: { lt: secondsFromNow(-config.chat.logRetentionDays * DAY_SECONDS) } },
    }),
    {
      // Past the rows that a request is taking, which it could otherwise deadlock with.
      count: await db.$executeRaw`DELETE FROM rate_limits WHERE key IN
        (SELECT key FROM rate_limits WHERE expire <= ${now.getTime()} FOR UPDATE SKIP LOCKED)`,
    },
  ]
  if (!config.databaseUrl) await reclaimSpace(core)
  await hooks.emit('daily_cleanup', { removed: results.reduce((sum, { count }) => sum + count, 0) })
}

/** The embedded database has no background processes, which do this on a PostgreSQL server. */
async function reclaimSpace({ query }: Core): Promise<void> {
  const tables = await query<{ name: string }>(
    `SELECT quote_ident(tablename) AS name FROM pg_tables WHERE schemaname = current_schema()`,
  )
  // A table at a time, with requests in between.
  for (const { name } of tables) {
    await query(`VACUUM ${name}`)
    await yieldToEventLoop()
  }
  // Lets the write-ahead log's files be used again.
  await query('CHECKPOINT')
}
