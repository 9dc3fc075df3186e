import { DEFAULT_ACTIONS, type Webhook } from '../../webhooks/webhook.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Empty, Panel, Table } from '../parts/blocks.js'
import { countOf, formatMoment } from '../parts/format.js'
import { Choice, Field, Form, typed } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { redirectWith } from '../router.js'
import { redirectWithSecret } from '../shown-once.js'
import { showSection } from './frame.js'
import { SECTIONS } from './sections.js'
import {
  DeliveryBadge,
  EventChoices,
  eventLabel,
  FORMATS,
  showNewSecret,
  StateBadge,
  webhookPath,
} from './webhook-parts.js'

const SECTION = {
  ...SECTIONS.webhooks,
  intro: 'Tell Slack, or a system of your own, when something happens here.',
}
const NAMED_EVENTS = 3

export const webhooksPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const card = showNewSecret(ctx)
    if (card) return card
    const webhooks = await ctx.services.webhooks.list(ctx.visit)
    const rows = await Promise.all(webhooks.map((webhook) => rowOf(ctx, webhook)))
    return showSection(
      ctx,
      SECTION,
      <>
        <div class="surface">
          {rows.length > 0 ? (
            <Table label="Webhooks" columns={['Endpoint', 'State', 'Latest event']} rows={rows} />
          ) : (
            <Empty icon="globe">There is no webhook yet.</Empty>
          )}
        </div>
        <Panel
          title="Add a webhook"
          intro="Its messages name the people concerned, by email address and company."
        >
          <Form action="create" class="stack">
            <div class="fields">
              <Field
                label="Address"
                name="url"
                type="url"
                autocomplete="off"
                placeholder="https://hooks.slack.com/services/…"
                hint="In Slack, add an incoming webhook to a channel, and copy its URL. Only the host is shown afterwards."
                required
              />
              <Choice
                label="Send as"
                name="format"
                options={FORMATS}
                value={typed(ctx, 'create', 'format') ?? 'slack'}
              />
            </div>
            <EventChoices ticked={ctx.problem ? ctx.fields.all('actions') : DEFAULT_ACTIONS} />
            <div class="row">
              <button class="primary">Add webhook</button>
            </div>
          </Form>
        </Panel>
      </>,
    )
  },
  actions: {
    async create(ctx) {
      const { services, fields, visit } = ctx
      const format = fields.text('format') === 'slack' ? 'slack' : 'json'
      const { webhook, secret } = await services.webhooks.create(
        { url: fields.text('url'), format, actions: fields.all('actions') },
        visit,
      )
      // Slack checks no signature, so nobody is asked to keep a secret for it.
      return format === 'slack'
        ? redirectWith(ctx, webhookPath(webhook.id), 'The webhook is added. Send a test to try it.')
        : redirectWithSecret(ctx, 'webhook-secret', { id: webhook.id, secret })
    },
  },
}

async function rowOf({ services, visit }: PageContext, webhook: Webhook): Promise<View[]> {
  const { id, host, format, actions, state } = webhook
  const [latest] = (await services.webhooks.deliveries(id, { first: 1 }, visit)).nodes
  const events =
    actions.length > NAMED_EVENTS
      ? countOf(actions.length, 'event')
      : actions.map(eventLabel).join(', ')
  return [
    <div>
      <a href={webhookPath(id)}>{host}</a>
      <p class="hint">
        {FORMATS[format]} · {events}
      </p>
    </div>,
    <StateBadge state={state} />,
    latest ? (
      <div>
        <DeliveryBadge delivery={latest} />
        <p class="hint">{formatMoment(latest.createdAt)}</p>
      </div>
    ) : (
      <span class="muted">None yet</span>
    ),
  ]
}
