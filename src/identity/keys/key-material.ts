import {
  createHash,
  createPrivateKey,
  createPublicKey,
  createSecretKey,
  generateKeyPair,
  type KeyObject,
} from 'node:crypto'
import { promisify } from 'node:util'
import { calculateJwkThumbprint, type JWK } from 'jose'
import type { Config } from '../../core/config/options.js'
import { AnteroomError } from '../../core/errors.js'

export type Algorithm = Config['jwt']['algorithm']

export interface SigningKey {
  id: string
  algorithm: Algorithm
  /** Absent when only the public half was given. */
  signer?: KeyObject
  verifier: KeyObject
  /** Absent for a shared secret, which must never be published. */
  jwk?: JWK
}

export async function generatePem(algorithm: Algorithm): Promise<string> {
  const generate = promisify(generateKeyPair)
  const { privateKey } = await (algorithm === 'RS256'
    ? generate('rsa', { modulusLength: 2048 })
    : generate('ec', { namedCurve: 'P-256' }))
  return privateKey.export({ format: 'pem', type: 'pkcs8' }).toString()
}

/** Reads a PEM key, private or public, or else a shared secret. `name` is for the error. */
export async function readKey(text: string, name: string): Promise<SigningKey> {
  const refusal = (remedy: string): Error =>
    new AnteroomError('invalid_config', `Option ${name} ${remedy}.`)
  if (!text.includes('-----BEGIN')) {
    if (text.length < 32)
      throw refusal('must be the text of a PEM key, or a secret of at least 32 characters')
    const secret = createSecretKey(Buffer.from(text))
    const id = createHash('sha256').update(`kid:${text}`).digest('base64url').slice(0, 8)
    return { id, algorithm: 'HS256', signer: secret, verifier: secret }
  }

  // Environment files often hold a key on one line, with "\n" written out.
  const pem = text.replace(/\\n/g, '\n').replace(/^\s+/gm, '')
  let signer: KeyObject | undefined
  let verifier: KeyObject
  try {
    signer = pem.includes('PRIVATE KEY')
      ? createPrivateKey({ key: pem, passphrase: '' })
      : undefined
    verifier = createPublicKey(signer ?? pem)
  } catch {
    throw refusal('must be a whole PEM key, without a passphrase')
  }

  const { namedCurve, modulusLength = 0 } = verifier.asymmetricKeyDetails ?? {}
  const isRsa = verifier.asymmetricKeyType === 'rsa' && modulusLength >= 2048
  if (!isRsa && namedCurve !== 'prime256v1')
    throw refusal('must be a P-256 key, or an RSA key of at least 2048 bits')
  const algorithm = isRsa ? 'RS256' : 'ES256'
  const jwk = verifier.export({ format: 'jwk' })
  const id = await calculateJwkThumbprint(jwk)
  return { id, algorithm, signer, verifier, jwk: { ...jwk, kid: id, alg: algorithm, use: 'sig' } }
}
