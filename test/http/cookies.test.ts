import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { ADA, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

test('a whole session runs on cookies, and scripts never see a token', async () => {
  const server = await startServer()
  const browser = server.browser()
  const { tokens, user } = await browser.run(op.SignupDocument, { input: ADA })
  expect(tokens).toBeNull()

  passTime(901)
  await expect(browser.run(op.MeDocument)).rejects.toMatchObject({
    code: 'token_expired',
    httpStatus: 401,
  })
  expect(
    (await browser.with({ 'x-anteroom-auth': 'bearer' }).run(op.RefreshDocument)).tokens,
  ).toBeNull()
  expect((await browser.run(op.MeDocument)).sessionId).toBe(user.sessionId)

  const stolen = server.client.as({
    tokens: { accessToken: browser.cookies.get('anteroom_access') },
  })
  await browser.run(op.LogoutDocument)
  expect(browser.cookies.size).toBe(0)
  await expect(stolen.run(op.MeDocument)).rejects.toMatchObject({ code: 'token_invalid' })
})

test.each([
  ['http://trust.example', 'anteroom', 'HttpOnly; SameSite=Lax'],
  ['https://trust.example', '__Host-anteroom', 'HttpOnly; Secure; SameSite=Lax'],
])('on %s, both cookies last as long as the session', async (url, prefix, flags) => {
  const { client } = await startServer({ url, session: { cookieMode: true } })
  const response = await client.post(op.SignupDocument, { input: ADA })

  expect(response.headers.getSetCookie().map((line) => line.replace(/=[^;]+/, ''))).toEqual(
    ['access', 'refresh'].map((name) => `${prefix}_${name}; Max-Age=1209600; Path=/; ${flags}`),
  )
})

test('bearer mode sets no cookie', async () => {
  const { client, signup } = await startServer()
  await signup()
  expect(client.cookies.size).toBe(0)
})

test('a refresh that fails clears the cookies, so that the browser is not stuck on 401', async () => {
  const { app, browser } = await startServer()
  const tab = browser()
  await tab.run(op.SignupDocument, { input: ADA })
  await app.sessions.logout(tab.cookies.get('anteroom_refresh'))

  await expect(tab.run(op.RefreshDocument)).rejects.toMatchObject({ code: 'refresh_token_invalid' })
  expect(await tab.run(op.MeDocument)).toBeNull()
})

test('only allowed origins may use the cookies', async () => {
  const { browser } = await startServer({ allowedOrigins: ['https://app.example'] })
  const tab = browser()
  await tab.run(op.SignupDocument, { input: ADA })

  for (const origin of ['https://evil.example', 'null']) {
    await expect(
      tab.with({ origin, 'x-anteroom-auth': '' }).run(op.LogoutDocument),
    ).rejects.toMatchObject({ code: 'forbidden' })
  }
  expect(await tab.with({ origin: 'https://app.example' }).run(op.MeDocument)).toMatchObject({
    email: ADA.email,
  })
})
