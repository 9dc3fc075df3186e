import { AnteroomError } from '../../core/errors.js'
import { SETUP_PATH } from '../../identity/accounts/setup-link.js'
import { CHECKLIST_PATH } from '../admin/checklist-progress.js'
import { render } from '../layout.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Field, Form, NewPassword } from '../parts/forms.js'
import { showCard } from '../sign-in/card.js'
import { finishInBrowser } from '../sign-in/finish.js'

export const setupPage: PageRoute = {
  path: SETUP_PATH,
  async show(ctx) {
    const { core, services, fields } = ctx
    const token = fields.text('token')
    if (!(await services.setupLink.works(token))) return showDeadLink(ctx)
    const isNamed = core.settings.isLocked('brand.name')
    return showCard(ctx, {
      heading: 'Set up your trust center',
      lead: 'This makes you its first admin. Everything here can be changed later.',
      form: (
        <Form to={SETUP_PATH} hidden={{ token }}>
          {!isNamed && (
            <Field
              label="Company name"
              name="company"
              autocomplete="organization"
              value={fields.text('company')}
              required
              autofocus
            />
          )}
          <Field
            label="Email address"
            name="email"
            type="email"
            autocomplete="username"
            value={fields.text('email')}
            required
            autofocus={isNamed}
          />
          <NewPassword ctx={ctx} label="Password" />
          <button class="primary">Create admin account</button>
        </Form>
      ),
    })
  },
  actions: {
    async submit(ctx) {
      const { core, services, fields, visit } = ctx
      const input = {
        token: fields.text('token'),
        email: fields.text('email'),
        password: fields.text('password'),
        companyName: fields.text('company'),
        redirectTo: core.config.pages ? `${core.config.url}${CHECKLIST_PATH}` : null,
      }
      return finishInBrowser(ctx, await services.setupLink.redeem(input, visit))
    },
  },
}

function showDeadLink(ctx: PageContext): Promise<Response> {
  const title = 'This set-up link does not work'
  const problem = new AnteroomError('invalid_magic_link', title)
  return render(
    { ...ctx, problem },
    { title, kind: 'card', placesFeedback: true },
    <section class="sign-in-card">
      <h1>{title}</h1>
      <p class="lead">
        A set-up link works until there is an admin. If there is none yet, copy the whole link that
        the server printed when it started.
      </p>
      {ctx.core.config.pages && (
        <a class="button primary" href="/admin">
          Go to the console
        </a>
      )}
    </section>,
  )
}
