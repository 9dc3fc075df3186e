import { describe, expect, test } from 'vitest'
import {
  AskDocument,
  ChatDocument,
  ChatSessionDocument,
  SignupDocument,
} from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { ADA, question, startServer } from '../support/server.js'
import { freezeTime, passTime } from '../support/time.js'
import { startTurnstile } from '../support/turnstile.js'

const { input } = question('Where is my data stored?')
const ask = (client, turnstileToken) =>
  client.run(AskDocument, { input: { ...input, turnstileToken } })
const stream = (client, turnstileToken) =>
  client.stream(ChatDocument, { input: { ...input, turnstileToken } })

test.each([
  ['ask', ask],
  ['chat', stream],
])('%s meets the four gates in order', async (_name, send) => {
  const turnstile = await startTurnstile()
  const chat = { limitPerIp: 1, limitPerSession: 1 }
  const { client, visitor } = await startServer({ turnstile: turnstile.options, chat })
  freezeTime()
  const [first, second] = [await visitor(), await visitor()]
  await send(first, turnstile.solve())

  await expect(send(client, turnstile.solve())).rejects.toMatchObject({
    code: 'rest_forbidden',
    status: 403,
  })
  expect(turnstile.requests).toHaveLength(1)
  await expect(send(second)).rejects.toMatchObject({ code: 'ai_turnstile_required', status: 401 })
  await expect(send(first)).rejects.toMatchObject({
    code: 'ai_rate_limited_ip',
    status: 429,
    retryAfter: 60,
  })
  passTime(60)
  await expect(send(first)).rejects.toMatchObject({
    code: 'ai_rate_limited_session',
    retryAfter: 3540,
  })
})

test('a refused subscription is a 200 stream with one error', async () => {
  const { client } = await startServer()
  for (const [variables, code] of [
    [{ input }, 'rest_forbidden'],
    [{ input: { messages: 1 } }, 'invalid_input'],
  ]) {
    const response = await client
      .with({ accept: 'text/event-stream' })
      .post(ChatDocument, variables)
    expect(response.status).toBe(200)
    expect((await response.text()).match(/^event: .*|"code":"\w+"/gm)).toEqual([
      'event: next',
      `"code":"${code}"`,
      'event: complete',
    ])
  }
})

describe('the nonce', () => {
  test('works in either header, until it expires, and not when altered', async () => {
    const { client } = await startServer()
    const session = await client.run(ChatSessionDocument)
    const sending = (nonce) => client.with({ 'x-wp-nonce': nonce })
    expect(session).toMatchObject({ turnstileSiteKey: null, maxMessageLength: 1000 })
    await ask(sending(session.nonce))

    const altered = [`x${session.nonce}`, session.nonce.replace('.', '.9'), `${session.nonce}.x`]
    expect(await tally(altered.map((nonce) => ask(sending(nonce))))).toEqual({ rest_forbidden: 3 })
    passTime((Date.parse(session.expiresAt) - Date.now()) / 1000 + 1)
    await expect(ask(sending(session.nonce))).rejects.toMatchObject({ code: 'rest_forbidden' })
  })

  test('is replaced by a bearer token, but not by a cookie', async () => {
    const { client, browser, login } = await startServer()
    const tab = browser()
    await tab.run(SignupDocument, { input: ADA })

    await expect(ask(tab)).rejects.toMatchObject({ code: 'rest_forbidden' })
    await expect(ask(client.as(await login()))).resolves.toMatchObject({ refused: false })
  })

  test('new sessions are limited for each IP, and a renewal is the same session', async () => {
    const { client, visitor } = await startServer({
      chat: { newSessionsPerIp: 1, limitPerSession: 1 },
    })
    const first = await visitor()
    await ask(first)
    await expect(visitor()).rejects.toMatchObject({ code: 'rate_limit_exceeded' })

    const { nonce } = await first.run(ChatSessionDocument)
    await expect(ask(client.with({ 'x-anteroom-nonce': nonce }))).rejects.toMatchObject({
      code: 'ai_rate_limited_session',
    })
  })
})

describe('Turnstile', () => {
  test('is verified on the server, and a pass lasts that session one hour', async () => {
    const turnstile = await startTurnstile()
    const { client, visitor } = await startServer({ turnstile: turnstile.options })
    const [first, second] = [await visitor('203.0.113.9'), await visitor()]
    const token = turnstile.solve()
    expect((await client.run(ChatSessionDocument)).turnstileSiteKey).toBe('site-key')

    await ask(first, token)
    expect(turnstile.requests).toEqual([
      { secret: 'turnstile-secret', response: token, remoteip: '203.0.113.9' },
    ])
    expect(await tally([ask(second, token), ask(second, 'forged')])).toEqual({
      ai_turnstile_required: 2,
    })
    passTime(3590)
    await ask(first)
    passTime(11)
    await expect(ask(first)).rejects.toMatchObject({
      code: 'ai_turnstile_required',
      httpStatus: 200,
    })
  })

  test('fails closed, for signed-in users too', async () => {
    const turnstile = await startTurnstile()
    const { client, signup } = await startServer({ turnstile: turnstile.options })
    const ada = client.as(await signup())
    const outages = [
      (response) => response.destroy(),
      (response) => response.end('<html>Try later</html>'),
      (response) => response.end('{"success":"true"}'),
      (response) => response.writeHead(500).end('{"success":true}'),
    ]
    for (turnstile.outage of outages) {
      await expect(ask(ada, turnstile.solve())).rejects.toMatchObject({
        code: 'ai_turnstile_required',
      })
    }
  })
})

describe('the limits', () => {
  test('slide, and hold for parallel questions', async () => {
    const { visitor } = await startServer()
    const asker = await visitor()
    freezeTime()
    await ask(asker)
    passTime(59)
    expect(await tally(times(15, () => ask(asker)))).toEqual({ ok: 9, ai_rate_limited_ip: 6 })
    passTime(2)
    expect(await tally(times(15, () => stream(asker)))).toEqual({ ok: 1, ai_rate_limited_ip: 14 })
  })

  test('count each alias', async () => {
    const { visitor } = await startServer({ chat: { limitPerIp: 2 } })
    const fields = times(3, (n) => `a${n}: ask(input: $input) { refused }`).join(' ')
    await expect(
      (await visitor()).run(`mutation ($input: ChatInput!) { ${fields} }`, { input }),
    ).rejects.toMatchObject({ code: 'ai_rate_limited_ip' })
  })

  test('are not reset by a forged X-Forwarded-For', async () => {
    const { visitor } = await startServer({ trustedProxies: [], chat: { limitPerIp: 1 } })
    await ask(await visitor('203.0.113.1'))
    await expect(ask(await visitor('203.0.113.2'))).rejects.toMatchObject({
      code: 'ai_rate_limited_ip',
    })
  })

  test('are not reset by a new IPv6 address, or by signing in again', async () => {
    const { visitor, from, signup, login } = await startServer({
      chat: { limitPerIp: 1, limitPerSession: 1 },
    })
    await ask(await visitor('2001:db8::1'))
    await expect(ask(await visitor('2001:DB8:0:0:ffff::2'))).rejects.toMatchObject({
      code: 'ai_rate_limited_ip',
    })

    await ask(from('203.0.113.1').as(await signup()))
    await expect(ask(from('203.0.113.2').as(await login()))).rejects.toMatchObject({
      code: 'ai_rate_limited_session',
    })
  })
})
