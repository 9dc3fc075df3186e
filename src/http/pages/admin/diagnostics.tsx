import { Facts, Panel } from '../parts/blocks.js'
import { countOf } from '../parts/format.js'
import { ActionButton, Confirm, Field, Form, typed } from '../parts/forms.js'
import type { Page } from '../scene.js'
import { showSection } from './frame.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.diagnostics,
  intro: 'For when mail does not arrive, or people cannot sign in.',
}

export const diagnosticsPage: Page = {
  path: SECTION.path,
  async show(scene) {
    const { url, databaseUrl, redisUrl, mail, ai, turnstile } = scene.core.config
    return showSection(
      scene,
      SECTION,
      <>
        <Panel title="This server">
          <Facts
            facts={[
              ['Public address', url],
              ['Database', databaseUrl ? 'PostgreSQL' : 'Embedded'],
              ['Rate limits', redisUrl ? 'Redis' : databaseUrl ? 'PostgreSQL' : 'Memory'],
              ['Mail', mail.smtpUrl ? 'SMTP' : 'Written to the data folder'],
              ['Answers', [ai.provider, ai.model].filter(Boolean).join(', ')],
              ['Turnstile', turnstile ? 'On' : 'Off'],
              ['Your IP, as the limits see it', scene.visit.ip],
            ]}
          />
        </Panel>
        <Panel
          title="Test mail"
          intro="Sends the sign-in mail at once, with a link that does not work."
        >
          <Form action="test-mail" class="fields">
            <Field
              label="Send to"
              name="email"
              type="email"
              value={typed(scene, 'test-mail', 'email') ?? scene.visit.viewer.user?.email}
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
    async 'test-mail'({ services, fields, visit }) {
      await services.system.sendTestMail(fields.text('email'), visit)
      return 'The test mail is sent.'
    },
    'reset-throttles': async ({ services, visit }) =>
      `${countOf(await services.system.resetThrottles(false, visit), 'throttle')} reset.`,
    'invalidate-tokens': async ({ services, visit }) =>
      `${countOf(await services.users.invalidateTokens({ all: true }, visit), 'token')} invalidated.`,
  },
}
