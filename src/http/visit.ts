import type { Context } from 'hono'
import type { Visitor } from '../chat/gates.js'
import { ANONYMOUS, type Viewer } from '../core/caller.js'
import type { Config } from '../core/config/options.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { findClientIp, parseIp } from '../core/ip.js'
import type { Sessions } from '../identity/sessions/sessions.js'
import { type SessionCookies, sessionCookies } from './cookies.js'
import { isFromForeignOrigin } from './cors.js'

export interface HttpEnv {
  Bindings: { ip?: string }
  Variables: { requestId: string; responseHeaders: Headers; config: Config }
}

/** One request, with who made it. */
export interface Visit extends Visitor {
  requestId: string
  /** Set when the access token is expired, revoked or invalid. The viewer is then anonymous. */
  staleToken: AnteroomError | null
  cookieMode: boolean
  cookies: SessionCookies
}

export type OpenVisit = (context: Context<HttpEnv>) => Promise<Visit>

export function createVisits(core: Core, sessions: Sessions): OpenVisit {
  const { config, hooks } = core

  async function findIp(request: Request, peer: string | undefined): Promise<string | null> {
    const ip = findClientIp(peer, request.headers.get('x-forwarded-for'), config.trustedProxies)
    const filtered: unknown = await hooks.filter('client_ip', ip, { request }, { onFailure: ip })
    if (filtered === ip || typeof filtered !== 'string') return ip
    return parseIp(filtered)?.toString() ?? ip
  }

  async function identify(
    token?: string,
  ): Promise<{ viewer: Viewer; staleToken: Visit['staleToken'] }> {
    try {
      const viewer = token === undefined ? ANONYMOUS : await sessions.authenticate(token)
      return { viewer, staleToken: null }
    } catch (error) {
      if (!(error instanceof AnteroomError) || error.status !== 401) throw error
      return { viewer: ANONYMOUS, staleToken: error }
    }
  }

  return async ({ req: { raw: request }, env, var: { requestId, responseHeaders } }) => {
    const { headers } = request
    const cookies = sessionCookies(config, request, responseHeaders)
    const bearer = /^Bearer\b(.*)$/i.exec(headers.get('authorization') ?? '')?.[1]?.trim()
    const cookieMode =
      config.session.cookieMode || headers.get('x-anteroom-auth')?.toLowerCase() === 'cookie'

    const usesCookies = cookieMode || Boolean(cookies.accessToken ?? cookies.refreshToken)
    if (usesCookies && isFromForeignOrigin(request, config)) {
      const message = 'This origin may not use cookies here. Add it to ANTEROOM_ALLOWED_ORIGINS.'
      throw new AnteroomError('forbidden', message)
    }

    const identity = await identify(
      bearer ?? (cookies.accessToken === '' ? undefined : cookies.accessToken),
    )
    return {
      ...identity,
      requestId,
      cookies,
      cookieMode,
      ip: await findIp(request, env.ip),
      nonce: headers.get('x-anteroom-nonce') ?? headers.get('x-wp-nonce'),
      hasBearerToken: bearer !== undefined && identity.viewer.user !== null,
    }
  }
}
