import type { LinkPreview } from '../../../identity/accounts/address-proof.js'
import { Field, Form, NewPassword } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import type { Page, Scene } from '../scene.js'
import { showCard } from './card.js'
import { finishInBrowser } from './finish.js'

const secretOf = ({ fields }: Scene): { selector: string; verifier: string } => ({
  selector: fields.text('s'),
  verifier: fields.text('v'),
})

const magicLinkPage: Page = {
  path: '/auth/verify',
  async show(scene) {
    const secret = secretOf(scene)
    const preview = await scene.services.magicLinks.peek(secret, scene.visit)
    return showCard(scene, {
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
    async submit(scene) {
      const link = { ...secretOf(scene), password: scene.fields.optional('password') }
      return finishInBrowser(scene, await scene.services.desk.verifyMagicLink(link, scene.visit))
    },
  },
}

const confirmationPage: Page = {
  path: '/auth/confirm',
  async show(scene) {
    const token = scene.fields.text('token')
    const preview = await scene.services.addresses.peekVerification(token, scene.visit)
    return showCard(scene, {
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
    async submit(scene) {
      const { core, services, fields, visit } = scene
      const proof = { token: fields.text('token'), password: fields.optional('password') }
      const { email } = await services.desk.verifyEmail(proof, visit)
      return showCard(scene, {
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

const resetPage: Page = {
  path: '/auth/reset',
  async show(scene) {
    const token = scene.fields.text('token')
    const email = await scene.services.passwords.peekReset(token)
    return showCard(scene, {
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
          <NewPassword scene={scene} autofocus />
          <button class="primary">Save and sign in</button>
        </Form>
      ),
    })
  },
  actions: {
    async submit(scene) {
      const { services, fields, visit } = scene
      const reset = { token: fields.text('token'), password: fields.text('password') }
      return finishInBrowser(scene, await services.desk.resetPassword(reset, visit))
    },
  },
}

/** Where mailed links land. Mail scanners open links and run scripts, so only a button spends one. */
export const linkPages = [magicLinkPage, confirmationPage, resetPage]

function KeptPassword({ needsPassword }: LinkPreview): View {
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
