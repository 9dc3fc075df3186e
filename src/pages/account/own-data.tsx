import { AnteroomError } from '../../core/errors.js'
import { attachment } from '../../http/attachment.js'
import { requireRecentSignIn } from '../../identity/authorization.js'
import { ActionButton, Confirm, Field, Form } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import { redirectWith } from '../router.js'
import type { AccountSection } from './section.js'

const BACK = '/account#your-data'

export const ownData: AccountSection = {
  id: 'your-data',
  title: 'Your data',
  intro: 'Take a copy of all that we hold about you, or delete it.',
  draw: (_ctx, { email }) => (
    <div class="row">
      <ActionButton to={BACK} action="export">
        <Icon name="download" /> Export my data
      </ActionButton>
      <Confirm summary="Delete my account">
        <Form to={BACK} action="delete" class="fields">
          <Field
            label="Type your address to confirm"
            name="confirmation"
            hint={`This deletes ${email}, and cannot be undone. If you were ever given access under an NDA, we keep that request.`}
            autocomplete="off"
            required
          />
          <button class="danger">Delete it for good</button>
        </Form>
      </Confirm>
    </div>
  ),
  actions: {
    async export({ services, visit }) {
      requireRecentSignIn(visit.viewer)
      const data = JSON.stringify(await services.users.export(null, visit), null, 2)
      return attachment({ name: 'account.json', bytes: Buffer.from(data) })
    },

    async delete(ctx) {
      const { services, fields, visit } = ctx
      const { user } = requireRecentSignIn(visit.viewer)
      if (fields.text('confirmation').trim().toLowerCase() !== user.email)
        throw new AnteroomError(
          'invalid_input',
          'That is not your address, so nothing was deleted.',
        )
      await services.users.delete(null, visit)
      visit.cookies.clear()
      return redirectWith(ctx, '/', 'Your account is deleted.')
    },
  },
}
