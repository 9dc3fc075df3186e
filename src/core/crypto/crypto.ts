import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  hkdfSync,
  randomBytes,
  timingSafeEqual,
} from 'node:crypto'

/** Each purpose has a key of its own, so a value made for one is worthless for another. */
export interface Keyring {
  hmac(purpose: string, value: string): string
  /** Encrypts and authenticates, with AES-256-GCM. */
  seal(purpose: string, plaintext: string): string
  unseal(purpose: string, sealed: string): string
}

const IV_BYTES = 12
const TAG_BYTES = 16

/** By purpose, the HMAC keys of earlier secrets, oldest first. A value goes through each in turn. */
export type EarlierKeys = Partial<Record<string, string[]>>

export function deriveKey(secret: string, label: string): Buffer {
  return Buffer.from(hkdfSync('sha256', secret, 'anteroom', label, 32))
}

function digest(value: string, key: Buffer): string {
  return createHmac('sha256', key).update(value).digest('base64url')
}

export function createKeyring(secret: string, earlier: EarlierKeys = {}): Keyring {
  const keys = new Map<string, Buffer>()

  function keyFor(label: string): Buffer {
    const key = keys.get(label) ?? deriveKey(secret, label)
    keys.set(label, key)
    return key
  }

  return {
    hmac(purpose, value) {
      const inner = earlier[purpose]?.reduce(
        (text, key) => digest(text, Buffer.from(key, 'hex')),
        value,
      )
      return digest(inner ?? value, keyFor(`hmac:${purpose}`))
    },

    seal(purpose, plaintext) {
      const iv = randomBytes(IV_BYTES)
      const cipher = createCipheriv('aes-256-gcm', keyFor(`seal:${purpose}`), iv)
      const body = Buffer.concat([cipher.update(plaintext, 'utf8'), cipher.final()])
      return Buffer.concat([iv, body, cipher.getAuthTag()]).toString('base64url')
    },

    unseal(purpose, sealed) {
      const bytes = Buffer.from(sealed, 'base64url')
      const iv = bytes.subarray(0, IV_BYTES)
      const decipher = createDecipheriv('aes-256-gcm', keyFor(`seal:${purpose}`), iv, {
        authTagLength: TAG_BYTES,
      }).setAuthTag(bytes.subarray(-TAG_BYTES))
      const body = decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES))
      return Buffer.concat([body, decipher.final()]).toString('utf8')
    },
  }
}

export function randomToken(bytes = 32): string {
  return randomBytes(bytes).toString('base64url')
}

export function constantTimeEqual(left: string, right: string): boolean {
  const [a, b] = [Buffer.from(left), Buffer.from(right)]
  return a.length === b.length && timingSafeEqual(a, b)
}
