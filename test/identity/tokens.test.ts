import { generateKeyPairSync } from 'node:crypto'
import { decodeJwt, decodeProtectedHeader, jwtVerify, SignJWT } from 'jose'
import { describe, expect, test } from 'vitest'
import { createVerifier } from '../../src/library/verify.js'
import * as op from '../generated/operations.js'
import { POSTGRES_URL } from '../support/database.js'
import { listen } from '../support/listen.js'
import { ADA, ADMIN, BOB, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

const pem = (key) => key.export({ format: 'pem', type: key.type === 'private' ? 'pkcs8' : 'spki' })
const ecKeys = () => generateKeyPairSync('ec', { namedCurve: 'P-256' })
const keyIds = async (client) =>
  (await (await client.request('/.well-known/jwks.json')).json()).keys.map(({ kid }) => kid)
const kidOf = ({ tokens }) => decodeProtectedHeader(tokens.accessToken).kid
const INVALID = { code: 'token_invalid' }

describe('keys', () => {
  test('rotation signs with a new key, and keeps the old one until its tokens have expired', async () => {
    const { fired, plugins } = recorder('keys_rotated')
    const { origin, client, person, signup } = await startServer({ plugins })
    const admin = await person(ADMIN.email, { roles: ['admin'] })
    const verify = createVerifier({ url: origin })
    await verify(admin.session.tokens.accessToken)

    const keyId = await admin.run(op.RotateKeysDocument)
    const ada = await signup()
    expect([kidOf(ada), fired]).toMatchObject([keyId, [{ keyId }]])
    expect(await keyIds(client)).toEqual([keyId, kidOf(admin.session)])
    for (const { tokens } of [admin.session, ada])
      await expect(verify(tokens.accessToken)).resolves.toHaveProperty('sid')
    await expect(admin.run(op.MeDocument)).resolves.not.toBeNull()
    passTime(960)
    expect(await keyIds(client)).toEqual([keyId])
  })

  test.runIf(POSTGRES_URL)('a rotation on one node holds on the other at once', async () => {
    const one = await startServer()
    const other = await startServer({ storage: one.storage })
    await other.client.as(await other.signup()).run(op.MeDocument)
    const keyId = await one.app.system.rotateKeys()

    await expect(other.client.as(await one.login()).run(op.MeDocument)).resolves.not.toBeNull()
    expect(kidOf(await other.login())).toBe(keyId)
  })

  test('changing to RS256 signs nobody out', async () => {
    const { app, storage, signup } = await startServer()
    const before = await signup()
    await app.close()
    const { origin, client, login } = await startServer({ storage, jwt: { algorithm: 'RS256' } })
    const { accessToken } = (await login()).tokens

    expect(decodeProtectedHeader(accessToken).alg).toBe('RS256')
    expect((await createVerifier({ url: origin })(accessToken)).email).toBe(ADA.email)
    await expect(client.as(before).run(op.MeDocument)).resolves.not.toBeNull()
  })

  test('HS256 uses the given secret, and publishes nothing', async () => {
    const key = 's'.repeat(32)
    const { app, client, signup } = await startServer({ jwt: { algorithm: 'HS256', key } })
    const session = await signup()

    expect((await jwtVerify(session.tokens.accessToken, Buffer.from(key))).payload.sub).toBe(
      session.user.id,
    )
    await expect(client.as(session).run(op.MeDocument)).resolves.not.toBeNull()
    expect(await keyIds(client)).toEqual([])
    await expect(app.system.rotateKeys()).rejects.toMatchObject({
      message: expect.stringContaining('jwt.previousKeys'),
    })
  })

  test("one's own PEM keys overlap by previousKeys, and a public key is no HMAC secret", async () => {
    const [old, next] = [ecKeys(), ecKeys()]
    const { app, storage, signup } = await startServer({
      jwt: { key: pem(old.privateKey).replaceAll('\n', '\\n') },
    })
    const before = await signup()
    await app.close()
    const { client, bearer, login } = await startServer({
      storage,
      jwt: { key: pem(next.privateKey), previousKeys: [pem(old.publicKey)] },
    })
    const { accessToken } = (await login()).tokens

    await jwtVerify(accessToken, next.publicKey)
    await expect(client.as(before).run(op.MeDocument)).resolves.not.toBeNull()
    const confused = new SignJWT(decodeJwt(accessToken)).setProtectedHeader({
      ...decodeProtectedHeader(accessToken),
      alg: 'HS256',
    })
    await expect(
      bearer(await confused.sign(Buffer.from(pem(next.publicKey)))).run(op.MeDocument),
    ).rejects.toMatchObject(INVALID)
  })

  test.each([
    ['no secret', { algorithm: 'HS256' }, /32 characters/],
    ['a public key', { key: pem(ecKeys().publicKey) }, /private PEM key/],
    [
      'a key for another algorithm',
      { algorithm: 'RS256', key: pem(ecKeys().privateKey) },
      /for RS256/,
    ],
    ['half a key', { key: pem(ecKeys().privateKey).slice(0, 100) }, /whole PEM key/],
  ])('%s stops start-up', async (_what, jwt, message) => {
    await expect(startServer({ jwt })).rejects.toMatchObject({
      code: 'invalid_config',
      message: expect.stringMatching(message),
    })
  })
})

describe('claims', () => {
  test('issuer, audience and leeway hold here and in another service', async () => {
    const expected = { issuer: 'acme', audience: 'api', leewaySeconds: 30 }
    const { origin: url, client, signup } = await startServer({ jwt: expected })
    const session = await signup()
    const check = (options) =>
      createVerifier({ url, ...expected, ...options })(session.tokens.accessToken)

    await expect(check({ audience: 'other' })).rejects.toMatchObject(INVALID)
    await expect(check({ issuer: undefined })).rejects.toMatchObject(INVALID)
    const down = await listen((_request, response) => response.writeHead(502).end())
    await expect(check({ url: down.origin })).rejects.toMatchObject({ code: 'service_unavailable' })

    passTime(920)
    await Promise.all([check(), client.as(session).run(op.MeDocument)])
    passTime(20)
    await expect(check()).rejects.toMatchObject({ code: 'token_expired' })
    await expect(client.as(session).run(op.MeDocument)).rejects.toMatchObject({
      code: 'token_expired',
    })
  })

  test('a filter adds its own, and cannot replace ours', async () => {
    const filters = {
      access_token_claims: (claims) => ({
        ...claims,
        org: 'acme',
        sub: 'root',
        roles: ['admin'],
        exp: 9e9,
      }),
    }
    const { signup } = await startServer({ plugins: [{ name: 'claims', filters }] })
    const { user, tokens } = await signup()
    const claims = decodeJwt(tokens.accessToken)
    expect(claims).toMatchObject({ org: 'acme', sub: user.id, roles: [], exp: claims.iat + 900 })
  })

  test('introspection sees a logout at once', async () => {
    const { app, person, signup } = await startServer({
      roles: { gateway: { permissions: ['tokens:introspect'] } },
    })
    const gateway = await person(BOB.email, { roles: ['gateway'] })
    const { user, tokens } = await signup()
    const introspect = () => gateway.run(op.IntrospectTokenDocument, { token: tokens.accessToken })

    expect(await introspect()).toEqual({
      active: true,
      user: { id: user.id, roles: [] },
      sessionId: user.sessionId,
      scopes: null,
    })
    await app.sessions.logout(tokens.refreshToken)
    expect(await introspect()).toEqual({ active: false, user: null, sessionId: null, scopes: null })
  })
})

describe('my sessions', () => {
  test("can be listed and revoked, but not another's", async () => {
    const { fired, plugins } = recorder('sessions_revoked')
    const { client, signup, login, person } = await startServer({ plugins })
    const ada = client.as(await signup())
    const phone = await client.with({ 'user-agent': 'Phone' }).run(op.LoginDocument, { input: ADA })
    const [laptop, bob] = [await login(), await person(BOB.email, { roles: ['admin'] })]
    const id = phone.user.sessionId

    expect(await ada.run(op.SessionsDocument)).toMatchObject([
      { current: false },
      { id, userAgent: 'Phone', method: 'password' },
      { current: true },
    ])
    expect([
      await bob.run(op.RevokeSessionDocument, { id }),
      await ada.run(op.RevokeSessionDocument, { id }),
    ]).toEqual([false, true])
    await expect(client.as(phone).run(op.MeDocument)).rejects.toMatchObject(INVALID)
    expect(await ada.run(op.RevokeOtherSessionsDocument)).toBe(1)
    await expect(client.as(laptop).run(op.MeDocument)).rejects.toMatchObject(INVALID)
    expect(await bob.run(op.RevokeUserSessionsDocument, { userId: phone.user.id })).toBe(1)
    expect(fired).toHaveLength(3)
  })

  test('are short, with cookies that end with the browser, unless remembered', async () => {
    const { browser, signup } = await startServer({
      plugins: [{ name: 'forget', filters: { remember_default: () => false } }],
    })
    await signup()
    const [brief, lasting] = [browser(), browser()]
    const persists = async (pending) =>
      (await pending).headers.getSetCookie().map((line) => line.includes('Max-Age'))

    expect(await persists(brief.post(op.LoginDocument, { input: ADA }))).toEqual([false, false])
    expect(await persists(brief.post(op.RefreshDocument))).toEqual([false, false])
    expect(
      await persists(lasting.post(op.LoginDocument, { input: { ...ADA, rememberMe: true } })),
    ).toEqual([true, true])
    passTime(12 * 3600 + 1)
    await expect(brief.run(op.RefreshDocument)).rejects.toMatchObject({
      code: 'refresh_token_invalid',
    })
    await expect(lasting.run(op.RefreshDocument)).resolves.toHaveProperty('user')
  })
})
