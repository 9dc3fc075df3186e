import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto'
import { calculateJwkThumbprint, type JWK } from 'jose'
import type { Core } from '../../core/core.js'
import type { SigningKey as KeyRow } from '../../core/database/generated/client.js'
import { lockUntilCommit } from '../../core/database/open.js'

export interface SigningKey {
  id: string
  algorithm: string
  privateKey: KeyObject
  publicKey: KeyObject
}

export interface SigningKeys {
  current(): Promise<SigningKey>
  find(id: string): Promise<SigningKey | undefined>
  jwks(): Promise<{ keys: JWK[] }>
}

export async function openSigningKeys({ db, keyring }: Core): Promise<SigningKeys> {
  async function generate(): Promise<KeyRow & { publicJwk: object }> {
    const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })
    const publicJwk = publicKey.export({ format: 'jwk' })
    const pem = privateKey.export({ format: 'pem', type: 'pkcs8' }).toString()
    return {
      id: await calculateJwkThumbprint(publicJwk),
      algorithm: 'ES256',
      publicJwk: publicJwk as Record<string, string>,
      sealedPrivateKey: keyring.seal('signing-key', pem),
      createdAt: new Date(),
    }
  }

  const row = await db.$transaction(async (tx) => {
    await lockUntilCommit(tx, 'signing-keys')
    return (await tx.signingKey.findFirst()) ?? tx.signingKey.create({ data: await generate() })
  })
  const privateKey = createPrivateKey(keyring.unseal('signing-key', row.sealedPrivateKey))
  const key = { ...row, privateKey, publicKey: createPublicKey(privateKey) }
  const jwk = { ...(row.publicJwk as JWK), kid: row.id, alg: row.algorithm, use: 'sig' }

  return {
    current: () => Promise.resolve(key),
    find: (id) => Promise.resolve(id === key.id ? key : undefined),
    jwks: () => Promise.resolve({ keys: [jwk] }),
  }
}
