import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally } from '../support/client.js'
import { secretOf } from '../support/mailbox.js'
import { startWithProviders } from '../support/providers.js'
import { ADA } from '../support/server.js'
import { enableMfa } from '../support/totp.js'

const { email } = ADA

/** Each gets a credential, and returns the function that presents it. */
const WAYS = {
  password: async ({ login }) => login,
  async link({ app, client, mailbox }) {
    await app.magicLinks.request(ADA)
    const input = secretOf((await mailbox.next(/sign-in code/)).link)
    return () => client.run(op.VerifyMagicLinkDocument, { input })
  },
  async code({ app, client, mailbox }) {
    await app.magicLinks.request(ADA)
    const { code } = await mailbox.next(/sign-in code/)
    return () => client.run(op.VerifyMagicCodeDocument, { input: { email, code } })
  },
  async otp({ app, client, mailbox }) {
    await app.emailOtp.request(ADA)
    const { code } = await mailbox.next(/sign-in code/)
    return () => client.run(op.VerifyEmailOtpDocument, { input: { email, code } })
  },
  async reset({ app, client, mailbox }) {
    await app.passwords.requestReset(ADA)
    const { token } = await mailbox.next(/^Reset/)
    return () => client.run(op.ResetPasswordDocument, { token, password: 'the owner chose this' })
  },
  oauth:
    async ({ signInWith }) =>
    async () => {
      const { response, cookies } = await signInWith('github')
      const accessToken = cookies.get('anteroom_access')
      return accessToken
        ? { tokens: { accessToken } }
        : { mfaToken: /name="mfaToken" value="([^"]+)"/.exec(await response.text())[1] }
    },
}
const NAMES = Object.keys(WAYS)

test.each(NAMES)('%s demands the second factor', async (way) => {
  const server = await startWithProviders()
  await server.app.accounts.create({ ...ADA, emailVerified: true })
  const { backupCodes } = await enableMfa(server.app, { email })
  const { mfaToken, tokens } = await (await WAYS[way](server))()

  expect([tokens, await server.app.sessions.list({ email })]).toEqual([undefined, []])
  const session = await server.client.run(op.VerifyMfaDocument, {
    input: { mfaToken, code: backupCodes[0] },
  })
  expect(await server.client.as(session).run(op.MeDocument)).toMatchObject({
    email,
    mfaEnabled: true,
  })
})

test('no way gets past a ban, even with a credential from before it', async () => {
  const server = await startWithProviders()
  await server.app.accounts.create({ ...ADA, emailVerified: true })
  for (const way of NAMES) {
    const present = await WAYS[way](server)
    await server.app.accounts.ban({ email })
    await expect(present(), way).rejects.toMatchObject({
      code: expect.stringMatching(/^(user_banned|invalid_magic_link|invalid_otp)$/),
    })
    await server.app.accounts.unban({ email })
  }
  expect(await server.app.oauth.list({ email })).toEqual([])
})

test('no way gets past a veto', async () => {
  const server = await startWithProviders({
    plugins: [{ name: 'veto', on: { pre_set_auth_cookie: () => false } }],
  })
  await server.app.accounts.create({ ...ADA, emailVerified: true })
  for (const way of NAMES)
    await expect((await WAYS[way](server))(), way).rejects.toMatchObject({ code: 'forbidden' })
})

test.each(NAMES.slice(1))(
  "%s ends a squatter's password, session, key and provider, and tells the owner",
  async (way) => {
    const server = await startWithProviders()
    const { app, who, bearer, login, signInWith, mailbox } = server
    who.claims.email_verified = false
    const squatter = await signInWith('okta')
    await app.passwords.set({ email }, ADA.password)
    const session = await login()
    const { secret } = await app.apiKeys.create({ email }, { name: 'back door', scopes: ['*'] })

    const owner = await (await WAYS[way](server))()
    expect(await server.client.as(owner).run(op.MeDocument)).toMatchObject({ emailVerified: true })
    const doors = [squatter, server.client.as(session), bearer(secret)].map((door) =>
      door.run(op.MeDocument),
    )
    expect(await tally([...doors, login(), signInWith('okta')])).toEqual({
      token_invalid: 3,
      invalid_credentials: 1,
      oauth_email_unverified: 1,
    })
    expect((await mailbox.next(/secured/)).to).toBe(email)
  },
)

test("every flow refuses every other flow's token, and spends none of them", async () => {
  const { app, mailbox, depart } = await startWithProviders()
  const other = { email: 'unverified@example.com' }
  await app.accounts.create({ ...ADA, emailVerified: true })
  await app.accounts.create(other)
  const { backupCodes } = await enableMfa(app, { email })
  const mailed = async (sending, subject) => (await sending, mailbox.next(subject))
  const link = await app.magicLinks.issue({ email })
  const trip = await depart('github')

  const flows = {
    link: [
      Object.values(secretOf(link.linkUrl)).join('.'),
      (token) =>
        app.magicLinks.verifyLink({ selector: token.slice(0, 16), verifier: token.slice(17) }),
    ],
    otp: [
      (await mailed(app.emailOtp.request(ADA), /sign-in code/)).code,
      (code) => app.emailOtp.verify({ email, code }),
    ],
    verification: [
      (await mailed(app.addresses.requestVerification(other), /^Confirm/)).token,
      (token) => app.addresses.verify({ token }),
    ],
    challenge: [
      (await app.accounts.login(ADA)).mfaToken,
      (mfaToken) => app.mfa.verify({ mfaToken, code: backupCodes[0] }),
    ],
    state: [
      trip.authorization.searchParams.get('state'),
      async (state) => {
        const { status } = await trip.browser.request(
          trip.callback.replace(/state=[^&]+/, `state=${state}`),
        )
        if (status >= 400) throw new Error('refused')
      },
    ],
    reset: [
      (await mailed(app.passwords.requestReset(ADA), /^Reset/)).token,
      (token) => app.passwords.reset({ token, password: 'another passphrase' }),
    ],
  }
  for (const [name, [, present]] of Object.entries(flows)) {
    // Four foreign tokens at most reach the code, which a fifth wrong try would end.
    const foreign = Object.entries(flows)
      .filter(([owner]) => owner !== name)
      .slice(name === 'otp' ? 1 : 0)
    for (const [owner, [token]] of foreign)
      await expect(present(token), `${owner} as ${name}`).rejects.toThrow()
  }
  await expect(app.magicLinks.verifyCode({ email, code: flows.otp[0] })).rejects.toMatchObject({
    code: 'invalid_otp',
  })
  await expect(app.addresses.confirmChange({ email }, flows.otp[0])).rejects.toMatchObject({
    code: 'invalid_otp',
  })
  for (const [token] of Object.values(flows))
    await expect(app.sessions.authenticate(token)).rejects.toMatchObject({ code: 'token_invalid' })

  await flows.challenge[1](flows.challenge[0])
  for (const name of ['link', 'otp', 'verification', 'state', 'reset'])
    await flows[name][1](flows[name][0])
})
