import type { Keyring } from '../core/crypto/crypto.js'
import type {
  Webhook as WebhookRow,
  WebhookDelivery as DeliveryRow,
} from '../core/database/generated/client.js'

export type { DeliveryRow, WebhookRow }

export const MANAGE_WEBHOOKS = 'system:manage'
export const LOG_DAYS = 30
/** The type of the message that the test button sends. It is no audited action. */
export const TEST_ACTION = 'test'
export const DEFAULT_ACTIONS = ['access_requested', 'access_approved', 'role_granted']

export type WebhookFormat = 'json' | 'slack'
/** Events wait for a paused endpoint. One that is gone has answered 410, and none is kept for it. */
export type WebhookState = 'active' | 'paused' | 'gone'

export interface Webhook {
  id: string
  /** All that is ever shown of the address. */
  host: string
  format: WebhookFormat
  actions: string[]
  state: WebhookState
  createdAt: Date
}

export interface Delivery {
  id: string
  messageId: string
  action: string
  status: 'pending' | 'delivered' | 'failed'
  attempts: number
  httpStatus: number | null
  failure: string | null
  createdAt: Date
  lastAttemptAt: Date | null
  nextAttemptAt: Date | null
}

/** The secret part of an endpoint. Whoever has a Slack address can post to its channel. */
export interface Target {
  url: string
  secret: string
  /** The secret that was replaced, and until when it signs too, in milliseconds. */
  earlier?: { secret: string; until: number }
}

export function sealTarget(keyring: Keyring, target: Target): string {
  return keyring.seal('webhook', JSON.stringify(target))
}

export function unsealTarget(keyring: Keyring, { sealedTarget }: WebhookRow): Target {
  return JSON.parse(keyring.unseal('webhook', sealedTarget)) as Target
}

export function toWebhook({ id, host, format, actions, state, createdAt }: WebhookRow): Webhook {
  return {
    id,
    host,
    format: format as WebhookFormat,
    actions,
    state: state as WebhookState,
    createdAt,
  }
}

export function toDelivery(row: DeliveryRow): Delivery {
  const { messageId, action, attempts, httpStatus, failure } = row
  const { createdAt, lastAttemptAt, nextAttemptAt } = row
  return {
    id: String(row.id),
    messageId,
    action,
    status: nextAttemptAt ? 'pending' : failure ? 'failed' : 'delivered',
    attempts,
    httpStatus,
    failure,
    createdAt,
    lastAttemptAt,
    nextAttemptAt,
  }
}
