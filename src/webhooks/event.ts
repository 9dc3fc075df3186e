import type { Db } from '../core/database/open.js'
import type { DeliveryRow } from './webhook.js'

interface Person {
  id: string
  /** Null once the account is deleted. */
  email: string | null
}

/** The body of a delivery in JSON. */
export interface WebhookEvent {
  type: string
  timestamp: string
  data: {
    user: Person | null
    actor: Person | null
    /** That of the access request which the event concerns. */
    company: string | null
    details: Record<string, unknown>
  }
}

// The audit log holds no whole credential, but it does hold ids that are a part of one.
const NEAR_A_SECRET = /token|selector|secret|password|code|key|session/i

/** Addresses are looked up for each attempt, so that the delivery log need not hold any. */
export async function eventOf(db: Db, delivery: DeliveryRow): Promise<WebhookEvent> {
  async function person(id: string | null): Promise<Person | null> {
    if (!id) return null
    const user = await db.user.findUnique({ where: { id }, select: { email: true } })
    return { id, email: user?.email ?? null }
  }

  const details = Object.fromEntries(
    Object.entries(delivery.details as object).filter(([name]) => !NEAR_A_SECRET.test(name)),
  ) as Record<string, unknown>
  const { requestId: id } = details
  const request =
    typeof id === 'string'
      ? await db.accessRequest.findUnique({ where: { id }, select: { company: true } })
      : null
  return {
    type: delivery.action,
    timestamp: delivery.createdAt.toISOString(),
    data: {
      user: await person(delivery.userId),
      actor: await person(delivery.actorId),
      company: request?.company ?? null,
      details,
    },
  }
}
