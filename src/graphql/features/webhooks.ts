import {
  DEFAULT_ACTIONS,
  type Delivery,
  LOG_DAYS,
  MANAGE_WEBHOOKS,
  type Webhook,
} from '../../webhooks/webhook.js'
import type { CreatedWebhook } from '../../webhooks/webhooks.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import { done } from '../results.js'

const authScopes = { permission: MANAGE_WEBHOOKS }
const WHICH = { required: true, description: 'The webhook.' } as const
const RECENT = 'Needs a recent sign-in.'

export function addWebhooks(builder: Builder, connectionOf: ConnectionOf): void {
  const Format = builder.enumType('WebhookFormat', {
    description: 'What the body of a delivery is.',
    values: {
      JSON: { value: 'json', description: 'The event, for a program.' },
      SLACK: { value: 'slack', description: "A sentence, for Slack's incoming webhooks." },
    } as const,
  })
  const State = builder.enumType('WebhookState', {
    description: 'Whether an endpoint gets its events.',
    values: {
      ACTIVE: { value: 'active', description: 'It does.' },
      PAUSED: { value: 'paused', description: 'They wait until it is resumed.' },
      GONE: { value: 'gone', description: 'It answered 410, and none is kept for it.' },
    } as const,
  })
  const Status = builder.enumType('WebhookDeliveryStatus', {
    description: 'Where a delivery stands.',
    values: {
      PENDING: { value: 'pending', description: 'An attempt is to come, or under way.' },
      DELIVERED: { value: 'delivered', description: 'The endpoint answered with 2xx.' },
      FAILED: { value: 'failed', description: 'It is not tried again by itself.' },
    } as const,
  })

  const DeliveryType = builder.objectRef<Delivery>('WebhookDelivery').implement({
    description: 'One event for one endpoint.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Rises with time.' }),
      messageId: t.exposeString('messageId', {
        description: 'The `webhook-id` header of every attempt.',
      }),
      action: t.exposeString('action', { description: 'The audited action, or `test`.' }),
      status: t.expose('status', { type: Status, description: 'Where it stands.' }),
      attempts: t.exposeInt('attempts', { description: 'How often it was tried.' }),
      httpStatus: t.exposeInt('httpStatus', {
        nullable: true,
        description: 'Of the last attempt, if that got an answer.',
      }),
      failure: t.exposeString('failure', {
        nullable: true,
        description: 'Why the last attempt failed.',
      }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it happened.' }),
      lastAttemptAt: t.expose('lastAttemptAt', {
        type: 'DateTime',
        nullable: true,
        description: 'When the last attempt ended.',
      }),
      nextAttemptAt: t.expose('nextAttemptAt', {
        type: 'DateTime',
        nullable: true,
        description: 'Set while it is pending.',
      }),
    }),
  })
  const Deliveries = connectionOf('WebhookDelivery', DeliveryType)

  const WebhookType = builder.objectRef<Webhook>('Webhook').implement({
    description: 'An endpoint that is told of audited actions.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Never changes.' }),
      host: t.exposeString('host', { description: 'The rest of the URL is never shown.' }),
      format: t.expose('format', { type: Format, description: 'What it is sent.' }),
      actions: t.exposeStringList('actions', { description: 'What it is told of.' }),
      state: t.expose('state', { type: State, description: 'Whether it gets its events.' }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was added.' }),
      deliveries: t.field({
        type: Deliveries,
        description: `Those of the last ${LOG_DAYS} days, newest first.`,
        args: {
          failing: t.arg.boolean({ description: 'Only those whose last attempt failed.' }),
          first: t.arg.int(FIRST),
          after: t.arg.string(AFTER),
        },
        resolve: ({ id }, query, { services, visit }) =>
          services.webhooks.deliveries(id, query, visit),
      }),
    }),
  })

  const Created = builder.objectRef<CreatedWebhook>('CreatedWebhook').implement({
    description: 'A new webhook, with its signing secret.',
    fields: (t) => ({
      webhook: t.expose('webhook', { type: WebhookType, description: 'What is stored.' }),
      secret: t.exposeString('secret', { description: 'It is shown only now.' }),
    }),
  })

  builder.queryField('webhooks', (t) =>
    t.field({
      type: [WebhookType],
      description: 'The webhooks, oldest first.',
      authScopes,
      resolve: (_root, _args, { services, visit }) => services.webhooks.list(visit),
    }),
  )

  builder.mutationFields((t) => ({
    createWebhook: t.field({
      type: Created,
      description: `Adds an endpoint. ${RECENT}`,
      authScopes,
      args: {
        url: t.arg.string({ required: true, description: 'A public https URL.' }),
        format: t.arg({
          type: Format,
          required: true,
          defaultValue: 'json',
          description: 'What it is sent.',
        }),
        actions: t.arg.stringList({
          description: `Audited actions. Default: ${DEFAULT_ACTIONS.join(', ')}.`,
        }),
      },
      resolve: (_root, input, { services, visit }) => services.webhooks.create(input, visit),
    }),

    updateWebhook: t.field({
      type: WebhookType,
      description: `Changes what is given. ${RECENT}`,
      authScopes,
      args: {
        id: t.arg.id(WHICH),
        actions: t.arg.stringList({ description: 'Audited actions.' }),
        paused: t.arg.boolean({ description: 'False also switches on one that was gone.' }),
      },
      resolve: (_root, { id, ...changes }, { services, visit }) =>
        services.webhooks.update(id, changes, visit),
    }),

    replaceWebhookSecret: t.string({
      description: `Returns a new signing secret. The old one signs too, for a day. ${RECENT}`,
      authScopes,
      args: { id: t.arg.id(WHICH) },
      resolve: (_root, { id }, { services, visit }) => services.webhooks.replaceSecret(id, visit),
    }),

    deleteWebhook: t.boolean({
      description: `Deletes an endpoint with its deliveries. ${RECENT}`,
      authScopes,
      args: { id: t.arg.id(WHICH) },
      resolve: (_root, { id }, { services, visit }) => done(services.webhooks.delete(id, visit)),
    }),

    testWebhook: t.field({
      type: DeliveryType,
      description: `Sends a test, and waits for the answer. ${RECENT}`,
      authScopes,
      args: { id: t.arg.id(WHICH) },
      resolve: (_root, { id }, { services, visit }) => services.webhooks.sendTest(id, visit),
    }),

    resendWebhookDelivery: t.field({
      type: DeliveryType,
      description: `Sends a delivery again under the same id, and waits for the answer. ${RECENT}`,
      authScopes,
      args: { id: t.arg.id({ required: true, description: 'The delivery.' }) },
      resolve: (_root, { id }, { services, visit }) => services.webhooks.sendAgain(id, visit),
    }),
  }))
}
