import type { Viewer } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { hasCode } from '../core/errors.js'
import { HOUR_SECONDS } from '../core/runtime/clock.js'
import type { Perspective, ViewAs } from '../identity/view-as.js'
import type { OpenVisit, Visit } from './visit.js'

// The console, the admin's own account and the APIs are never seen as someone else.
const OWN_PATHS = /^\/((admin|auth|sign-in|graphql|v1|wp-json)(\/|$)|account\/?$)/
const SECONDS = 8 * HOUR_SECONDS

/** The cookie is no credential. It only narrows the session that it was made for. */
export function keepView({ keyring }: Core, { cookies, viewer }: Visit, { viewAs }: Viewer): void {
  const perspective = viewAs?.kind === 'user' ? { userId: viewAs.user?.id } : viewAs?.kind
  const sealed = keyring.seal('view-as', JSON.stringify([viewer.session?.id, perspective]))
  cookies.keep('view', sealed, SECONDS)
}

export function endView({ cookies }: Visit): void {
  cookies.keep('view', '', 0)
}

/** Like `openVisit`, but the site is as someone else gets it while an admin has asked for that. */
export function withViewAs({ keyring }: Core, viewAs: ViewAs, openVisit: OpenVisit): OpenVisit {
  function perspectiveOf({ cookies, viewer, sentAuthorization }: Visit): Perspective | undefined {
    const sealed = cookies.read('view')
    if (!sealed || !viewer.session || viewer.viewAs || sentAuthorization) return undefined
    try {
      const [id, kept] = JSON.parse(keyring.unseal('view-as', sealed)) as [string, Perspective]
      return id === viewer.session.id ? kept : undefined
    } catch {
      return undefined
    }
  }

  return async (context) => {
    const visit = await openVisit(context)
    const perspective = perspectiveOf(visit)
    if (!perspective || OWN_PATHS.test(context.req.path)) return visit
    try {
      const narrowed = { ...visit, viewer: await viewAs.resume(perspective, visit) }
      if (context.var.browserVisit) context.set('browserVisit', narrowed)
      return narrowed
    } catch (error) {
      if (!hasCode(error, 'forbidden', 'user_not_found')) throw error
      endView(visit)
      return visit
    }
  }
}
