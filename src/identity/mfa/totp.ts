import { Secret, TOTP } from 'otpauth'
import { renderSVG } from 'uqr'

export interface TotpEnrollment {
  /** Base32, for typing into an authenticator app. */
  secret: string
  uri: string
  qrSvg: string
}

export function newEnrollment(issuer: string, email: string): TotpEnrollment {
  // The colon parts issuer from account in the URI's label.
  const totp = new TOTP({
    issuer: issuer.replaceAll(':', ''),
    label: email,
    secret: new Secret({ size: 20 }),
  })
  const uri = totp.toString()
  return { secret: totp.secret.base32, uri, qrSvg: qrSvgOf(uri) }
}

export function qrSvgOf(uri: string): string {
  return renderSVG(uri, { border: 4 })
}

/** The 30-second step that a code belongs to: the current one, or a neighbour, for clocks that drift. */
export function stepOfCode(secret: string, code: string): number | null {
  if (!/^\d{6}$/.test(code)) return null
  const totp = new TOTP({ secret: Secret.fromBase32(secret) })
  const timestamp = Date.now()
  const offset = totp.validate({ token: code, window: 1, timestamp })
  return offset === null ? null : totp.counter({ timestamp }) + offset
}
