import { AnteroomError } from '../../core/errors.js'
import { CONFIRM_PATH, UNSUBSCRIBE_PATH } from '../../updates/update.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Form } from '../parts/forms.js'
import { showCard } from '../sign-in/card.js'

// A GET only asks, since mail scanners open every link.

function show(ctx: PageContext, heading: string, lead: string, button?: string): Promise<Response> {
  return showCard(ctx, {
    heading,
    lead,
    form: button && (
      <Form class="stack">
        <button class="primary">{button}</button>
      </Form>
    ),
    links: ctx.core.config.pages && <a href="/updates">See the updates</a>,
  })
}

const confirmPage: PageRoute = {
  path: CONFIRM_PATH,
  async show(ctx) {
    const { services, fields, core } = ctx
    try {
      const email = await services.subscriptions.peek(fields.text('token'))
      const lead = `Updates from ${core.config.brand.name} will be mailed to ${email}.`
      return await show(ctx, 'Confirm your subscription', lead, 'Subscribe')
    } catch (problem) {
      if (!(problem instanceof AnteroomError) || problem.code !== 'invalid_input') throw problem
      return show({ ...ctx, problem }, 'This link does not work', '')
    }
  },
  actions: {
    async submit(ctx) {
      await ctx.services.subscriptions.confirm(ctx.fields.text('token'), ctx.visit)
      return show(ctx, 'You are subscribed', 'Each mail has a link with which you can leave.')
    },
  },
}

const unsubscribePage: PageRoute = {
  path: UNSUBSCRIBE_PATH,
  show(ctx) {
    const lead = `You will get no more updates from ${ctx.core.config.brand.name} by mail.`
    return show(ctx, 'Unsubscribe?', lead, 'Unsubscribe')
  },
  actions: {
    // Also what a mail program posts, and RFC 8058 forbids answering that with a redirect.
    async submit(ctx) {
      await ctx.services.subscriptions.leave(ctx.fields.text('token'), ctx.visit)
      return show(ctx, 'You are unsubscribed', 'This subscription has ended.')
    },
  },
}

export const subscriptionPages: PageRoute[] = [confirmPage, unsubscribePage]
