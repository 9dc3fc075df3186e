import { parse, serialize } from 'hono/utils/cookie'
import type { Config } from '../core/config/options.js'
import type { OpenSession } from '../identity/sessions/sessions.js'
import type { ResponseHeaders } from './response-headers.js'

/** What ties an OAuth sign-in to its browser, the chat session, a form's notice, the last topic seen, and "View as". */
type SideCookie = 'oauth' | 'chat' | 'notice' | 'topic' | 'view'

export interface SessionCookies {
  accessToken: string | undefined
  refreshToken: string | undefined
  read(name: SideCookie): string | undefined
  keep(name: SideCookie, value: string, seconds: number): void
  set(session: OpenSession): void
  clear(): void
}

/** Reads a request's session cookies, and writes changes to `responseHeaders`. */
export function sessionCookies(
  config: Config,
  request: Request,
  responseHeaders: ResponseHeaders,
): SessionCookies {
  const secure = config.url.startsWith('https:')
  // The prefix keeps a sibling subdomain from planting a session of its own.
  const prefix = secure ? '__Host-anteroom' : 'anteroom'
  const [access, refresh] = [`${prefix}_access`, `${prefix}_refresh`]
  const received = parse(request.headers.get('cookie') ?? '')

  function write(name: string, value: string, maxAge: number | undefined): void {
    const options = { httpOnly: true, sameSite: 'Lax', secure, path: '/', maxAge } as const
    responseHeaders['set-cookie'] = [
      responseHeaders['set-cookie'] ?? [],
      serialize(name, value, options),
    ].flat()
  }

  return {
    accessToken: received[access],
    refreshToken: received[refresh],
    read: (name) => received[`${prefix}_${name}`],
    keep(name, value, seconds) {
      write(`${prefix}_${name}`, value, seconds)
    },
    set({ tokens: { accessToken, refreshToken }, remembered }) {
      const maxAge = remembered ? config.session.refreshTtlSeconds : undefined
      // The access cookie outlives its token, so that expiry shows as a 401, not as signed out.
      write(access, accessToken, maxAge)
      write(refresh, refreshToken, maxAge)
    },
    clear() {
      write(access, '', 0)
      write(refresh, '', 0)
    },
  }
}
