import { describe, expect, test } from 'vitest'
import { LoginDocument, MeDocument } from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { ADA, ADMIN, BOB, recorder, startServer } from '../support/server.js'
import { freezeTime, passTime } from '../support/time.js'

describe('signing up', () => {
  test('opens an account and a session', async () => {
    const { client, signup } = await startServer()
    const profile = {
      name: "Ada <b>O'Neil</b>; --",
      avatarUrl: 'https://example.com/a.png',
      phone: '+1234567890',
    }
    const session = await signup({
      email: '  Ada@Example.COM ',
      password: 'strongpassword',
      ...profile,
    })

    expect(session.tokens.expiresIn).toBe(900)
    expect(await client.as(session).run(MeDocument)).toEqual({
      ...profile,
      id: session.user.id,
      email: 'ada@example.com',
      emailVerified: false,
      banned: false,
      roles: [],
      mfaEnabled: false,
      createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
      sessionId: session.user.sessionId,
    })
    expect(await client.run(MeDocument)).toBeNull()
  })

  test('makes one account of an address, however it is spelt or raced', async () => {
    const { signup } = await startServer()
    const spellings = [
      'ada@example.com',
      'ADA@example.com',
      ' ada@EXAMPLE.com\n',
      'ada@ｅxample.com',
    ]

    expect(await tally(spellings.map((email) => signup({ ...ADA, email })))).toEqual({
      ok: 1,
      user_exists: 3,
    })
  })

  test('names the cause of bad input, and stores nothing', async () => {
    const { app, signup } = await startServer()
    const cases = [
      [{ email: 'ada' }, { code: 'invalid_email', status: 400 }],
      [{ password: 'x7#kq' }, { code: 'weak_password', rules: ['min_length'] }],
      [{ password: 'x'.repeat(129) }, { code: 'weak_password', rules: ['max_length'] }],
      [{ name: 'Ada\0' }, { code: 'invalid_input', message: expect.stringContaining('name') }],
      [
        { name: 'a'.repeat(201) },
        { code: 'invalid_input', message: expect.stringContaining('200') },
      ],
      [
        { avatarUrl: 'javascript:alert(1)' },
        { code: 'invalid_input', message: expect.stringContaining('avatarUrl') },
      ],
    ]
    for (const [change, error] of cases) {
      await expect(signup({ ...ADA, ...change })).rejects.toMatchObject(error)
    }
    expect(await app.accounts.find({ email: ADA.email })).toBeNull()
  })

  test('can be closed', async () => {
    const { signup } = await startServer({ allowSignup: false })
    await expect(signup()).rejects.toMatchObject({ code: 'signup_disabled', status: 403 })
  })

  test('is limited for each IP, counting probes for taken addresses but not typos', async () => {
    const { signup } = await startServer({ limits: { signupsPerIp: 2 } })
    await expect(signup({ ...ADA, password: 'short' })).rejects.toMatchObject({
      code: 'weak_password',
    })
    await signup()
    await expect(signup()).rejects.toMatchObject({ code: 'user_exists' })
    await expect(signup(BOB)).rejects.toMatchObject({ code: 'rate_limit_exceeded' })
  })
})

describe('logging in', () => {
  const wrong = { input: { ...ADA, password: 'not the password' } }

  test('takes an accented password however the keyboard encoded it', async () => {
    const { signup, login } = await startServer()
    const { user } = await signup({ ...ADA, password: 'crème brûlée 🍮'.normalize('NFC') })
    const session = await login({
      email: 'ADA@example.com',
      password: 'crème brûlée 🍮'.normalize('NFD'),
    })

    expect(session).toMatchObject({ __typename: 'AuthPayload', user: { id: user.id } })
    expect(session.user.sessionId).not.toBe(user.sessionId)
  })

  test('answers alike for a wrong password, an overlong one and an unknown address', async () => {
    const { fired, plugins } = recorder('login_failed')
    const { client, signup } = await startServer({ plugins })
    await signup()
    const inputs = [wrong.input, { ...ADA, password: 'x'.repeat(100_000) }, BOB]
    const replies = []
    for (const input of inputs)
      replies.push(await (await client.post(LoginDocument, { input })).text())

    expect(new Set(replies).size).toBe(1)
    expect(JSON.parse(replies[0]).errors[0].extensions).toEqual({
      code: 'invalid_credentials',
      status: 401,
    })
    expect(fired.at(-1)).toEqual({
      name: 'login_failed',
      userId: null,
      email: BOB.email,
      method: 'password',
      reason: 'invalid_credentials',
      ip: '127.0.0.1',
    })
  })

  test('five failures pause the guesser for 15 minutes, and not the owner', async () => {
    const { from, signup } = await startServer()
    await signup()
    freezeTime()
    const guesser = from('198.51.100.1')

    expect(await tally(times(12, () => guesser.run(LoginDocument, wrong)))).toEqual({
      invalid_credentials: 5,
      rate_limit_exceeded: 7,
    })
    await expect(guesser.run(LoginDocument, { input: ADA })).rejects.toMatchObject({
      code: 'rate_limit_exceeded',
      retryAfter: 900,
    })
    await expect(from('198.51.100.2').run(LoginDocument, { input: ADA })).resolves.toHaveProperty(
      'tokens',
    )
    passTime(900)
    await expect(guesser.run(LoginDocument, { input: ADA })).resolves.toHaveProperty('tokens')
  })

  test('failures are also capped for an address alone, and an IP alone', async () => {
    const limits = { passwordFailuresPerIp: 3, passwordFailuresPerAddress: 3 }
    const { from } = await startServer({ limits })
    const manyIps = times(5, (n) => from(`198.51.100.${n}`).run(LoginDocument, wrong))
    const manyAddresses = times(5, (n) =>
      from('203.0.113.1').run(LoginDocument, { input: { ...ADA, email: `u${n}@example.com` } }),
    )

    for (const outcome of await Promise.all([tally(manyIps), tally(manyAddresses)])) {
      expect(outcome).toEqual({ invalid_credentials: 3, rate_limit_exceeded: 2 })
    }
  })

  test('right passwords are never counted, even all at once', async () => {
    const { signup, login } = await startServer()
    await signup()
    expect(await tally(times(12, () => login()))).toEqual({ ok: 12 })
  })
})

describe('the first admin', () => {
  test('is created verified, once', async () => {
    const first = await startServer({ admin: ADMIN })
    expect((await first.login(ADMIN)).user).toMatchObject({ roles: ['admin'], emailVerified: true })
    await first.app.close()

    const { app } = await startServer({ storage: first.storage, admin: BOB })
    expect(await app.accounts.find({ email: BOB.email })).toBeNull()
  })

  test('is never an account that someone else opened', async () => {
    const first = await startServer()
    await first.signup(ADMIN)
    await first.app.close()

    const { app, logs } = await startServer({ storage: first.storage, admin: ADMIN })
    expect(await app.accounts.find({ email: ADMIN.email })).toMatchObject({ roles: [] })
    expect(logs).toContainEqual(
      expect.objectContaining({ level: 'warn', msg: expect.stringContaining('never promoted') }),
    )
  })

  test('needs a proper password', async () => {
    await expect(startServer({ admin: { ...ADMIN, password: 'admin' } })).rejects.toMatchObject({
      code: 'invalid_config',
      message: expect.stringContaining('ANTEROOM_ADMIN_PASSWORD'),
    })
  })
})
