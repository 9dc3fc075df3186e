import { errors, jwtVerify, SignJWT } from 'jose'
import type { User } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { randomToken } from '../../core/crypto.js'
import { AnteroomError } from '../../core/errors.js'
import type { SigningKeys } from '../keys/signing-keys.js'

export interface AccessTokens {
  sign(user: User, sessionId: string): Promise<string>
  /** Checks signature and age only. Whether the session still lives is for the database to say. */
  verify(token: string): Promise<{ sub: string; sid: string }>
}

const TOKEN_TYPE = 'at+jwt'

export function createAccessTokens({ config }: Core, keys: SigningKeys): AccessTokens {
  return {
    async sign(user, sessionId) {
      const key = await keys.current()
      const { email, emailVerified, roles } = user
      return new SignJWT({ sid: sessionId, email, email_verified: emailVerified, roles })
        .setProtectedHeader({ alg: key.algorithm, kid: key.id, typ: TOKEN_TYPE })
        .setSubject(user.id)
        .setIssuer(config.url)
        .setJti(randomToken(12))
        .setIssuedAt()
        .setExpirationTime(`${config.session.accessTtlSeconds}s`)
        .sign(key.privateKey)
    },

    async verify(token) {
      try {
        const { payload } = await jwtVerify<{ sub: string; sid: string }>(
          token,
          async ({ kid, alg }) => {
            const key = await keys.find(String(kid))
            // The key decides the algorithm, never the token.
            if (key?.algorithm !== alg) throw new errors.JWKSNoMatchingKey()
            return key.publicKey
          },
          { typ: TOKEN_TYPE, requiredClaims: ['sub', 'sid', 'exp'] },
        )
        return payload
      } catch (error) {
        if (error instanceof errors.JWTExpired) {
          throw new AnteroomError('token_expired', 'The access token has expired. Refresh it.')
        }
        if (!(error instanceof errors.JOSEError)) throw error
        throw new AnteroomError('token_invalid', 'The access token is not valid.')
      }
    },
  }
}
