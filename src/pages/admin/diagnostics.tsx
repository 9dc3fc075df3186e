import { callsModel } from '../../chat/providers/select.js'
import type { PageRoute } from '../page-context.js'
import { DescriptionList, Panel } from '../parts/blocks.js'
import { countOf } from '../parts/format.js'
import { ActionButton, Confirm, Field, Form, typed } from '../parts/forms.js'
import { mailNotice } from '../parts/mail-note.js'
import { showSection } from './frame.js'
import { SearchPanel } from './search-status.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.diagnostics,
  intro: 'For when mail does not arrive, or people cannot sign in.',
}

export const diagnosticsPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { url, databaseUrl, redisUrl, mail, ai, turnstile } = ctx.core.config
    return showSection(
      ctx,
      SECTION,
      <>
        <Panel title="This server">
          <DescriptionList
            items={[
              ['Public address', url],
              ['Database', databaseUrl ? 'PostgreSQL' : 'Embedded'],
              ['Rate limits', redisUrl ? 'Redis' : databaseUrl ? 'PostgreSQL' : 'Memory'],
              [
                'Mail',
                <a href={`${SECTIONS.settings.path}#mail`}>
                  {mail.smtpUrl ? 'SMTP' : 'Written to the data folder'}
                </a>,
              ],
              [
                'Answers',
                <a href={`${SECTIONS.settings.path}#model`}>
                  {[ai.provider, callsModel(ai.provider) && ai.model].filter(Boolean).join(', ')}
                </a>,
              ],
              ['Turnstile', turnstile ? 'On' : 'Off'],
              ['Your IP, as the limits see it', ctx.visit.ip],
            ]}
          />
        </Panel>
        <SearchPanel ctx={ctx} />
        <Panel
          title="Test mail"
          intro="Sends the sign-in mail at once, with a link that does not work."
        >
          <Form action="test-mail" class="fields">
            <Field
              label="Send to"
              name="email"
              type="email"
              value={typed(ctx, 'test-mail', 'email') ?? ctx.visit.viewer.user?.email}
              required
            />
            <button>Send test mail</button>
          </Form>
        </Panel>
        <Panel
          title="Throttles"
          intro="Lets people try again who typed too many wrong passwords or codes."
        >
          <ActionButton action="reset-throttles">Reset throttles</ActionButton>
        </Panel>
        <Panel
          title="Links and codes"
          intro="Ends every mailed link and code that has not been used. Nobody is signed out."
        >
          <Confirm summary="Invalidate all tokens">
            <ActionButton action="invalidate-tokens" tone="danger">
              Yes, invalidate them all
            </ActionButton>
          </Confirm>
        </Panel>
      </>,
    )
  },
  actions: {
    async 'test-mail'(ctx) {
      await ctx.services.system.sendTestMail(ctx.fields.text('email'), ctx.visit)
      return mailNotice(ctx, 'The test mail is sent.')
    },
    'reset-throttles': async ({ services, visit }) =>
      `${countOf(await services.system.resetThrottles(false, visit), 'throttle')} reset.`,
    'invalidate-tokens': async ({ services, visit }) =>
      `${countOf(await services.users.invalidateTokens({ all: true }, visit), 'token')} invalidated.`,
  },
}
