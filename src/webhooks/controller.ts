import type { Caller } from '../core/caller.js'
import type { Page } from '../core/database/paging.js'
import { requirePermission, requireRecentSignIn } from '../identity/authorization.js'
import { type Delivery, MANAGE_WEBHOOKS, type Webhook } from './webhook.js'
import type { DeliveryQuery, Webhooks } from './webhooks.js'

export interface WebhooksController extends Omit<Webhooks, 'list' | 'deliveries'> {
  list(caller: Caller): Promise<Webhook[]>
  deliveries(id: string, query: DeliveryQuery, caller: Caller): Promise<Page<Delivery>>
}

export function createWebhooksController(webhooks: Webhooks): WebhooksController {
  function toRead({ viewer }: Caller): Webhooks {
    requirePermission(viewer, MANAGE_WEBHOOKS)
    return webhooks
  }

  // An endpoint goes on receiving after the session that made it has ended.
  function toChange(caller: Caller): Webhooks {
    toRead(caller)
    requireRecentSignIn(caller.viewer)
    return webhooks
  }

  return {
    list: (caller) => toRead(caller).list(),
    deliveries: (id, query, caller) => toRead(caller).deliveries(id, query),
    create: (input, caller) => toChange(caller).create(input, caller),
    update: (id, changes, caller) => toChange(caller).update(id, changes, caller),
    replaceSecret: (id, caller) => toChange(caller).replaceSecret(id, caller),
    delete: (id, caller) => toChange(caller).delete(id, caller),
    sendTest: (id, caller) => toChange(caller).sendTest(id, caller),
    sendAgain: (deliveryId, caller) => toChange(caller).sendAgain(deliveryId, caller),
  }
}
