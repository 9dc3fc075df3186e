import { constantTimeEqual, type Keyring, randomToken } from '../../core/crypto/crypto.js'

/**
 * A token names its session and carries our signature. So a spent token is still known as ours
 * without a row for each, and a session needs to keep only the hash of its newest.
 */
export interface RefreshToken {
  value: string
  sessionId: string
  hash: string
}

export function firstRefreshToken(keyring: Keyring, sessionId: string): RefreshToken {
  return assemble(keyring, sessionId, randomToken())
}

/** Derived, so that the grace period can hand out the same successor without having stored it. */
export function successorOf(keyring: Keyring, token: RefreshToken): RefreshToken {
  return assemble(keyring, token.sessionId, keyring.hmac('refresh-successor', token.value))
}

/** Null unless we issued this token, spent or not. */
export function parseRefreshToken(keyring: Keyring, value: string): RefreshToken | null {
  const [sessionId = '', secret = ''] = value.split('~', 2)
  const token = assemble(keyring, sessionId, secret)
  return constantTimeEqual(token.value, value) ? token : null
}

function assemble(keyring: Keyring, sessionId: string, secret: string): RefreshToken {
  const body = `${sessionId}~${secret}`
  const value = `${body}~${keyring.hmac('refresh-signature', body).slice(0, 22)}`
  return { value, sessionId, hash: keyring.hmac('refresh-token', value) }
}
