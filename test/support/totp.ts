import { createHmac } from 'node:crypto'
import { passTime } from './time.js'

/** What an authenticator app shows, worked out from RFC 6238 and not by the product's library. */
export function totpCode(base32, secondsFromNow = 0) {
  const bits = [...base32].map((letter) =>
    'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, '0'),
  )
  const key = Buffer.from(
    bits
      .join('')
      .match(/.{8}/g)
      .map((byte) => parseInt(byte, 2)),
  )
  const counter = Buffer.alloc(8)
  counter.writeBigUInt64BE(BigInt(Math.floor((Date.now() / 1000 + secondsFromNow) / 30)))
  const digest = createHmac('sha1', key).update(counter).digest()
  return String((digest.readUInt32BE(digest[19] & 15) & 0x7fffffff) % 1_000_000).padStart(6, '0')
}

/** Turns a user's second factor on. `nextCode` moves the clock to a step that is not yet used. */
export async function enableMfa(app, user) {
  const { secret } = await app.mfa.enroll(user)
  const backupCodes = await app.mfa.confirm(user, totpCode(secret))
  return { secret, backupCodes, nextCode: () => (passTime(30), totpCode(secret)) }
}
