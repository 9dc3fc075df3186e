import { type Context, Hono } from 'hono'
import type { Child } from 'hono/jsx'
import type { AnteroomError } from '../../core/errors.js'
import type { LinkPreview } from '../../identity/accounts/address-proof.js'
import type { Services } from '../services.js'
import type { HttpEnv, OpenVisit, Visit } from '../visit.js'
import { formCard, onMistake } from './card.js'
import { readForm } from './forms.js'
import { page } from './layout.js'
import { finishInBrowser } from './mfa.js'

interface Step {
  context: Context<HttpEnv>
  visit: Visit
  fields: Record<string, string | undefined>
}

interface LinkPage {
  show: (step: Step, problem?: AnteroomError) => Promise<Response>
  submit: (step: Step) => Promise<Response>
  mistake: AnteroomError['code']
}

/** Where mailed links land. Mail scanners open links and run scripts, so only a button spends one. */
export function linkPages(services: Services, openVisit: OpenVisit): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>()
  const pages = {
    '/auth/verify': signInPage(services),
    '/auth/confirm': confirmationPage(services),
    '/auth/reset': resetPage(services),
  }
  for (const [path, { show, submit, mistake }] of Object.entries(pages)) {
    routes.get(path, async (context) =>
      show({ context, fields: context.req.query(), visit: await openVisit(context) }),
    )
    routes.post(path, async (context) => {
      const fields = { ...context.req.query(), ...(await readForm(context)) }
      const step = { context, fields, visit: await openVisit(context) }
      return submit(step).catch(onMistake(mistake, (problem) => show(step, problem)))
    })
  }
  return routes
}

function signInPage({ magicLinks, desk }: Services): LinkPage {
  return {
    mistake: 'invalid_credentials',
    async show({ context, visit, fields: { s = '', v = '' } }, problem) {
      const preview = await magicLinks.peek({ selector: s, verifier: v }, visit)
      const card = {
        title: 'Sign in',
        action: '/auth/verify',
        hidden: { s, v },
        button: 'Continue',
        problem,
      }
      return formCard(context, card, describe('You are about to sign in as', preview))
    },
    async submit({ context, visit, fields: { s = '', v = '', password } }) {
      const result = await desk.verifyMagicLink({ selector: s, verifier: v, password }, visit)
      return finishInBrowser(context, visit, result)
    },
  }
}

function confirmationPage({ addresses, desk }: Services): LinkPage {
  return {
    mistake: 'invalid_credentials',
    async show({ context, visit, fields: { token = '' } }, problem) {
      const preview = await addresses.peekVerification(token, visit)
      const card = {
        title: 'Confirm your address',
        action: '/auth/confirm',
        hidden: { token },
        button: 'Confirm',
        problem,
      }
      return formCard(context, card, describe('You are about to confirm', preview))
    },
    async submit({ context, visit, fields: { token = '', password } }) {
      const { email } = await desk.verifyEmail({ token, password }, visit)
      return page(
        context,
        { title: 'Address confirmed' },
        <section class="card">
          <h1>Address confirmed</h1>
          <p>{email} is now verified.</p>
          <a href={`${context.var.config.frontendUrl}/`}>Go on</a>
        </section>,
      )
    },
  }
}

function resetPage({ passwords, desk }: Services): LinkPage {
  return {
    mistake: 'weak_password',
    async show({ context, fields: { token = '' } }, problem) {
      const email = await passwords.peekReset(token)
      return formCard(
        context,
        {
          title: 'Choose a new password',
          action: '/auth/reset',
          hidden: { token },
          button: 'Save and sign in',
          problem,
        },
        <>
          <label>
            Address
            <input type="email" value={email} autocomplete="username" readonly />
          </label>
          <label>
            New password
            <input type="password" name="password" autocomplete="new-password" required autofocus />
          </label>
        </>,
      )
    },
    submit: async ({ context, visit, fields: { token = '', password = '' } }) =>
      finishInBrowser(context, visit, await desk.resetPassword({ token, password }, visit)),
  }
}

function describe(action: string, { email, needsPassword }: LinkPreview): Child {
  return (
    <>
      <p>
        {action} <strong>{email}</strong>.
      </p>
      {needsPassword && (
        <label>
          This account has a password. Type it to keep it. If you never chose one, leave this empty,
          and it is removed.
          <input type="password" name="password" autocomplete="current-password" />
        </label>
      )}
    </>
  )
}
