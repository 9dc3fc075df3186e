import type { PageContext } from './page-context.js'
import { here } from './paths.js'
import { unsealReturned } from './sealed.js'

// A page that answered its form with a new secret would make another at each reload. So the form
// redirects, and the secret travels sealed in the notice's cookie, which the next page clears.

interface Secrets {
  'api-key': { name: string; secret: string }
  'backup-codes': string[]
  enrollment: { secret: string; uri: string }
  'issued-link': { linkUrl: string; code: string; until: string }
  'webhook-secret': { id: string; secret: string }
}

const SECONDS = 60

export function redirectWithSecret<Kind extends keyof Secrets>(
  ctx: PageContext,
  kind: Kind,
  secret: Secrets[Kind],
): Response {
  const json = JSON.stringify({ secret, expiresAt: Date.now() + SECONDS * 1000 })
  ctx.visit.cookies.keep(
    'notice',
    ctx.core.keyring.seal(`shown-once:${kind}`, `${placeOf(ctx)}${json}`),
    SECONDS,
  )
  return ctx.http.redirect(here(ctx.http), 303)
}

/** What the form before this page made, if it was of this kind. */
export function broughtSecret<Kind extends keyof Secrets>(
  ctx: PageContext,
  kind: Kind,
): Secrets[Kind] | undefined {
  const sealed = ctx.visit.cookies.read('notice')
  const text =
    sealed && !ctx.problem ? unsealReturned(ctx, `shown-once:${kind}`, sealed) : undefined
  const place = placeOf(ctx)
  if (!text?.startsWith(place)) return undefined
  const { secret, expiresAt } = JSON.parse(text.slice(place.length)) as {
    secret: Secrets[Kind]
    expiresAt: number
  }
  return expiresAt > Date.now() ? secret : undefined
}

/** Only the session that made a secret is shown it, and only on the page where it did. */
function placeOf({ http, visit }: PageContext): string {
  return JSON.stringify([visit.viewer.session?.id, http.req.path])
}
