import { hasCode } from '../../core/errors.js'
import type { SignInResult } from '../../identity/sign-in.js'
import type { PageRoute, PageContext } from '../page-context.js'
import { CodeField, Form } from '../parts/forms.js'
import { showCard } from './card.js'

const PATH = '/auth/second-factor'

/** Where every sign-in on a page ends: at the second factor, or with cookies and a redirect. */
export async function finishInBrowser(ctx: PageContext, result: SignInResult): Promise<Response> {
  if (result.mfaRequired) return codeCard(ctx, result.mfaToken)
  const { http, core, services, visit } = ctx
  // Its cookies are about to be replaced, and it would stay open with nobody to end it.
  if (visit.viewer.session && !visit.sentAuthorization)
    await services.sessions.logout(undefined, visit)
  visit.cookies.set(result)
  return http.redirect(nearby(ctx, result.redirectTo ?? `${core.config.frontendUrl}/`), 303)
}

/** Cookies set for 127.0.0.1 do not reach localhost, so a redirect stays with the name in use. */
function nearby({ http, core: { config } }: PageContext, target: string): string {
  const origin = http.req.header('origin') ?? ''
  const isOwn = config.allowedOrigins.includes(origin) && origin === new URL(http.req.url).origin
  return isOwn && target.startsWith(`${config.url}/`)
    ? origin + target.slice(config.url.length)
    : target
}

export const secondFactorPage: PageRoute = {
  path: PATH,
  show(ctx) {
    const { http, core, fields, problem } = ctx
    if (!problem) return Promise.resolve(http.redirect(`${core.config.frontendUrl}/`))
    return hasCode(problem, 'invalid_mfa_code', 'rate_limit_exceeded')
      ? codeCard(ctx, fields.text('mfaToken'))
      : Promise.reject(problem)
  },
  actions: {
    async submit(ctx) {
      const { services, fields, visit } = ctx
      const answer = { mfaToken: fields.text('mfaToken'), code: fields.text('code') }
      return finishInBrowser(ctx, await services.auth.verifyMfa(answer, visit))
    },
  },
}

function codeCard(ctx: PageContext, mfaToken: string): Promise<Response> {
  return showCard(ctx, {
    state: 'second_factor',
    heading: 'Second factor',
    lead: 'Type the code from your authenticator app, or one of your backup codes.',
    form: (
      <Form to={PATH} hidden={{ mfaToken }}>
        <CodeField label="Code" autofocus />
        <button class="primary">Sign in</button>
      </Form>
    ),
  })
}
