import type { Core } from '../core/core.js'
import { DAY_SECONDS, HOUR_SECONDS, MINUTE_SECONDS, secondsFromNow } from '../core/runtime/clock.js'
import { coalesce } from '../core/runtime/coalesce.js'
import type { Send } from './sender.js'
import { LOG_DAYS } from './webhook.js'

const POLL_SECONDS = 1
const TOO_MANY_REQUESTS = 429
const ACTIVE = `SELECT id, EXISTS(
    SELECT 1 FROM webhook_deliveries WHERE "webhookId" = w.id AND "nextAttemptAt" <= $1::text::timestamp
  ) AS "isDue" FROM webhooks w WHERE state = 'active'`

/**
 * Sends the deliveries that the audit writer stores with its rows. Each endpoint has a lane of its
 * own, so that a slow one holds up no other. Call the result when an endpoint becomes active.
 */
export function startQueue(core: Core, send: Send): () => void {
  const { db, query, config, background, closing } = core
  const lanes = new Set<string>()
  const restsUntil = new Map<string, Date>()
  let isIdle = false

  async function drain(webhookId: string): Promise<void> {
    while (!closing.aborted) {
      // Read for each delivery, so that a pause or a new secret holds at once.
      const webhook = await db.webhook.findUnique({ where: { id: webhookId, state: 'active' } })
      const delivery = await db.webhookDelivery.findFirst({
        where: { webhookId, nextAttemptAt: { lte: new Date() } },
        orderBy: [{ nextAttemptAt: 'asc' }, { id: 'asc' }],
      })
      if (!webhook || !delivery) return
      const outcome = await send(webhook, delivery)
      if (outcome?.httpStatus === TOO_MANY_REQUESTS) {
        const seconds = Math.min(outcome.retryAfterSeconds ?? 1, MINUTE_SECONDS)
        restsUntil.set(webhookId, secondsFromNow(seconds))
        return
      }
    }
  }

  const wake = coalesce(background, 'Sending webhooks', async () => {
    const now = new Date()
    const active = await query<{ id: string; isDue: boolean }>(ACTIVE, [now.toISOString()])
    // Only PostgreSQL can get an endpoint from another node.
    isIdle = active.length === 0 && !config.databaseUrl
    for (const { id, isDue } of active) {
      if (!isDue || lanes.has(id) || (restsUntil.get(id) ?? now) > now) continue
      lanes.add(id)
      restsUntil.delete(id)
      background.run('Sending webhooks', () => drain(id).finally(() => lanes.delete(id)))
    }
  })
  background.every(POLL_SECONDS, 'Sending webhooks', () => {
    if (!isIdle) wake()
    return Promise.resolve()
  })

  const trim = async (): Promise<unknown> =>
    db.webhookDelivery.deleteMany({
      where: { createdAt: { lt: secondsFromNow(-LOG_DAYS * DAY_SECONDS) } },
    })
  background.run('Trimming the delivery log', trim)
  background.every(HOUR_SECONDS, 'Trimming the delivery log', trim)
  return wake
}
