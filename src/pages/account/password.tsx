import { Field, Form, NewPassword } from '../parts/forms.js'
import type { AccountSection } from './section.js'

export const password: AccountSection = {
  id: 'password',
  title: 'Password',
  intro: 'A new one signs you out everywhere else.',
  async draw(ctx, { id, email }) {
    const hasOne = await ctx.services.passwords.has(id)
    return (
      <Form
        to="/account#password"
        action={hasOne ? 'change-password' : 'set-password'}
        class="fields"
      >
        {/* Tells a password manager which of its entries this is. */}
        <input type="email" name="username" value={email} autocomplete="username" hidden />
        {hasOne && (
          <Field
            label="Current password"
            name="currentPassword"
            type="password"
            autocomplete="current-password"
            required
          />
        )}
        <NewPassword ctx={ctx} name="newPassword" />
        <button>{hasOne ? 'Change password' : 'Set a password'}</button>
      </Form>
    )
  },
  actions: {
    async 'change-password'({ services, fields, visit }) {
      const change = {
        currentPassword: fields.text('currentPassword'),
        newPassword: fields.text('newPassword'),
      }
      await services.account.changePassword(change, visit)
      return 'Your password is changed.'
    },

    async 'set-password'({ services, fields, visit }) {
      await services.account.setPassword(fields.text('newPassword'), visit)
      return 'Your password is set.'
    },
  },
}
