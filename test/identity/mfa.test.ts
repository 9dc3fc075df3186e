import { expect, test, vi } from 'vitest'
import { stepOfCode } from '../../src/identity/mfa/totp.js'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { ADA, ADMIN, recorder, startServer } from '../support/server.js'
import { freezeTime, passTime } from '../support/time.js'
import { enableMfa, totpCode } from '../support/totp.js'

const WRONG = { code: 'invalid_mfa_code', status: 401 }

async function withMfa(options) {
  const server = await startServer(options)
  freezeTime()
  const ada = await server.person(ADA.email, ADA)
  const answer = (mfaToken, code) =>
    server.client.run(op.VerifyMfaDocument, { input: { mfaToken, code } })
  const signIn = async (code) => answer((await server.login()).mfaToken, code)
  return { ...server, ...(await enableMfa(server.app, { email: ADA.email })), ada, answer, signIn }
}

// Appendix B of RFC 6238, for SHA-1. Six-digit codes are the last six of its eight.
test.each([
  [59, '94287082'],
  [1111111109, '07081804'],
  [1111111111, '14050471'],
  [1234567890, '89005924'],
  [2000000000, '69279037'],
  [20000000000, '65353130'],
])("accepts RFC 6238's vector at %i", (seconds, code) => {
  freezeTime()
  vi.setSystemTime(seconds * 1000)
  expect(stepOfCode('GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', code.slice(2))).toBe(
    Math.floor(seconds / 30),
  )
})

test('enrolling needs a verified address, and counts only once a code confirms it', async () => {
  const { fired, plugins } = recorder('mfa_enabled')
  const { app, client, signup, login, mailbox } = await startServer({
    plugins,
    brand: { name: 'Acme: Trust' },
  })
  const ada = client.as(await signup())
  await expect(ada.run(op.EnrollTotpDocument)).rejects.toMatchObject({
    code: 'email_not_verified',
    status: 403,
  })
  await app.accounts.update({ email: ADA.email }, { emailVerified: true })

  const { secret, uri } = await ada.run(op.EnrollTotpDocument)
  expect(uri).toMatch(
    new RegExp(`^otpauth://totp/Acme%20Trust:ada%40example.com\\?.*secret=${secret}`),
  )
  await expect(ada.run(op.ConfirmTotpDocument, { code: 'wrong' })).rejects.toMatchObject(WRONG)
  expect((await login()).__typename).toBe('AuthPayload')

  expect(new Set(await ada.run(op.ConfirmTotpDocument, { code: totpCode(secret) })).size).toBe(10)
  expect(await login()).toEqual({
    __typename: 'MfaChallenge',
    mfaToken: expect.any(String),
    expiresIn: 300,
  })
  await expect(ada.run(op.EnrollTotpDocument)).rejects.toMatchObject({ code: 'invalid_input' })
  expect([(await mailbox.next()).subject, fired.length]).toEqual([
    expect.stringMatching(/turned on/),
    1,
  ])
})

test('each time step is accepted once, also in a race, and only near the present', async () => {
  const { secret, signIn, nextCode, login, answer } = await withMfa()
  await expect(signIn(totpCode(secret))).rejects.toMatchObject(WRONG)
  await expect(signIn(totpCode(secret, 60))).rejects.toMatchObject(WRONG)

  const code = nextCode()
  const { mfaToken } = await login()
  expect((await tally(times(2, () => answer(mfaToken, code)))).ok).toBe(1)
  await expect(signIn(code)).rejects.toMatchObject(WRONG)
  await expect(signIn(totpCode(secret, 30))).resolves.toHaveProperty('tokens')
})

test('five failures pause it, whatever the challenge', async () => {
  const { fired, plugins } = recorder('login_failed')
  const { signIn, nextCode, login, answer } = await withMfa({ plugins })
  const { mfaToken } = await login()

  expect(await tally(times(9, () => answer(mfaToken, '00000A')))).toEqual({
    invalid_mfa_code: 5,
    rate_limit_exceeded: 4,
  })
  expect(fired).toHaveLength(5)
  await expect(signIn(nextCode())).rejects.toMatchObject({ code: 'rate_limit_exceeded' })
  passTime(900)
  await expect(signIn(nextCode())).resolves.toHaveProperty('tokens')
})

