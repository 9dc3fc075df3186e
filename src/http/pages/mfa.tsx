import { type Context, Hono } from 'hono'
import type { AnteroomError } from '../../core/errors.js'
import type { SignInResult } from '../../identity/sign-in.js'
import type { Services } from '../services.js'
import type { HttpEnv, OpenVisit, Visit } from '../visit.js'
import { formCard, onMistake } from './card.js'
import { readForm } from './forms.js'

/** Where every sign-in on a page ends: at the second factor, or with cookies and a redirect. */
export function finishInBrowser(
  context: Context<HttpEnv>,
  visit: Visit,
  result: SignInResult,
): Promise<Response> {
  if (result.mfaRequired) return codeForm(context, result.mfaToken)
  visit.cookies.set(result)
  return Promise.resolve(
    context.redirect(result.redirectTo ?? `${context.var.config.frontendUrl}/`, 303),
  )
}

export function mfaPage({ desk }: Services, openVisit: OpenVisit): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>()
  routes.post('/auth/second-factor', async (context) => {
    const { mfaToken = '', code = '' } = await readForm(context)
    const visit = await openVisit(context)
    return desk.verifyMfa({ mfaToken, code }, visit).then(
      (result) => finishInBrowser(context, visit, result),
      onMistake('invalid_mfa_code', (problem) => codeForm(context, mfaToken, problem)),
    )
  })
  return routes
}

function codeForm(
  context: Context<HttpEnv>,
  mfaToken: string,
  problem?: AnteroomError,
): Promise<Response> {
  return formCard(
    context,
    {
      title: 'Second factor',
      action: '/auth/second-factor',
      hidden: { mfaToken },
      button: 'Sign in',
      problem,
    },
    <label>
      The code from your authenticator app, or a backup code
      <input name="code" autocomplete="one-time-code" required autofocus />
    </label>,
  )
}
