import type { LinkPreview } from '../../identity/accounts/address-proof.js'
import type { PageRoute, PageContext } from '../page-context.js'
import { Field, Form, NewPassword } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { showCard } from './card.js'
import { finishInBrowser } from './finish.js'

const secretOf = ({ fields }: PageContext): { selector: string; verifier: string } => ({
  selector: fields.text('s'),
  verifier: fields.text('v'),
})

const magicLinkPage: PageRoute = {
  path: '/auth/verify',
  async show(ctx) {
    const secret = secretOf(ctx)
    const preview = await ctx.services.magicLinks.peek(secret, ctx.visit)
    return showCard(ctx, {
      heading: 'Sign in',
      lead: (
        <>
          You are about to sign in as <strong>{preview.email}</strong>.
        </>
      ),
      form: (
        <Form to="/auth/verify" hidden={{ s: secret.selector, v: secret.verifier }}>
          <KeptPassword {...preview} />
          <button class="primary">Continue</button>
        </Form>
      ),
    })
  },
  actions: {
    async submit(ctx) {
      const link = { ...secretOf(ctx), password: ctx.fields.optional('password') }
      return finishInBrowser(ctx, await ctx.services.auth.verifyMagicLink(link, ctx.visit))
    },
  },
}

const confirmationPage: PageRoute = {
  path: '/auth/confirm',
  async show(ctx) {
    const token = ctx.fields.text('token')
    const preview = await ctx.services.addresses.peekVerification(token, ctx.visit)
    return showCard(ctx, {
      heading: 'Confirm your address',
      lead: (
        <>
          You are about to confirm <strong>{preview.email}</strong>.
        </>
      ),
      form: (
        <Form to="/auth/confirm" hidden={{ token }}>
          <KeptPassword {...preview} />
          <button class="primary">Confirm</button>
        </Form>
      ),
    })
  },
  actions: {
    async submit(ctx) {
      const { core, services, fields, visit } = ctx
      const proof = { token: fields.text('token'), password: fields.optional('password') }
      const { email } = await services.auth.verifyEmail(proof, visit)
      return showCard(ctx, {
        heading: 'Address confirmed',
        lead: `${email} is now verified.`,
        form: (
          <a class="button primary" href={`${core.config.frontendUrl}/`}>
            Go on
          </a>
        ),
      })
    },
  },
}

const resetPage: PageRoute = {
  path: '/auth/reset',
  async show(ctx) {
    const token = ctx.fields.text('token')
    const email = await ctx.services.passwords.peekReset(token)
    return showCard(ctx, {
      state: 'E',
      heading: 'Choose a new password',
      lead: 'This signs you out everywhere else.',
      form: (
        <Form to="/auth/reset" hidden={{ token }}>
          <Field
            label="Email address"
            name="email"
            type="email"
            value={email}
            autocomplete="username"
            readonly
          />
          <NewPassword ctx={ctx} autofocus />
          <button class="primary">Save and sign in</button>
        </Form>
      ),
    })
  },
  actions: {
    async submit(ctx) {
      const { services, fields, visit } = ctx
      const reset = { token: fields.text('token'), password: fields.text('password') }
      return finishInBrowser(ctx, await services.auth.resetPassword(reset, visit))
    },
  },
}

/** Where mailed links land. Mail scanners open links and run scripts, so only a button spends one. */
export const linkPages = [magicLinkPage, confirmationPage, resetPage]

export function KeptPassword({ needsPassword }: LinkPreview): View {
  if (!needsPassword) return <></>
  return (
    <Field
      label="Password"
      name="password"
      type="password"
      autocomplete="current-password"
      hint="This account has a password. Type it to keep it. If you never chose one, leave this empty, and it is removed."
    />
  )
}
