import type { Core } from '../core.js'
import { DAY_SECONDS, HOUR_SECONDS, secondsFromNow } from '../runtime/clock.js'

/** Removes what has expired, once in each UTC day, on whichever node gets there first. */
export function scheduleCleanup(core: Core): void {
  core.background.run('Clean-up', () => cleanUpIfDue(core))
  core.background.every(HOUR_SECONDS, 'Clean-up', () => cleanUpIfDue(core))
}

async function cleanUpIfDue({ config, db, hooks }: Core): Promise<void> {
  const now = new Date()
  const today = now.toISOString().slice(0, 10)
  const claimed = await db.$executeRaw`
    INSERT INTO facts (key, value) VALUES ('last_cleanup', ${today})
    ON CONFLICT (key) DO UPDATE SET value = excluded.value WHERE facts.value < excluded.value`
  if (claimed === 0) return

  const expired = { where: { expiresAt: { lte: now } } }
  const auditedSince = secondsFromNow(-config.audit.retentionDays * DAY_SECONDS)
  const results = [
    await db.session.deleteMany(expired),
    await db.oneTimeToken.deleteMany(expired),
    await db.apiKey.deleteMany(expired),
    await db.questionnaire.deleteMany(expired),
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
  await hooks.emit('daily_cleanup', { removed: results.reduce((sum, { count }) => sum + count, 0) })
}
