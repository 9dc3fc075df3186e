import type { Child } from 'hono/jsx'
import { formatWait, toLabel } from '../parts/format.js'
import { CodeField, Field, Form, NewPassword, Turnstile } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { signInPath, withQuery } from '../paths.js'
import type { Scene } from '../scene.js'
import type { Card } from './card.js'

export const STEPS = { address, code, password, forgot, 'sign-up': signUp }
export type Step = keyof typeof STEPS

function address(scene: Scene): Card {
  const { brand, passwordlessSignup } = scene.core.config
  return {
    state: 'A',
    heading: `Sign in to ${brand.name}`,
    lead: 'We will mail you a link and a code. No password is needed.',
    form: (
      <>
        <StepForm scene={scene} step="address">
          <Address scene={scene} />
          <button class="primary">Email me a link</button>
        </StepForm>
        <p class="divider">or</p>
        <div class="stack">
          <Providers scene={scene} />
          <StepLink scene={scene} step="password" class="button">
            Use a password
          </StepLink>
        </div>
      </>
    ),
    links: !passwordlessSignup && <SignUpOffer scene={scene} />,
  }
}

function code(scene: Scene): Card {
  const { core, fields, visit } = scene
  const { allowSignup, passwordlessSignup, magicLinks } = core.config
  const email = fields.text('email').trim()
  const isOwn = visit.viewer.user?.email === email.toLowerCase()
  // Whether anything was sent must not show who has an account.
  const isCertain = isOwn || (passwordlessSignup && allowSignup)
  return {
    state: 'B',
    heading: 'Check your mail',
    lead: (
      <>
        {isCertain ? 'We have mailed ' : 'If it has an account, we have mailed '}
        <strong>{email}</strong>. Follow the link, or type the code, within{' '}
        {formatWait(magicLinks.ttlSeconds)}.
      </>
    ),
    form: (
      <StepForm scene={scene} step="code" action="code" email={email}>
        <CodeField label="Code" autofocus />
        <button class="primary">{isOwn ? 'Continue' : 'Sign in'}</button>
      </StepForm>
    ),
    links: (
      <>
        <StepForm scene={scene} step="code" email={email}>
          <button class="link">Send it again</button> ·{' '}
          <StepLink scene={scene} step="address">
            Use another address
          </StepLink>
        </StepForm>
        {!isCertain && <SignUpOffer scene={scene} />}
      </>
    ),
  }
}

function password(scene: Scene): Card {
  const { core, problem } = scene
  const turnstile =
    problem?.code === 'turnstile_required' || core.config.turnstile?.loginAfterFailures === 0
  return {
    state: 'C',
    heading: 'Sign in with a password',
    turnstile,
    form: (
      <StepForm scene={scene} step="password" action="password">
        <Address scene={scene} />
        <Field
          label="Password"
          name="password"
          type="password"
          autocomplete="current-password"
          required
        />
        {turnstile && <Turnstile scene={scene} />}
        <button class="primary">Sign in</button>
      </StepForm>
    ),
    links: (
      <>
        <p>
          <StepLink scene={scene} step="forgot">
            Forgot your password?
          </StepLink>{' '}
          ·{' '}
          <StepLink scene={scene} step="address">
            Other ways to sign in
          </StepLink>
        </p>
        <SignUpOffer scene={scene} />
      </>
    ),
  }
}

function forgot(scene: Scene): Card {
  return {
    state: 'D',
    heading: 'Reset your password',
    lead: 'We will mail you a link to choose a new one.',
    form: (
      <StepForm scene={scene} step="forgot" action="forgot">
        <Address scene={scene} />
        <button class="primary">Email me a reset link</button>
      </StepForm>
    ),
    links: (
      <StepLink scene={scene} step="password">
        Back to sign-in
      </StepLink>
    ),
  }
}

function signUp(scene: Scene): Card {
  const { allowSignup, turnstile } = scene.core.config
  if (!allowSignup) return address(scene)
  return {
    state: 'sign_up',
    heading: 'Create an account',
    lead: 'Use your work address. We will mail you a link to confirm it.',
    turnstile: turnstile?.signup,
    form: (
      <StepForm scene={scene} step="sign-up" action="sign-up">
        <Address scene={scene} />
        <Field
          label="Name (optional)"
          name="name"
          autocomplete="name"
          value={scene.fields.text('name')}
        />
        <NewPassword scene={scene} label="Password" />
        {turnstile?.signup && <Turnstile scene={scene} />}
        <button class="primary">Create account</button>
      </StepForm>
    ),
    links: (
      <p>
        Have an account?{' '}
        <StepLink scene={scene} step="address">
          Sign in
        </StepLink>
      </p>
    ),
  }
}

interface StepProps {
  scene: Scene
  step: Step
  children: Child
}

function StepForm(props: StepProps & { action?: string; email?: string }): View {
  const { scene, step, action, email, children } = props
  const hidden = { step, email, redirect_to: scene.fields.optional('redirect_to') }
  return (
    <Form to="/sign-in" action={action} hidden={hidden}>
      {children}
    </Form>
  )
}

function StepLink({ scene, step, ...rest }: StepProps & { class?: string }): View {
  const destination = scene.fields.optional('redirect_to')
  return <a href={signInPath(destination, step === 'address' ? undefined : step)} {...rest} />
}

function Address({ scene: { fields, visit } }: { scene: Scene }): View {
  return (
    <Field
      label="Email address"
      name="email"
      type="email"
      autocomplete="username"
      value={fields.optional('email') ?? visit.viewer.user?.email}
      required
      autofocus
    />
  )
}

function SignUpOffer({ scene }: { scene: Scene }): View {
  if (!scene.core.config.allowSignup) return <></>
  return (
    <p>
      New here?{' '}
      <StepLink scene={scene} step="sign-up">
        Create an account
      </StepLink>
    </p>
  )
}

function Providers({ scene: { core, services, fields } }: { scene: Scene }): View {
  const { url } = core.config
  const query = { redirect_to: new URL(fields.text('redirect_to'), url).href }
  return (
    <>
      {services.oauth.providers().map((name) => (
        // The provider sends the browser back to this origin, which must be the one with the cookie.
        <a class="button" href={withQuery(`${url}/auth/oauth/${name}/authorize`, query)}>
          Continue with {toLabel(name)}
        </a>
      ))}
    </>
  )
}
