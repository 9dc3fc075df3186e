import { expect, test } from 'vitest'
import { AnteroomClientError, createClient, memoryStorage } from '../../src/client/index.js'
import { watchedClient } from '../support/sdk.js'
import { ADA, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'
import { enableMfa } from '../support/totp.js'

test('a listener follows sign-up and sign-out, and the storage carries the session over', async () => {
  const { origin: url, bearer } = await startServer()
  const storage = memoryStorage()
  const auth = createClient({ url, storage })
  const statuses = []
  auth.subscribe(({ status }) => statuses.push(status))
  await auth.initialize()
  const user = await auth.signUp({ ...ADA, name: 'Ada' })

  const later = createClient({ url, storage })
  await later.initialize()
  expect(later.getState()).toEqual({ status: 'signedIn', user })

  const token = await auth.getToken()
  await auth.signOut()
  expect(statuses).toEqual(['loading', 'signedOut', 'signedIn', 'signedOut'])
  expect([await storage.get(), await auth.getToken()]).toEqual([null, null])
  await expect(bearer(token).run('{ me { id } }')).rejects.toMatchObject({ httpStatus: 401 })
})

test("a refusal has the server's code and details", async () => {
  const auth = createClient({ url: (await startServer()).origin })
  const error = await auth.signUp({ ...ADA, password: 'short' }).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(AnteroomClientError)
  expect(error).toMatchObject({
    code: 'weak_password',
    details: { status: 400, rules: expect.any(Array) },
  })
})

test("signs in by link, by the link's code, and by emailed code", async () => {
  const { origin: url, mailbox, person } = await startServer()
  await person(ADA.email)
  const auth = createClient({ url })
  const { email } = ADA
  for (const [request, verify] of [
    [auth.requestMagicLink, ({ link }) => auth.verifyMagicLink(link)],
    [auth.requestMagicLink, ({ code }) => auth.verifyMagicCode({ email, code })],
    [auth.requestOtp, ({ code }) => auth.verifyOtp({ email, code })],
  ]) {
    await request({ email })
    expect(await verify(await mailbox.next())).toMatchObject({ email })
    await auth.signOut()
    passTime(120)
  }
})

test('a second factor holds the sign-in until its code is right, or its time is up', async () => {
  const { app, origin: url, person } = await startServer()
  await person(ADA.email, ADA)
  const { nextCode } = await enableMfa(app, { email: ADA.email })
  const auth = createClient({ url })

  expect(await auth.signIn(ADA)).toBeNull()
  await expect(auth.verifyMfa('000000')).rejects.toMatchObject({ code: 'invalid_mfa_code' })
  expect([auth.getState().status, await auth.getToken()]).toEqual(['mfaRequired', null])
  passTime(600)
  await expect(auth.verifyMfa(nextCode())).rejects.toMatchObject({ code: 'invalid_mfa_token' })
  expect(auth.getState().status).toBe('signedOut')

  await auth.signIn(ADA)
  expect(await auth.verifyMfa(nextCode())).toMatchObject({ email: ADA.email, mfaEnabled: true })
})

test.each([
  ['offline', () => Promise.reject(new TypeError('fetch failed'))],
  ["behind a proxy's error page", () => new Response('<h1>Bad gateway</h1>', { status: 502 })],
  ["behind a proxy's own login", () => new Response('Who are you?', { status: 401 })],
])('being %s signs nobody out', async (_name, failure) => {
  const { origin } = await startServer()
  const storage = memoryStorage()
  await createClient({ url: origin, storage }).signUp(ADA)
  passTime(1000)

  const { auth, wire } = watchedClient(origin, { storage })
  wire.before = failure
  await auth.initialize()
  await expect(auth.getToken()).rejects.toMatchObject({ code: 'network_error' })
  expect(auth.getState().status).toBe('signedIn')

  wire.before = () => undefined
  expect((await auth.fetch('/auth/me')).status).toBe(200)
})

test('a revoked session, or a storage full of junk, starts signed out', async () => {
  const { app, origin: url } = await startServer()
  const storage = memoryStorage()
  await createClient({ url, storage }).signUp(ADA)
  await app.sessions.revoke({ email: ADA.email })
  for (const stored of [await storage.get(), '{"user":', '42']) {
    await storage.set(stored)
    const auth = createClient({ url, storage })
    await auth.initialize()
    expect(auth.getState().status).toBe('signedOut')
  }
})

test('a set-up that cannot work says why', async () => {
  const { origin: url } = await startServer()
  expect(() => createClient({ url, mode: 'cookies' })).toThrow(/bearer or cookie/)
  expect(() => createClient({ url: 'localhost:4000' })).toThrow(/must be an origin/)
  await expect(createClient().signIn(ADA)).rejects.toMatchObject({ code: 'invalid_config' })
  await expect(createClient({ url, mode: 'cookie' }).signUp(ADA)).rejects.toMatchObject({
    code: 'cookies_blocked',
  })
})

test.each([
  [
    { ...ADA, password: 'a; secret', confirm: 'a; secret' },
    'Variable "$input" is invalid. Field "confirm" is not defined by type "LoginInput".',
  ],
  [
    { ...ADA, password: 12345678 },
    'Variable "$input" is invalid at "input.password". String cannot represent a non string value.',
  ],
])('a bad input does not come back with its password', async (input, message) => {
  await expect(
    createClient({ url: (await startServer()).origin }).signIn(input),
  ).rejects.toMatchObject({ message })
})
