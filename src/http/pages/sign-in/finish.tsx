import { hasCode } from '../../../core/errors.js'
import type { SignInResult } from '../../../identity/sign-in.js'
import { CodeField, Form } from '../parts/forms.js'
import type { Page, Scene } from '../scene.js'
import { showCard } from './card.js'

const PATH = '/auth/second-factor'

/** Where every sign-in on a page ends: at the second factor, or with cookies and a redirect. */
export async function finishInBrowser(scene: Scene, result: SignInResult): Promise<Response> {
  if (result.mfaRequired) return codeCard(scene, result.mfaToken)
  const { context, core, services, visit } = scene
  // Its cookies are about to be replaced, and it would stay open with nobody to end it.
  if (visit.viewer.session && !visit.sentAuthorization)
    await services.sessions.logout(undefined, visit)
  visit.cookies.set(result)
  return context.redirect(nearby(scene, result.redirectTo ?? `${core.config.frontendUrl}/`), 303)
}

/** Cookies set for 127.0.0.1 do not reach localhost, so a redirect stays with the name in use. */
function nearby({ context, core: { config } }: Scene, target: string): string {
  const origin = context.req.header('origin') ?? ''
  const isOwn = config.allowedOrigins.includes(origin) && origin === new URL(context.req.url).origin
  return isOwn && target.startsWith(`${config.url}/`)
    ? origin + target.slice(config.url.length)
    : target
}

export const secondFactorPage: Page = {
  path: PATH,
  show(scene) {
    const { context, core, fields, problem } = scene
    if (!problem) return Promise.resolve(context.redirect(`${core.config.frontendUrl}/`))
    return hasCode(problem, 'invalid_mfa_code', 'rate_limit_exceeded')
      ? codeCard(scene, fields.text('mfaToken'))
      : Promise.reject(problem)
  },
  actions: {
    async submit(scene) {
      const { services, fields, visit } = scene
      const answer = { mfaToken: fields.text('mfaToken'), code: fields.text('code') }
      return finishInBrowser(scene, await services.desk.verifyMfa(answer, visit))
    },
  },
}

function codeCard(scene: Scene, mfaToken: string): Promise<Response> {
  return showCard(scene, {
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
