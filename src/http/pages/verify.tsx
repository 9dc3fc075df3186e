import { Hono } from 'hono'
import type { Core } from '../../core/core.js'
import { AnteroomError } from '../../core/errors.js'
import type { LinkSecret } from '../../identity/tokens/one-time-tokens.js'
import type { Services } from '../services.js'
import type { HttpEnv, OpenVisit } from '../visit.js'
import { readForm } from './forms.js'
import { page } from './layout.js'

/** Mail scanners open links and run scripts, so only a press of the button spends one. */
export function verifyPage(
  core: Core,
  { magicLinks }: Services,
  openVisit: OpenVisit,
): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>()

  routes.get('/auth/verify', async (context) => {
    const secret = secretIn(context.req.query())
    const email = await magicLinks.peek(secret)
    return page(
      context,
      { title: 'Sign in' },
      <form class="card" method="post" action="/auth/verify">
        <h1>Sign in</h1>
        <p>
          You are about to sign in as <strong>{email}</strong>.
        </p>
        <input type="hidden" name="s" value={secret.selector} />
        <input type="hidden" name="v" value={secret.verifier} />
        <button type="submit">Continue</button>
      </form>,
    )
  })

  routes.post('/auth/verify', async (context) => {
    const secret = secretIn({ ...context.req.query(), ...(await readForm(context)) })
    const visit = await openVisit(context)
    const { tokens, redirectTo } = await magicLinks.verifyLink(secret, visit)
    visit.cookies.set(tokens)
    return context.redirect(redirectTo ?? `${core.config.url}/`, 303)
  })
  return routes
}

function secretIn({ s: selector, v: verifier }: Record<string, string | undefined>): LinkSecret {
  if (selector && verifier) return { selector, verifier }
  throw new AnteroomError('invalid_magic_link', 'Part of this link is missing.')
}
