import {
  createRemoteJWKSet,
  decodeJwt,
  decodeProtectedHeader,
  generateKeyPair,
  jwtVerify,
  SignJWT,
  UnsecuredJWT,
} from 'jose'
import { describe, expect, test } from 'vitest'
import { LogoutDocument, MeDocument, RefreshDocument } from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

const DAY = 86_400
const DEAD = { code: 'refresh_token_invalid', status: 401, httpStatus: 200 }
const REVOKED = { code: 'token_invalid', httpStatus: 401 }

async function signedUp(options) {
  const server = await startServer(options)
  const refresh = ({ tokens }) =>
    server.client.run(RefreshDocument, { refreshToken: tokens.refreshToken })
  const me = (session) => server.client.as(session).run(MeDocument)
  return { ...server, refresh, me, first: await server.signup() }
}

describe('refreshing', () => {
  test('rotates both tokens and keeps the session id', async () => {
    const { first, refresh, me } = await signedUp()
    const second = await refresh(first)

    expect(second.tokens.refreshToken).not.toBe(first.tokens.refreshToken)
    expect(second.tokens.accessToken).not.toBe(first.tokens.accessToken)
    expect((await me(second)).sessionId).toBe(first.user.sessionId)
  })

  test('reuse of any earlier token ends that family, and no other', async () => {
    const { fired, plugins } = recorder('refresh_token_reused')
    const { first, refresh, me, login } = await signedUp({ plugins })
    const other = await login()
    const newest = await refresh(await refresh(first))

    await expect(refresh(first)).rejects.toMatchObject(DEAD)
    await expect(refresh(newest)).rejects.toMatchObject(DEAD)
    await expect(me(newest)).rejects.toMatchObject(REVOKED)
    await expect(refresh(other)).resolves.toHaveProperty('tokens')
    expect(fired).toMatchObject([{ userId: first.user.id, sessionId: first.user.sessionId }])
  })

  test('parallel refreshes never fork a family', async () => {
    const { first, refresh } = await signedUp()
    const { ok = 0, refresh_token_invalid: refused } = await tally(times(20, () => refresh(first)))

    expect(ok).toBeLessThanOrEqual(1)
    expect(ok + refused).toBe(20)
  })

  test('a made-up token ends nothing, even with the right session id', async () => {
    const { first, refresh } = await signedUp()
    const { accessToken, refreshToken } = first.tokens
    const forgeries = [
      '',
      '\0',
      accessToken,
      `${refreshToken}x`,
      refreshToken.replace('~', '~x'),
      `${first.user.sessionId}~a~b`,
    ]

    for (const forged of forgeries) {
      await expect(refresh({ tokens: { refreshToken: forged } })).rejects.toMatchObject(DEAD)
    }
    await expect(refresh(first)).resolves.toHaveProperty('tokens')
  })

  test('in the grace period, the previous token gives the same successor', async () => {
    const { first, refresh, me } = await signedUp({ session: { refreshGraceSeconds: 30 } })
    const results = await Promise.all(times(8, () => refresh(first)))
    expect(new Set(results.map(({ tokens }) => tokens.refreshToken)).size).toBe(1)

    passTime(31)
    await expect(refresh(first)).rejects.toMatchObject(DEAD)
    await expect(me(results[0])).rejects.toMatchObject(REVOKED)
  })

  test('a token lasts 14 days', async () => {
    const { first, refresh } = await signedUp()
    passTime(14 * DAY - 60)
    const second = await refresh(first)
    passTime(14 * DAY)
    await expect(refresh(second)).rejects.toMatchObject(DEAD)
  })
})

describe('logging out', () => {
  test('holds from the next request, and can be repeated', async () => {
    const { client, first, refresh, me } = await signedUp()
    const logout = () => client.run(LogoutDocument, { refreshToken: first.tokens.refreshToken })

    expect([await logout(), await logout()]).toEqual([true, true])
    await expect(me(first)).rejects.toMatchObject(REVOKED)
    await expect(refresh(first)).rejects.toMatchObject(DEAD)
  })

  test("without a token ends the caller's session, and says so if there is none", async () => {
    const { client, first, me } = await signedUp()
    await expect(client.run(LogoutDocument)).rejects.toMatchObject({ code: 'token_missing' })
    await client.as(first).run(LogoutDocument)
    await expect(me(first)).rejects.toMatchObject(REVOKED)
  })
})

describe('access tokens', () => {
  test('can be checked against the JWKS, which holds no private part', async () => {
    const { origin, first, client } = await signedUp()
    const jwks = createRemoteJWKSet(new URL('/.well-known/jwks.json', origin))
    const { payload, protectedHeader } = await jwtVerify(first.tokens.accessToken, jwks, {
      issuer: origin,
    })

    expect(protectedHeader.alg).toBe('ES256')
    expect(payload).toMatchObject({
      sub: first.user.id,
      sid: first.user.sessionId,
      exp: payload.iat + 900,
    })
    const { keys } = await (await client.request('/.well-known/jwks.json')).json()
    expect(Object.keys(keys[0]).sort()).toEqual(['alg', 'crv', 'kid', 'kty', 'use', 'x', 'y'])
  })

  test('are refused when unsigned, signed by another key, or of another kind', async () => {
    const { first, me } = await signedUp()
    const { accessToken, refreshToken } = first.tokens
    const [header, claims] = [decodeProtectedHeader(accessToken), decodeJwt(accessToken)]
    const forgeries = [
      new UnsecuredJWT(claims).encode(),
      await new SignJWT(claims)
        .setProtectedHeader(header)
        .sign((await generateKeyPair('ES256')).privateKey),
      await new SignJWT(claims)
        .setProtectedHeader({ ...header, alg: 'HS256' })
        .sign(new Uint8Array(32)),
      refreshToken,
      '',
    ]
    for (const forged of forgeries) {
      await expect(me({ tokens: { accessToken: forged } })).rejects.toMatchObject(REVOKED)
    }
  })

  test('survive a restart', async () => {
    const { app, storage, first } = await signedUp()
    await app.close()
    const { client } = await startServer({ storage })
    expect(await client.as(first).run(MeDocument)).toMatchObject({ id: first.user.id })
  })
})
