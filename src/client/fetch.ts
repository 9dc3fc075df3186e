import type { Saved, Session } from './session.js'

interface FetchOptions {
  send: typeof fetch
  /** What a relative URL means where there is no page. */
  url: string
  origins: string[]
  cookieMode: boolean
}

/** Adds the credentials. On a 401 it refreshes once, and resends once. */
export function authenticatedFetch(
  session: Session,
  { send, url, origins, cookieMode }: FetchOptions,
): typeof fetch {
  function attempt(request: Request, saved: Saved | null): Promise<Response> {
    if (saved?.tokens) request.headers.set('authorization', `Bearer ${saved.tokens.accessToken}`)
    return send(request)
  }

  return async (input, init) => {
    const target =
      typeof input === 'string' && typeof location === 'undefined' ? new URL(input, url) : input
    const { origin } = new URL(
      target instanceof Request ? target.url : target,
      typeof document === 'undefined' ? url : document.baseURI,
    )
    if (!origins.includes(origin)) return send(target, init)

    const wantsCookies =
      cookieMode &&
      !init?.credentials &&
      !(target instanceof Request && target.credentials === 'omit')
    const request = new Request(target, wantsCookies ? { ...init, credentials: 'include' } : init)
    if (request.headers.has('authorization')) return send(request)
    if (cookieMode && origin === new URL(url).origin)
      request.headers.set('x-anteroom-auth', 'cookie')

    const used = await session.read()
    if (!used && !cookieMode) return send(request)
    // Copied first, since sending uses up the body.
    const spare = request.clone()
    const response = await attempt(request, used)
    const renewed =
      response.status === 401 && (await untilAborted(session.refresh(used), request.signal))
    // What one user began is not resent in the name of the next.
    if (!renewed || (used && used.user.id !== renewed.user.id)) return response
    response.body?.cancel().catch(() => undefined)
    return attempt(spare, renewed)
  }
}

/** The refresh goes on for the others who wait for it. */
function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      reject(signal.reason as Error)
    }
    if (signal.aborted) abort()
    signal.addEventListener('abort', abort)
    void work.then(resolve, reject).finally(() => {
      signal.removeEventListener('abort', abort)
    })
  })
}
