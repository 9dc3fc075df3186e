import { AnteroomError } from '../../core/errors.js'
import type { FormAction, PageContext } from '../page-context.js'
import { Secret } from '../parts/blocks.js'
import { formatMoment } from '../parts/format.js'
import { Field, Form, typed } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { broughtSecret, redirectWithSecret } from '../shown-once.js'
import { CHECKLIST_PATH } from './checklist-progress.js'

/** With no mail to prove an address, the admin vouches for it, and carries the link themselves. */
export const issueProspectLink: FormAction = async (ctx) => {
  const { core, services, fields, visit } = ctx
  const email = fields.text('email')
  const user =
    (await services.users.find({ email }, visit)) ??
    (await services.users.create({ email, emailVerified: true }, visit))
  // Vouching for it would open the documents to whoever chose its password.
  if (!user.emailVerified)
    throw new AnteroomError(
      'email_not_verified',
      `Anyone could have signed up as ${user.email}. Delete that account under Users, and make the link again.`,
    )
  const { linkUrl, code, expiresAt } = await services.users.issueMagicLink(
    { userId: user.id, redirectTo: `${core.config.url}/account/access` },
    visit,
  )
  return redirectWithSecret(ctx, 'issued-link', { linkUrl, code, until: formatMoment(expiresAt) })
}

export function ProspectLink({ ctx }: { ctx: PageContext }): View {
  const link = broughtSecret(ctx, 'issued-link')
  const email = typed(ctx, 'prospect-link', 'email')
  return (
    <details class="setup-link" id="link" open={link !== undefined || email !== undefined}>
      <summary>No mail server yet? Pass on a sign-in link yourself</summary>
      {link ? (
        <div class="stack">
          <Secret>{link.linkUrl}</Secret>
          <p class="hint">
            Send this to them alone. It signs them in once, until {link.until}, and is not shown
            again.
          </p>
        </div>
      ) : (
        <Form to={`${CHECKLIST_PATH}#link`} action="prospect-link" class="stack">
          <Field
            label="Prospect’s address"
            name="email"
            type="email"
            value={email}
            hint="You vouch for this address, so it counts as verified."
            required
          />
          <div>
            <button>Make a link</button>
          </div>
        </Form>
      )}
    </details>
  )
}
