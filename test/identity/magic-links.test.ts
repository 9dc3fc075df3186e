import { describe, expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { secretOf } from '../support/mailbox.js'
import { ADA, ADMIN, BOB, startServer } from '../support/server.js'
import { freezeTime, passTime } from '../support/time.js'

const BAD_LINK = { code: 'invalid_magic_link', status: 400 }
const BAD_CODE = { code: 'invalid_otp', status: 400 }

async function withAda(options) {
  const server = await startServer(options)
  const { app, client } = server
  return {
    ...server,
    ada: await server.signup(),
    issue: (input) => app.magicLinks.issue({ email: ADA.email, ...input }),
    request: (input, by = client) =>
      by.run(op.RequestMagicLinkDocument, { input: { email: ADA.email, ...input } }),
    follow: (link, by = client) => by.run(op.VerifyMagicLinkDocument, { input: secretOf(link) }),
    type: (code, email = ADA.email) =>
      client.run(op.VerifyMagicCodeDocument, { input: { email, code } }),
  }
}

describe('a link', () => {
  test('has the promised form, and opens one session however many race for it', async () => {
    const { origin, issue, follow, type } = await withAda()
    freezeTime()
    const { linkUrl, code, selector, expiresAt } = await issue()

    expect(linkUrl).toMatch(new RegExp(`^${origin}/auth/verify\\?s=${selector}&v=[\\w-]{43}$`))
    expect(selector).toHaveLength(16)
    expect(code).toMatch(/^[0-9A-HJKMNP-TV-Z]{3}-[0-9A-HJKMNP-TV-Z]{3}$/)
    expect(expiresAt - Date.now()).toBe(600_000)
    const race = [...times(20, () => follow(linkUrl)), ...times(3, () => type(code))]
    expect((await tally(race)).ok).toBe(1)
  })

  test('is cancelled by a second one, and by ten minutes', async () => {
    const { issue, follow, type } = await withAda()
    const first = await issue()
    const second = await issue()
    await expect(follow(first.linkUrl)).rejects.toMatchObject(BAD_LINK)
    await expect(type(first.code)).rejects.toMatchObject(BAD_CODE)

    passTime(600)
    await expect(follow(second.linkUrl)).rejects.toMatchObject(BAD_LINK)
    await expect(type(second.code)).rejects.toMatchObject(BAD_CODE)
  })

  test('of several issued at once, only one works', async () => {
    const { issue, follow } = await withAda()
    const links = await Promise.all(times(8, () => issue()))
    expect(await tally(links.map(({ linkUrl }) => follow(linkUrl)))).toEqual({
      ok: 1,
      invalid_magic_link: 7,
    })
  })

  test('survives wrong verifiers, among them its own code', async () => {
    const { client, issue, follow, type } = await withAda()
    const { linkUrl, selector, code } = await issue()
    const wrong = [
      { selector, verifier: code.replace('-', '') },
      { selector, verifier: '' },
      { selector: '\0', verifier: '\0' },
    ]
    for (const input of wrong) {
      await expect(client.run(op.VerifyMagicLinkDocument, { input })).rejects.toMatchObject(
        BAD_LINK,
      )
    }
    await expect(type(secretOf(linkUrl).verifier)).rejects.toMatchObject(BAD_CODE)
    await expect(follow(linkUrl)).resolves.toHaveProperty('tokens')
  })
})

describe('a code', () => {
  test('is read whatever its case, spacing and look-alike letters', async () => {
    const { issue, type } = await withAda({ magicLinks: { codeLength: 8 } })
    let code
    do code = (await issue()).code
    while (!/[01]/.test(code))

    expect(code).toMatch(/^\w{4}-\w{4}$/)
    const typed = ` ${code.toLowerCase().replace('-', ' – ').replaceAll('0', 'o').replaceAll('1', 'l')} `
    await expect(type(typed, 'ADA@example.com')).resolves.toHaveProperty('tokens')
  })

  test('ends after five wrong tries, and its link does not', async () => {
    const { issue, follow, type } = await withAda()
    const survivor = await issue()
    await tally(times(4, () => type('UUU-UUU')))
    await expect(type(survivor.code)).resolves.toHaveProperty('tokens')

    const { code, linkUrl } = await issue()
    await tally(times(5, () => type('UUU-UUU')))
    await expect(type(code)).rejects.toMatchObject(BAD_CODE)
    await expect(follow(linkUrl)).resolves.toHaveProperty('tokens')
  })

  test('twenty wrong ones pause codes for a day, for known and unknown addresses alike', async () => {
    const { issue, follow, type } = await withAda()
    for (const email of [ADA.email, BOB.email]) {
      expect(await tally(times(22, () => type('UUU-UUU', email)))).toEqual({
        invalid_otp: 20,
        rate_limit_exceeded: 2,
      })
    }
    const { code, linkUrl } = await issue()
    await expect(type(code)).rejects.toMatchObject({ code: 'rate_limit_exceeded' })
    await expect(follow(linkUrl)).resolves.toHaveProperty('tokens')

    passTime(86_400)
    await expect(type((await issue()).code)).resolves.toHaveProperty('tokens')
  })
})

describe('requesting a link', () => {
  test('mails it with the configured origin, and remembers where the person was going', async () => {
    const { client, request, mailbox, follow } = await withAda({ url: 'https://trust.example.com' })
    await request(
      { redirectTo: '/documents/security?tab=1#keys' },
      client.with({ 'x-forwarded-host': 'evil.example' }),
    )
    const { link, to, subject, code } = await mailbox.next()

    expect([to, subject]).toEqual([ADA.email, `${code} is your Anteroom sign-in code`])
    expect(link).toMatch(/^https:\/\/trust\.example\.com\/auth\/verify\?/)
    expect((await follow(link)).redirectTo).toBe(
      'https://trust.example.com/documents/security?tab=1#keys',
    )
  })

  test('gives known and unknown addresses the same reply and the same cooldown', async () => {
    const { app, request, mailbox } = await withAda()
    freezeTime()
    for (const email of [ADA.email, BOB.email]) {
      await expect(request({ email, redirectTo: '//evil.example' })).rejects.toMatchObject({
        code: 'invalid_redirect',
      })
      expect(await request({ email })).toBe(true)
      await expect(request({ email: email.toUpperCase() })).rejects.toMatchObject({
        code: 'rate_limit_exceeded',
        retryAfter: 60,
      })
    }
    await app.close()
    expect((await mailbox.all()).map(({ to }) => to)).toEqual([ADA.email])
  })

  test('is limited to ten an hour for each IP', async () => {
    const { request } = await withAda()
    expect(await tally(times(12, (n) => request({ email: `u${n}@example.com` })))).toEqual({
      ok: 10,
      rate_limit_exceeded: 2,
    })
  })
})

describe('proving an address', () => {
  test("ends a squatter's password and sessions, and tells the owner", async () => {
    const { client, ada: squatter, request, mailbox, follow, login } = await withAda()
    await request()
    const owner = await follow((await mailbox.next()).link)

    expect(await client.as(owner).run(op.MeDocument)).toMatchObject({ emailVerified: true })
    await expect(client.as(squatter).run(op.MeDocument)).rejects.toMatchObject({
      code: 'token_invalid',
    })
    await expect(login()).rejects.toMatchObject({ code: 'invalid_credentials' })
    expect((await mailbox.next(/secured/)).to).toBe(ADA.email)
  })

  test('also stops a login that was already past the password check', async () => {
    const pause = {}
    const reached = new Promise((resolve) => (pause.reached = resolve))
    const hold = ({ method }) =>
      method !== 'password' || new Promise((resolve) => pause.reached(resolve))
    const { request, mailbox, follow, login } = await withAda({
      plugins: [{ name: 'slow', on: { pre_set_auth_cookie: hold } }],
    })

    const underWay = tally([login()])
    const resume = await reached
    await request()
    await follow((await mailbox.next()).link)
    resume()
    expect(await underWay).toEqual({ invalid_credentials: 1 })
  })

  test('from the session that registered it, keeps everything', async () => {
    const { client, ada, request, mailbox, follow, login } = await withAda()
    await request()
    await follow((await mailbox.next()).link, client.as(ada))

    expect(await client.as(ada).run(op.MeDocument)).toMatchObject({ emailVerified: true })
    await expect(login()).resolves.toHaveProperty('tokens')
  })

  test('from elsewhere, keeps everything for someone who knows the password', async () => {
    const { client, ada, request, mailbox, login } = await withAda()
    await request()
    const { link } = await mailbox.next()
    const press = (password) =>
      client.submit('/auth/verify', [...new URL(link).searchParams, ['password', password]])

    expect(await (await client.request(link)).text()).toContain('Type it to keep it')
    expect((await press('a typo')).status).toBe(401)
    expect((await press(ADA.password)).status).toBe(303)
    expect(await client.as(ada).run(op.MeDocument)).toMatchObject({ emailVerified: true })
    await expect(login()).resolves.toHaveProperty('tokens')
  })

  test('never happens by a link whose secrets a caller saw, even if it was also mailed', async () => {
    const { client, ada, mailbox, follow } = await withAda()
    await client
      .as(ada)
      .run(op.IssueMagicLinkDocument, { input: { userId: ada.user.id, send: true } })
    expect((await follow((await mailbox.next()).link)).user.emailVerified).toBe(false)
  })
})

describe('issuing and cancelling', () => {
  const issueAs = (client, input) => client.run(op.IssueMagicLinkDocument, { input })
  const cancelAs = (client, input) => client.run(op.InvalidateTokensDocument, { input })

  test('is for admins, and shows nobody else who is registered', async () => {
    const { client, ada, signup, login, follow } = await withAda({ admin: ADMIN })
    const [bob, admin] = [client.as(await signup(BOB)), client.as(await login(ADMIN))]

    for (const act of [issueAs, cancelAs]) {
      await expect(act(client, { email: ADA.email })).rejects.toMatchObject({
        code: 'token_missing',
        httpStatus: 200,
      })
      for (const target of [
        { email: ADA.email },
        { userId: ada.user.id },
        { email: 'no@example.com' },
      ]) {
        await expect(act(bob, target)).rejects.toMatchObject({ code: 'forbidden' })
      }
      await expect(act(admin, { userId: 'nobody\0' })).rejects.toMatchObject({
        code: 'user_not_found',
      })
      await expect(act(admin, {})).rejects.toMatchObject({ code: 'invalid_input' })
      await expect(act(admin, { userId: ada.user.id, email: ADA.email })).rejects.toMatchObject({
        code: 'invalid_input',
      })
    }
    await expect(cancelAs(bob, { all: true })).rejects.toMatchObject({ code: 'forbidden' })
    const { linkUrl } = await issueAs(admin, { email: ADA.email })
    expect((await follow(linkUrl)).user.id).toBe(ada.user.id)
  })

  test('users may for themselves for ten minutes, which their own links do not renew', async () => {
    const { client, ada, follow } = await withAda()
    const self = { userId: ada.user.id }
    passTime(540)
    const next = await follow((await issueAs(client.as(ada), self)).linkUrl)
    passTime(120)

    for (const session of [ada, next]) {
      await expect(issueAs(client.as(session), self)).rejects.toMatchObject({ code: 'forbidden' })
    }
  })

  test('cancels by user, by address or all, counts, and signs nobody out', async () => {
    const { client, ada, issue, signup, login, follow } = await withAda({ admin: ADMIN })
    const admin = client.as(await login(ADMIN))
    await signup(BOB)
    const bobs = await issue({ email: BOB.email })

    for (const [target, count] of [
      [{ userId: ada.user.id }, 1],
      [{ email: 'Ada@example.com' }, 1],
      [{ all: true }, 2],
    ]) {
      const { linkUrl } = await issue()
      expect(await cancelAs(admin, target)).toBe(count)
      await expect(follow(linkUrl)).rejects.toMatchObject(BAD_LINK)
    }
    await expect(follow(bobs.linkUrl)).rejects.toMatchObject(BAD_LINK)
    expect(await client.as(ada).run(op.MeDocument)).toMatchObject({ id: ada.user.id })
  })

  test('library calls meet no throttle, and mail only when told to', async () => {
    const { app, issue, mailbox } = await withAda()
    const { email } = ADA
    expect(await tally(times(25, () => app.magicLinks.verifyCode({ email, code: 'U' })))).toEqual({
      invalid_otp: 25,
    })
    await issue()
    const link = await issue()
    await app.magicLinks.send(link)

    expect(await mailbox.next()).toMatchObject({ link: link.linkUrl, code: link.code })
    expect(await mailbox.all()).toHaveLength(1)
    expect((await app.magicLinks.verifyLink(secretOf(link.linkUrl))).user.email).toBe(email)
    expect(await app.magicLinks.invalidate({ all: true })).toBe(0)
  })
})
