import { describe, expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { dumpDatabase } from '../support/database.js'
import { ADA, BOB, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'
import { startTurnstile } from '../support/turnstile.js'

const NEW = 'a brand new passphrase'
const ENDED = { code: 'token_invalid' }

describe('the rules', () => {
  test('refuse common passwords by default, in any case', async () => {
    const { signup } = await startServer()
    for (const password of ['password', 'Password123', '12345678', 'aaaaaaaa']) {
      await expect(signup({ ...ADA, password })).rejects.toMatchObject({
        code: 'weak_password',
        rules: ['common'],
      })
    }
  })

  test('can ask for more, and report everything that is broken at once', async () => {
    const passwords = {
      minLength: 10,
      requireUppercase: true,
      requireLowercase: true,
      requireDigit: true,
      requireSymbol: true,
      banned: ['Acme-Rocks-1'],
    }
    const { signup } = await startServer({ passwords })

    await expect(signup({ ...ADA, password: 'qwerty' })).rejects.toMatchObject({
      rules: ['min_length', 'uppercase', 'digit', 'symbol', 'common'],
      message: expect.stringMatching(/10 characters.*capital.*digit.*symbol.*commonly/),
    })
    await expect(signup({ ...ADA, password: 'ACME-ROCKS-1' })).rejects.toMatchObject({
      rules: ['lowercase', 'banned'],
    })
    await expect(signup({ ...ADA, password: 'SecurePass123!' })).resolves.toHaveProperty('tokens')
  })
})

test('a stored hash is upgraded at the next login after the cost changes', async () => {
  const { app, storage, signup } = await startServer()
  await signup()
  await app.close()
  const later = await startServer({ storage, passwords: { timeCost: 3 } })
  await later.login()
  await expect(later.login()).resolves.toHaveProperty('tokens')
  await later.app.close()
  expect((await dumpDatabase(storage)).passwords[0].hash).toContain('t=3')
})

describe('changing', () => {
  test('needs the current password, ends the other sessions and links, and tells the owner', async () => {
    const { fired, plugins } = recorder('password_changed')
    const { app, client, person, login, mailbox } = await startServer({ plugins })
    const ada = await person(ADA.email, ADA)
    const other = client.as(await login())
    const { code } = await app.magicLinks.issue({ email: ADA.email })
    const change = (currentPassword, newPassword) =>
      ada.run(op.ChangePasswordDocument, { currentPassword, newPassword })

    await expect(change('wrong', NEW)).rejects.toMatchObject({ code: 'invalid_credentials' })
    await expect(change(ADA.password, 'short')).rejects.toMatchObject({ code: 'weak_password' })
    await expect(other.run(op.MeDocument)).resolves.not.toBeNull()
    await change(ADA.password, NEW)

    await expect(ada.run(op.MeDocument)).resolves.not.toBeNull()
    await expect(other.run(op.MeDocument)).rejects.toMatchObject(ENDED)
    await expect(app.magicLinks.verifyCode({ email: ADA.email, code })).rejects.toMatchObject({
      code: 'invalid_otp',
    })
    expect(await tally([login(), login({ ...ADA, password: NEW })])).toEqual({
      invalid_credentials: 1,
      ok: 1,
    })
    expect((await mailbox.next()).subject).toMatch(/password was changed/)
    expect(fired).toMatchObject([{ userId: ada.userId, how: 'changed' }])
    expect(await tally(times(6, () => change('wrong', NEW)))).toMatchObject({
      rate_limit_exceeded: 3,
    })
  })

  test('a first password needs a recent sign-in, and cannot replace one', async () => {
    const { app, client, person, login } = await startServer()
    const old = await person(ADA.email)
    passTime(601)
    const recent = client.as(await app.sessions.open({ email: ADA.email }))
    const set = (by) => by.run(op.SetPasswordDocument, { password: NEW })

    await expect(set(old)).rejects.toMatchObject({ code: 'recent_sign_in_required' })
    await set(recent)
    await expect(set(recent)).rejects.toMatchObject({ code: 'invalid_input' })
    await expect(login({ ...ADA, password: NEW })).resolves.toHaveProperty('tokens')
  })
})

describe('resetting', () => {
  async function requested(options) {
    const server = await startServer(options)
    const ada = await server.person(ADA.email, ADA)
    await server.client.run(op.RequestPasswordResetDocument, {
      email: ADA.email,
      redirectTo: '/back',
    })
    const { token, link } = await server.mailbox.next()
    return {
      ...server,
      ada,
      token,
      link,
      reset: (password = NEW) => server.client.run(op.ResetPasswordDocument, { token, password }),
    }
  }

  test('works once, survives a weak choice, and ends every earlier session', async () => {
    const { origin, client, ada, reset, login } = await requested()
    await expect(reset('password')).rejects.toMatchObject({ code: 'weak_password' })
    const results = await Promise.allSettled(times(5, () => reset()))
    const winners = results.flatMap(({ value }) => value ?? [])

    expect(winners).toMatchObject([{ redirectTo: `${origin}/back` }])
    await expect(client.as(winners[0]).run(op.MeDocument)).resolves.not.toBeNull()
    await expect(ada.run(op.MeDocument)).rejects.toMatchObject(ENDED)
    await expect(login({ ...ADA, password: NEW })).resolves.toHaveProperty('tokens')
  })

  test('answers alike for an unknown address, and expires after an hour', async () => {
    const { client, reset } = await requested()
    expect(await client.run(op.RequestPasswordResetDocument, { email: BOB.email })).toBe(true)
    passTime(3601)
    await expect(reset()).rejects.toMatchObject({ code: 'invalid_magic_link' })
  })

  test('lifts the pause that the forgotten password caused', async () => {
    const { reset, login } = await requested()
    await tally(times(6, () => login({ ...ADA, password: 'forgotten' })))
    await reset()
    await expect(login({ ...ADA, password: NEW })).resolves.toHaveProperty('tokens')
  })

  test('has a page, which shows the broken rules and then signs in', async () => {
    const { client, link, token } = await requested()
    expect(await (await client.request(link)).text()).toContain('autocomplete="new-password"')
    expect(
      await (await client.submit('/auth/reset', { token, password: 'short' })).text(),
    ).toContain('at least 8 characters')
    expect((await client.submit('/auth/reset', { token, password: NEW })).status).toBe(303)
    expect(await client.run(op.MeDocument)).toMatchObject({ email: ADA.email })
  })
})

test('Turnstile can guard sign-up, and login after failures, for known and unknown addresses alike', async () => {
  const turnstile = await startTurnstile()
  const { from, signup } = await startServer({
    turnstile: { ...turnstile.options, signup: true, loginAfterFailures: 2 },
  })
  const login = (ip, input) => from(ip).run(op.LoginDocument, { input })
  const NEEDED = { code: 'turnstile_required' }

  await expect(signup()).rejects.toMatchObject(NEEDED)
  await signup({ ...ADA, turnstileToken: turnstile.solve() })
  expect(await tally(times(3, () => login('203.0.113.1', ADA)))).toEqual({ ok: 3 })
  for (const [n, { email }] of [ADA, BOB].entries()) {
    const guesses = times(3, (ip) => login(`198.51.${n}.${ip}`, { email, password: 'guess' }))
    expect(await tally(guesses)).toEqual({ invalid_credentials: 2, turnstile_required: 1 })
  }
  await expect(login('203.0.113.1', ADA)).rejects.toMatchObject(NEEDED)
  await expect(
    login('203.0.113.1', { ...ADA, turnstileToken: turnstile.solve() }),
  ).resolves.toHaveProperty('tokens')
})
