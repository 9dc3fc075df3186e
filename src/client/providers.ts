import { AnteroomClientError } from './errors.js'

const VERIFIER_KEY = 'anteroom:oauth'
const POLL_MS = 200

/** Resolves to what the popup posts. Call it straight from a click, or the browser blocks it. */
export function viaPopup<Outcome>(authorize: URL): Promise<Outcome> {
  authorize.searchParams.set('mode', 'popup')
  authorize.searchParams.set('origin', location.origin)
  const popup = open(authorize, '_blank', 'popup,width=520,height=680')

  return new Promise((resolve, reject) => {
    if (!popup) {
      reject(
        new AnteroomClientError(
          'popup_blocked',
          'The browser blocked the sign-in window. Allow pop-ups for this site.',
        ),
      )
      return
    }
    const listening = new AbortController()
    let timesSeenClosed = 0
    // Its message may arrive just after it has closed.
    const timer = setInterval(() => {
      if (!popup.closed || ++timesSeenClosed < 3) return
      stop()
      reject(
        new AnteroomClientError(
          'popup_closed',
          'The sign-in window was closed before the sign-in was complete.',
        ),
      )
    }, POLL_MS)

    function stop(): void {
      clearInterval(timer)
      listening.abort()
    }

    function onMessage({
      origin,
      source,
      data,
    }: MessageEvent<{ type?: string; error?: { code: string; message: string } } | null>): void {
      if (origin !== authorize.origin || source !== popup || data?.type !== 'anteroom:oauth') return
      stop()
      if (data.error) reject(new AnteroomClientError(data.error.code, data.error.message))
      else resolve(data as Outcome)
    }
    addEventListener('message', onMessage, { signal: listening.signal })
  })
}

/** Leaves the page. Tokens cannot come back in a URL, so a code does, which only this tab can redeem. */
export async function viaRedirect(authorize: URL, cookieMode: boolean): Promise<void> {
  if (!cookieMode) {
    const verifier = base64url(crypto.getRandomValues(new Uint8Array(32)))
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(verifier))
    sessionStorage.setItem(VERIFIER_KEY, verifier)
    authorize.searchParams.set('code_challenge', base64url(new Uint8Array(digest)))
  }
  location.assign(authorize)
}

/** Takes the code of a returning redirect out of the address bar. */
export function takeReturnedCode(): { code: string; verifier: string } | null {
  if (typeof location === 'undefined') return null
  const url = new URL(location.href)
  const code = url.searchParams.get('anteroom_code')
  if (!code) return null
  url.searchParams.delete('anteroom_code')
  history.replaceState(history.state, '', url)

  const verifier = sessionStorage.getItem(VERIFIER_KEY)
  sessionStorage.removeItem(VERIFIER_KEY)
  return verifier ? { code, verifier } : null
}

function base64url(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...bytes))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '')
}
