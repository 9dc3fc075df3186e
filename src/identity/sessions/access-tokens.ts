import { decodeProtectedHeader, errors, type JWTVerifyGetKey, SignJWT } from 'jose'
import { LRUCache } from 'lru-cache'
import type { User } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { randomToken } from '../../core/crypto/crypto.js'
import type { SigningKeys } from '../keys/signing-keys.js'
import {
  ACCESS_TOKEN_TYPE,
  type AccessTokenClaims,
  verifyAccessToken,
} from './verify-access-token.js'

export interface AccessTokens {
  sign(user: User, sessionId: string): Promise<string>
  verify(token: string): Promise<Verified>
}

interface Verified extends Pick<AccessTokenClaims, 'sub' | 'sid' | 'exp'> {
  keyId: string
}

const REMEMBERED_CHARACTERS = 16_000_000

export function createAccessTokens({ config, hooks }: Core, keys: SigningKeys): AccessTokens {
  // A signature that was good stays good. Expiry, the key and the session are checked each time.
  const verified = new LRUCache<string, Verified>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_claims, token) => token.length,
  })
  const getKey: JWTVerifyGetKey = async ({ kid, alg }) => {
    const key = await keys.find(String(kid))
    // The key decides the algorithm, never the token.
    if (key?.algorithm !== alg) throw new errors.JWKSNoMatchingKey()
    return key.verifier
  }

  return {
    async sign(user, sessionId) {
      const custom = await hooks.filter('access_token_claims', {}, { user, sessionId })
      const { id: kid, algorithm: alg, signer } = await keys.current()
      if (!signer) throw new Error('The signing key has no private part.')
      const iat = Math.floor(Date.now() / 1000)
      // Ours come last, so that a filter can add claims but not replace these.
      const claims: AccessTokenClaims = {
        ...custom,
        iss: config.jwt.issuer ?? config.url,
        aud: config.jwt.audience,
        sub: user.id,
        sid: sessionId,
        jti: randomToken(12),
        iat,
        exp: iat + config.session.accessTtlSeconds,
        email: user.email,
        email_verified: user.emailVerified,
        roles: user.effectiveRoles,
        permissions: user.permissions,
      }
      return new SignJWT(claims)
        .setProtectedHeader({ alg, kid, typ: ACCESS_TOKEN_TYPE })
        .sign(signer)
    },

    async verify(token) {
      const known = verified.get(token)
      if (known && known.exp * 1000 > Date.now() && (await keys.find(known.keyId))) return known
      // The default issuer is not demanded: a token counts only if its session is in this database.
      const { sub, sid, exp } = await verifyAccessToken(token, getKey, config.jwt)
      const claims = { sub, sid, exp, keyId: String(decodeProtectedHeader(token).kid) }
      // A copy, since the token is a slice that would keep the whole header alive.
      verified.set(Buffer.from(token).toString(), claims)
      return claims
    },
  }
}
