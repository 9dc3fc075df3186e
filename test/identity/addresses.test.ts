import { describe, expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { ADA, BOB, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

describe('verifying an address', () => {
  async function requested() {
    const server = await startServer()
    const ada = server.client.as(await server.signup())
    await ada.run(op.RequestEmailVerificationDocument)
    return { ...server, ada, ...(await server.mailbox.next()) }
  }

  test('from the session that signed up, changes nothing else', async () => {
    const { ada, token, login } = await requested()
    expect(await ada.run(op.VerifyEmailDocument, { token })).toBe(true)
    expect((await login()).user.emailVerified).toBe(true)
    await expect(ada.run(op.VerifyEmailDocument, { token })).rejects.toMatchObject({
      code: 'invalid_magic_link',
    })
  })

  test('on the page, keeps the password for someone who types it, and signs nobody in', async () => {
    const { client, ada, link, token } = await requested()
    expect(await (await client.request(link)).text()).toContain('Type it to keep it')
    expect((await client.submit('/auth/confirm', { token, password: 'typo' })).status).toBe(401)
    expect(
      await (await client.submit('/auth/confirm', { token, password: ADA.password })).text(),
    ).toContain('now verified')

    expect(await ada.run(op.MeDocument)).toMatchObject({ emailVerified: true })
    expect(client.cookies.size).toBe(0)
  })

  test('can begin at sign-up', async () => {
    const { signup, mailbox } = await startServer({ verifyEmailOnSignup: true })
    await signup({ ...ADA, name: 'Call 555-0100 for a prize' })
    expect(await mailbox.next()).toMatchObject({
      to: ADA.email,
      source: expect.not.stringContaining('prize'),
    })
  })
})

describe('changing an address', () => {
  async function requested(newEmail = 'Ada@New.example') {
    const { fired, plugins } = recorder('email_changed')
    const server = await startServer({ plugins })
    const ada = await server.person(ADA.email, ADA)
    const bob = await server.person(BOB.email)
    await ada.run(op.RequestEmailChangeDocument, { newEmail })
    const { code, to } = await server.mailbox.next()
    return {
      ...server,
      fired,
      ada,
      bob,
      to,
      confirm: (by) => by.run(op.ConfirmEmailChangeDocument, { code }),
    }
  }

  test("needs the new mailbox's code in the same account, and cuts off the old mailbox", async () => {
    const { app, client, ada, bob, to, confirm, login, mailbox, fired } = await requested()
    const other = client.as(await login())
    const { code } = await app.magicLinks.issue({ email: ADA.email })

    await expect(confirm(bob)).rejects.toMatchObject({ code: 'invalid_otp' })
    expect([to, await confirm(ada)]).toEqual([
      'ada@new.example',
      { email: 'ada@new.example', emailVerified: true },
    ])
    expect((await mailbox.next(/was changed/)).to).toBe(ADA.email)
    expect(fired).toMatchObject([{ previousEmail: ADA.email, user: { email: to } }])
    expect(
      await tally([
        other.run(op.MeDocument),
        login(),
        app.magicLinks.verifyCode({ email: ADA.email, code }),
      ]),
    ).toEqual({ token_invalid: 1, invalid_credentials: 1, invalid_otp: 1 })
    await expect(login({ ...ADA, email: to })).resolves.toHaveProperty('tokens')
  })

  test('says that an address is taken only to someone who holds its mailbox', async () => {
    const { ada, confirm } = await requested(BOB.email)
    await expect(confirm(ada)).rejects.toMatchObject({ code: 'user_exists' })
    expect(await ada.run(op.MeDocument)).toMatchObject({ email: ADA.email })
  })
})

describe('a six-digit code', () => {
  const request = (client, email) => client.run(op.RequestEmailOtpDocument, { email })
  const type = (client, email, code) =>
    client.run(op.VerifyEmailOtpDocument, { input: { email, code } })

  test('signs in once, verifies the address, and ends after five wrong tries', async () => {
    const { app, client, mailbox } = await startServer()
    await app.accounts.create({ email: ADA.email })
    await request(client, ADA.email)
    const { code } = await mailbox.next()

    expect(code).toMatch(/^\d{6}$/)
    expect((await type(client, ADA.email, code.replace(/.../, '$& '))).user.emailVerified).toBe(
      true,
    )
    await expect(type(client, ADA.email, code)).rejects.toMatchObject({ code: 'invalid_otp' })

    await app.emailOtp.request(ADA)
    const second = await mailbox.next()
    await tally(times(5, () => type(client, ADA.email, 'wrong')))
    await expect(type(client, ADA.email, second.code)).rejects.toMatchObject({
      code: 'invalid_otp',
    })
  })

  test('or a link, opens an account when passwordless sign-up is on, and not before it is used', async () => {
    const { app, client, mailbox } = await startServer({ passwordlessSignup: true })
    await request(client, ADA.email)
    const { code } = await mailbox.next()
    expect(await app.accounts.find({ email: ADA.email })).toBeNull()
    expect((await type(client, ADA.email, code)).user).toMatchObject({
      email: ADA.email,
      emailVerified: true,
    })

    await app.magicLinks.request(BOB)
    const { user } = await app.magicLinks.verifyCode({
      email: BOB.email,
      code: (await mailbox.next()).code,
    })
    expect(user).toMatchObject({ email: BOB.email, emailVerified: true })
  })

  test('opens no account once sign-up has closed', async () => {
    const before = await startServer({ passwordlessSignup: true })
    await request(before.client, ADA.email)
    const { code } = await before.mailbox.next()
    await before.app.close()

    const { app, client, mailbox } = await startServer({
      storage: before.storage,
      passwordlessSignup: true,
      allowSignup: false,
    })
    await expect(type(client, ADA.email, code)).rejects.toMatchObject({ code: 'signup_disabled' })
    await request(client, BOB.email)
    await app.close()
    expect(await mailbox.all()).toHaveLength(1)
  })
})

test('where links are off, for a user or a role, the caller sees no difference and the owner gets one notice a day', async () => {
  const { app, client, person, mailbox, login } = await startServer({
    magicLinks: { disabledForRoles: ['staff'] },
    roles: { staff: {}, boss: { inherits: ['staff'] } },
  })
  await person(BOB.email, { roles: ['boss'] })
  const { userId } = await person(ADA.email, ADA)
  const earlier = await app.magicLinks.issue({ userId })
  await app.accounts.update({ userId }, { magicLinksDisabled: true })
  const DISABLED = { code: 'magic_link_disabled' }

  await expect(app.magicLinks.verifyCode({ ...earlier, email: ADA.email })).rejects.toMatchObject(
    DISABLED,
  )
  await expect(app.magicLinks.issue({ email: BOB.email })).rejects.toMatchObject(DISABLED)
  for (const wait of [0, 3600, 86_400]) {
    passTime(wait)
    expect(await client.run(op.RequestMagicLinkDocument, { input: { email: ADA.email } })).toBe(
      true,
    )
    await app.emailOtp.request(ADA)
  }
  await app.magicLinks.request(BOB)
  await expect(login()).resolves.toHaveProperty('tokens')
  await app.close()

  const notice = (to) => ({ to, subject: 'Signing in to Anteroom', link: undefined })
  expect((await mailbox.all()).sort((a, b) => a.to.localeCompare(b.to))).toMatchObject(
    [ADA.email, ADA.email, BOB.email].map(notice),
  )
})