test('a challenge survives a typo, but not its use, five minutes or a new password', async () => {
  const { app, login, answer, nextCode } = await withMfa()
  const GONE = { code: 'invalid_mfa_token' }
  const used = await login()
  await expect(answer(used.mfaToken, 'typo')).rejects.toMatchObject(WRONG)
  await answer(used.mfaToken, nextCode())
  await expect(answer(used.mfaToken, nextCode())).rejects.toMatchObject(GONE)

  for (const outdate of [
    () => passTime(300),
    () => app.passwords.set({ email: ADA.email }, 'another passphrase'),
  ]) {
    const { mfaToken } = await login()
    await outdate()
    await expect(answer(mfaToken, nextCode())).rejects.toMatchObject(GONE)
  }
})

test('a backup code works once, and regenerating ends the rest', async () => {
  const { fired, plugins } = recorder('backup_code_used', 'backup_codes_regenerated')
  const { ada, backupCodes, signIn, nextCode } = await withMfa({ plugins })
  await signIn(backupCodes[0].toLowerCase())
  await expect(signIn(backupCodes[0])).rejects.toMatchObject(WRONG)

  await expect(ada.run(op.RegenerateBackupCodesDocument, { code: 'wrong' })).rejects.toMatchObject(
    WRONG,
  )
  const fresh = await ada.run(op.RegenerateBackupCodesDocument, { code: nextCode() })
  await expect(signIn(backupCodes[1])).rejects.toMatchObject(WRONG)
  await signIn(fresh[0])
  expect(fired).toMatchObject([
    { remaining: 9 },
    { name: 'backup_codes_regenerated' },
    { remaining: 9 },
  ])
})

test('is turned off with a code, or by another user who is an admin', async () => {
  const { fired, plugins } = recorder('mfa_disabled')
  const { app, ada, person, login, nextCode } = await withMfa({ plugins })
  await expect(ada.run(op.DisableTotpDocument, { code: 'wrong' })).rejects.toMatchObject(WRONG)
  await ada.run(op.DisableTotpDocument, { code: nextCode() })
  expect((await login()).__typename).toBe('AuthPayload')

  const admin = await person(ADMIN.email, { roles: ['admin'] })
  for (const { userId } of [ada, admin]) await enableMfa(app, { userId })
  await expect(admin.run(op.ResetMfaDocument, { userId: admin.userId })).rejects.toMatchObject({
    code: 'forbidden',
  })
  await admin.run(op.ResetMfaDocument, { userId: ada.userId })
  expect([(await login()).__typename, fired.length]).toEqual(['AuthPayload', 2])
})

test("a link's page asks for it, and still leads where the person was going", async () => {
  const { app, origin, client, nextCode } = await withMfa()
  const { linkUrl } = await app.magicLinks.issue({ email: ADA.email, redirectTo: '/there' })
  const form = await (await client.submit('/auth/verify', new URL(linkUrl).searchParams)).text()
  const [, mfaToken] = /name="mfaToken" value="([^"]+)"/.exec(form)
  const submit = (code) => client.submit('/auth/second-factor', { mfaToken, code })

  expect(await (await submit('typo')).text()).toMatch(/role="alert".*name="code"/s)
  expect(client.cookies.size).toBe(0)
  expect((await submit(nextCode())).headers.get('location')).toBe(`${origin}/there`)
  expect(await client.run(op.MeDocument)).toMatchObject({ email: ADA.email })
})

test('after an admin resets a paused factor, a new one can be set up at once', async () => {
  const { app, signIn } = await withMfa()
  for (let guess = 0; guess < 5; guess++) await tally([signIn('wrong')])
  await app.mfa.disable({ email: ADA.email })
  expect((await enableMfa(app, { email: ADA.email })).backupCodes).toHaveLength(10)
})

test('the mailbox alone removes no credential of an account that has it', async () => {
  const { app, mailbox, login } = await withMfa()
  await app.accounts.update({ email: ADA.email }, { emailVerified: false })
  await app.emailOtp.request(ADA)
  await app.emailOtp.verify({ email: ADA.email, code: (await mailbox.next(/sign-in code/)).code })
  expect((await login()).__typename).toBe('MfaChallenge')
})
