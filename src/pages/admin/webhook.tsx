import { AnteroomError } from '../../core/errors.js'
import { type Delivery, LOG_DAYS, type Webhook } from '../../webhooks/webhook.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Empty, NextPage, Panel, Table } from '../parts/blocks.js'
import { countOf, formatDay, formatMoment } from '../parts/format.js'
import { ActionButton, ConfirmedButton, Form } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { redirectWith } from '../router.js'
import { redirectWithSecret } from '../shown-once.js'
import { pageRequestOf, showSection, TabLinks } from './frame.js'
import { SECTIONS } from './sections.js'
import { idOf } from './user-actions.js'
import {
  DeliveryBadge,
  EventChoices,
  eventLabel,
  FORMATS,
  showNewSecret,
  StateBadge,
  webhookPath,
} from './webhook-parts.js'

const STATES = {
  active: 'A delivery that fails is tried again for about a day.',
  paused: `Events wait for up to ${LOG_DAYS} days, and are sent when you resume.`,
  gone: 'The endpoint answered that it is gone (410), so no event is sent or kept for it.',
}

export const webhookPage: PageRoute = {
  path: webhookPath(':id'),
  async show(ctx) {
    const card = showNewSecret(ctx)
    if (card) return card
    const { services, fields, visit } = ctx
    const webhook = (await services.webhooks.list(visit)).find(({ id }) => id === idOf(ctx))
    if (!webhook) throw new AnteroomError('not_found', 'There is no such webhook.')
    const { id, host, format, state, actions, createdAt } = webhook
    const failing = fields.text('show') === 'failing'
    const page = await services.webhooks.deliveries(id, { ...pageRequestOf(ctx), failing }, visit)
    const intro = (
      <span class="row">
        <StateBadge state={state} /> {FORMATS[format]}, since {formatDay(createdAt)}
      </span>
    )
    const wasRefused = ctx.problem && fields.text('do') === 'events'
    return showSection(
      ctx,
      { ...SECTIONS.webhooks, title: host, intro },
      <>
        <Panel title="Sending" intro={STATES[state]}>
          <div class="row">
            <ActionButton action="test" tone="primary">
              Send a test
            </ActionButton>
            {state === 'active' ? (
              <ActionButton action="pause">Pause</ActionButton>
            ) : (
              <ActionButton action="resume">Resume</ActionButton>
            )}
          </div>
        </Panel>
        <Panel title="Deliveries" intro={`The newest first. Each is kept for ${LOG_DAYS} days.`}>
          <TabLinks
            path={webhookPath(id)}
            name="show"
            options={[
              ['all', 'All'],
              ['failing', 'Failing'],
            ]}
            current={failing ? 'failing' : 'all'}
          />
          {page.nodes.length > 0 ? (
            <Table
              label="Deliveries"
              columns={['Event', 'Result', '']}
              rows={page.nodes.map((delivery) => rowOf(webhook, delivery))}
            />
          ) : (
            <Empty icon="clock">{failing ? 'None is failing.' : 'Nothing was sent yet.'}</Empty>
          )}
          <NextPage ctx={ctx} page={page} />
        </Panel>
        <Panel title="What it is told">
          <Form action="events" class="stack">
            <EventChoices ticked={wasRefused ? fields.all('actions') : actions} />
            <div class="row">
              <button>Save events</button>
            </div>
          </Form>
        </Panel>
        <Panel title="Secret and removal" intro="For another address, add another webhook.">
          <div class="row">
            <ConfirmedButton
              action="replace-secret"
              question="You get a new secret. The old one signs too for a day, so that the receiver has time to change."
              yes="Yes, replace the secret"
            >
              Replace the signing secret
            </ConfirmedButton>
            <ConfirmedButton
              action="delete"
              question="Its log goes too, and events that still wait are not sent."
              yes="Yes, delete the webhook"
            >
              Delete this webhook
            </ConfirmedButton>
          </div>
        </Panel>
      </>,
    )
  },

  actions: {
    test: async (ctx) => report(await ctx.services.webhooks.sendTest(idOf(ctx), ctx.visit)),
    'send-again': async ({ services, fields, visit }) =>
      report(await services.webhooks.sendAgain(fields.text('delivery'), visit)),
    pause: (ctx) => change(ctx, { paused: true }, 'The webhook is paused.'),
    resume: (ctx) => change(ctx, { paused: false }, 'The webhook is active again.'),
    events: (ctx) => change(ctx, { actions: ctx.fields.all('actions') }, 'The events are saved.'),
    async 'replace-secret'(ctx) {
      const id = idOf(ctx)
      const secret = await ctx.services.webhooks.replaceSecret(id, ctx.visit)
      return redirectWithSecret(ctx, 'webhook-secret', { id, secret })
    },
    async delete(ctx) {
      await ctx.services.webhooks.delete(idOf(ctx), ctx.visit)
      return redirectWith(ctx, SECTIONS.webhooks.path, 'The webhook is deleted.')
    },
  },
}

async function change(
  ctx: PageContext,
  changes: { paused?: boolean; actions?: string[] },
  notice: string,
): Promise<string> {
  await ctx.services.webhooks.update(idOf(ctx), changes, ctx.visit)
  return notice
}

function report({ failure }: Delivery): string {
  if (failure) throw new AnteroomError('conflict', `It was not delivered. ${failure}`)
  return 'It was delivered.'
}

function rowOf({ state }: Webhook, delivery: Delivery): View[] {
  const { id, action, createdAt, attempts, httpStatus, failure, nextAttemptAt } = delivery
  const [label, when] = [eventLabel(action), formatMoment(createdAt)]
  const facts = [
    failure ?? (httpStatus && `It answered ${httpStatus}.`),
    attempts > 1 && `${countOf(attempts, 'attempt')}.`,
    failure && nextAttemptAt && state === 'active' && `Next: ${formatMoment(nextAttemptAt)}.`,
  ]
  return [
    <div>
      {label}
      <p class="hint">{when}</p>
    </div>,
    <div>
      <DeliveryBadge delivery={delivery} />
      <p class="hint">{facts.filter(Boolean).join(' ')}</p>
    </div>,
    attempts > 0 || failure ? (
      <ActionButton
        action="send-again"
        hidden={{ delivery: id }}
        label={`Send again: ${label}, ${when}`}
      >
        Send again
      </ActionButton>
    ) : (
      <></>
    ),
  ]
}
