import type { Core } from '../core.js'

const MAX_TOKEN_LENGTH = 2048
const TIMEOUT_MS = 5000

/** Asks Cloudflare whether a widget's token is good. Anything but a clear yes is a no. */
export async function passesTurnstile(
  { config: { turnstile }, log }: Core,
  token: string | null | undefined,
  ip: string | null,
): Promise<boolean> {
  if (!turnstile || !token || token.length > MAX_TOKEN_LENGTH) return false
  const body = new URLSearchParams({ secret: turnstile.secret, response: token })
  if (ip) body.set('remoteip', ip)

  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS)
    const response = await fetch(turnstile.verifyUrl, {
      method: 'POST',
      body,
      signal,
      redirect: 'error',
    })
    const verdict = (await response.json()) as { success?: unknown; 'error-codes'?: unknown }
    if (response.ok && verdict.success === true) return true
    log.warn(
      { status: response.status, reasons: verdict['error-codes'] },
      'Turnstile refused a token',
    )
  } catch (error) {
    log.error({ err: error }, 'Turnstile could not be reached')
  }
  return false
}
