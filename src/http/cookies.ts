import { parse, serialize } from 'hono/utils/cookie'
import type { Config } from '../core/config/options.js'
import type { Tokens } from '../identity/sessions/sessions.js'

export interface SessionCookies {
  accessToken: string | undefined
  refreshToken: string | undefined
  set(tokens: Tokens): void
  clear(): void
}

/** Reads a request's session cookies, and writes changes to `responseHeaders`. */
export function sessionCookies(
  config: Config,
  request: Request,
  responseHeaders: Headers,
): SessionCookies {
  const secure = config.url.startsWith('https:')
  // The prefix keeps a sibling subdomain from planting a session of its own.
  const prefix = secure ? '__Host-anteroom' : 'anteroom'
  const [access, refresh] = [`${prefix}_access`, `${prefix}_refresh`]
  const received = parse(request.headers.get('cookie') ?? '')

  function write(name: string, value: string, maxAge: number): void {
    const options = { httpOnly: true, sameSite: 'Lax', secure, path: '/', maxAge } as const
    responseHeaders.append('set-cookie', serialize(name, value, options))
  }

  return {
    accessToken: received[access],
    refreshToken: received[refresh],
    set({ accessToken, refreshToken }) {
      // The access cookie outlives its token, so that expiry shows as a 401, not as signed out.
      write(access, accessToken, config.session.refreshTtlSeconds)
      write(refresh, refreshToken, config.session.refreshTtlSeconds)
    },
    clear() {
      write(access, '', 0)
      write(refresh, '', 0)
    },
  }
}
