import { randomUUID } from 'node:crypto'
import { ANONYMOUS, type SignInMethod, type User, type Viewer } from '../../core/caller.js'
import { secondsFromNow, secondsSince } from '../../core/clock.js'
import type { Core } from '../../core/core.js'
import { AnteroomError } from '../../core/errors.js'
import { toUser, type UserRow } from '../accounts/users.js'
import type { AccessTokens } from './access-tokens.js'
import {
  firstRefreshToken,
  parseRefreshToken,
  type RefreshToken,
  successorOf,
} from './refresh-tokens.js'

export interface Tokens {
  accessToken: string
  refreshToken: string
  /** Seconds until the access token expires. */
  expiresIn: number
}

export interface OpenSession {
  user: User
  sessionId: string
  tokens: Tokens
}

export interface Sessions {
  /** Only for completing a sign-in. Null if the account's credentials were withdrawn meanwhile. */
  open(account: UserRow, method: SignInMethod, signedInAt: Date): Promise<OpenSession | null>
  authenticate(accessToken: string): Promise<Viewer>
  refresh(refreshToken: string): Promise<OpenSession>
  /** Ends the token's session or, without a token, the viewer's. Repeating it is harmless. */
  logout(refreshToken: string | undefined, viewer?: Viewer): Promise<void>
}

export function createSessions(core: Core, accessTokens: AccessTokens): Sessions {
  const { db, keyring, hooks, log } = core
  const { accessTtlSeconds, refreshTtlSeconds, refreshGraceSeconds } = core.config.session

  async function handOut(row: UserRow, { value, sessionId }: RefreshToken): Promise<OpenSession> {
    const user = toUser(row)
    const accessToken = await accessTokens.sign(user, sessionId)
    const tokens = { accessToken, refreshToken: value, expiresIn: accessTtlSeconds }
    return { user, sessionId, tokens }
  }

  function renewal(token: RefreshToken): {
    refreshHash: string
    refreshedAt: Date
    expiresAt: Date
  } {
    const expiresAt = secondsFromNow(refreshTtlSeconds)
    return { refreshHash: token.hash, refreshedAt: new Date(), expiresAt }
  }

  async function end(sessionId: string, action: 'logout' | 'refresh_token_reused'): Promise<void> {
    const [ended] = await db.$queryRaw<{ userId: string }[]>`
      DELETE FROM sessions WHERE id = ${sessionId} RETURNING "userId"`
    if (ended) await hooks.emit(action, { userId: ended.userId, sessionId })
  }

  return {
    async open(account, method, signedInAt) {
      const { id: userId, credentialEpoch } = account
      const token = firstRefreshToken(keyring, randomUUID())
      const opened = await db.$transaction(async (tx) => {
        // The row lock makes a ban or a withdrawal either stop this session or find it.
        const unchanged = await tx.$queryRaw<unknown[]>`
          SELECT 1 FROM users
          WHERE id = ${userId} AND "credentialEpoch" = ${credentialEpoch} AND NOT banned FOR SHARE`
        if (unchanged.length === 0) return false
        await tx.session.createMany({
          data: { id: token.sessionId, userId, method, signedInAt, ...renewal(token) },
        })
        return true
      })
      return opened ? handOut(account, token) : null
    },

    async authenticate(accessToken) {
      const { sub, sid } = await accessTokens.verify(accessToken)
      // Read on every request, so that logout, bans and roles hold at once, on every node.
      const session = await db.session.findUnique({ where: { id: sid }, include: { user: true } })
      if (session?.userId !== sub || session.user.banned || session.expiresAt <= new Date()) {
        throw new AnteroomError('token_invalid', 'The session has ended. Sign in again.')
      }
      const method = session.method as SignInMethod
      return {
        user: toUser(session.user),
        session: { id: sid, method, signedInAt: session.signedInAt },
      }
    },

    async refresh(refreshToken) {
      const token = parseRefreshToken(keyring, refreshToken)
      if (!token) throw invalidRefreshToken()
      const { sessionId } = token
      const successor = successorOf(keyring, token)

      // One statement decides a race, so a family never forks.
      const live = { id: sessionId, expiresAt: { gt: new Date() } }
      const rotated = await db.session.updateMany({
        where: { ...live, refreshHash: token.hash },
        data: renewal(successor),
      })
      const session = await db.session.findUnique({ where: live, include: { user: true } })
      if (!session || session.user.banned) throw invalidRefreshToken()

      const inGrace =
        refreshGraceSeconds > 0 &&
        session.refreshHash === successor.hash &&
        secondsSince(session.refreshedAt) < refreshGraceSeconds
      if (rotated.count === 0 && !inGrace) {
        log.warn({ userId: session.userId, sessionId }, 'A refresh token was used twice')
        await end(sessionId, 'refresh_token_reused')
        throw invalidRefreshToken()
      }
      await hooks.emit('session_refreshed', { userId: session.userId, sessionId })
      return handOut(session.user, successor)
    },

    async logout(refreshToken, viewer = ANONYMOUS) {
      const named = refreshToken ? parseRefreshToken(keyring, refreshToken) : null
      const sessionId = named?.sessionId ?? viewer.session?.id
      if (sessionId) await end(sessionId, 'logout')
    },
  }
}

function invalidRefreshToken(): AnteroomError {
  return new AnteroomError(
    'refresh_token_invalid',
    'The refresh token is missing, expired or already used. Sign in again.',
  )
}
