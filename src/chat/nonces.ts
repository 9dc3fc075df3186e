import { constantTimeEqual, type Keyring } from '../core/crypto/crypto.js'
import { HOUR_SECONDS, secondsFromNow } from '../core/runtime/clock.js'

const NONCE_TTL_SECONDS = 12 * HOUR_SECONDS

/** A nonce is `session.expiry.signature`, so checking one needs neither a cookie nor a look-up. */
export function signNonce(keyring: Keyring, sessionId: string): { nonce: string; expiresAt: Date } {
  const expiresAt = secondsFromNow(NONCE_TTL_SECONDS)
  const body = `${sessionId}.${expiresAt.getTime()}`
  return { nonce: `${body}.${keyring.hmac('chat-nonce', body)}`, expiresAt }
}

/** The session that a valid, unexpired nonce names. */
export function sessionOfNonce(keyring: Keyring, nonce: string | null): string | null {
  if (!nonce) return null
  const [sessionId = '', expiry = ''] = nonce.split('.', 2)
  const body = `${sessionId}.${expiry}`
  const genuine = constantTimeEqual(nonce, `${body}.${keyring.hmac('chat-nonce', body)}`)
  return genuine && Number(expiry) > Date.now() ? sessionId : null
}
