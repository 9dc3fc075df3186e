import { connect } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { serve } from '../support/command.js'
import { freshStorage } from '../support/database.js'
import { ADA, startServer } from '../support/server.js'

/** Sends the start of a request, then `more` again and again. Resolves when the server hangs up. */
function trickle(port, start, more, everyMs = 500) {
  const socket = connect(port, '127.0.0.1').on('error', () => {})
  socket.write(start)
  const timer = setInterval(() => socket.writable && socket.write(more), everyMs)
  onTestFinished(() => void socket.destroy())
  let reply = ''
  socket.on('data', (chunk) => (reply += chunk))
  return new Promise((resolve) => socket.on('close', () => (clearInterval(timer), resolve(reply))))
}

test('requests that trickle, or never end, are cut off while others are served', async () => {
  const { port, client } = await serve({ storage: await freshStorage() })
  const post = (path, framing) =>
    `POST ${path} HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\n${framing}\r\n\r\n`
  const replies = Promise.all([
    trickle(port, 'POST /graphql HTTP/1.1\r\nhost: a\r\n', 'a: b\r\n'),
    trickle(port, post('/graphql', 'content-length: 1000'), ' '),
    trickle(port, post('/auth/login', 'transfer-encoding: chunked'), '1\r\n \r\n'),
    trickle(
      port,
      post('/graphql', 'transfer-encoding: chunked'),
      `40000\r\n${' '.repeat(0x40000)}\r\n`,
      10,
    ),
    trickle(port, post('/graphql', 'content-length: 9000000000'), ' '.repeat(0x40000), 10),
  ])
  expect(await client.run(op.SignupDocument, { input: ADA })).toHaveProperty('tokens')
  expect(await replies).toEqual(
    [
      /^HTTP\/1.1 408/,
      /^HTTP\/1.1 408.*"code":"request_timeout"/s,
      /^HTTP\/1.1 408.*"error":"request_timeout"/s,
      /^HTTP\/1.1 413/,
      /^HTTP\/1.1 413/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
})

test('deep nesting is refused with a code, wherever it stands', async () => {
  const { client, logs } = await startServer()
  const [arrays, objects] = [
    '['.repeat(100_000) + ']'.repeat(100_000),
    `${'{"a":'.repeat(100_000)}1${'}'.repeat(100_000)}`,
  ]
  const login = JSON.stringify(
    'mutation ($input: LoginInput!) { login(input: $input) { __typename } }',
  )
  const bodies = [arrays, objects].flatMap((deep) => [
    ['/graphql', deep],
    ['/graphql', `{"query":${deep}}`],
    ['/graphql', `{"query":${login},"variables":{"input":{"email":${deep},"password":"a"}}}`],
    ['/graphql', JSON.stringify({ query: `{ document(id: ${deep.replaceAll('"', '')}) { id } }` })],
    ['/auth/login', `{"email":${deep}}`],
  ])
  for (const [path, body] of bodies) {
    const response = await client.request(path, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    })
    expect((await response.text()).slice(0, 1000), body.slice(0, 80)).toMatch(
      /"(invalid_input|query_too_complex)"/,
    )
  }
  expect(logs.filter(({ level }) => level === 'error')).toEqual([])
})

test('a flood of logins is shed with a 429, counts as no failure, and leaves room for other networks', async () => {
  let release
  const released = new Promise((resolve) => (release = resolve))
  const plugins = [{ name: 'hold', on: { login: ({ ip }) => ip === '10.0.0.1' && released } }]
  const { from, signup } = await startServer({ passwords: { maxWaiting: 4 }, plugins })
  const session = await signup()
  const login = (ip) => from(ip).run(op.LoginDocument, { input: ADA })
  const flood = times(12, () => login('10.0.0.1'))
  const outcome = tally(flood)

  await expect(Promise.race(flood)).rejects.toMatchObject({
    code: 'rate_limit_exceeded',
    retryAfter: 1,
  })
  expect(await tally([login('10.0.0.2'), from('10.0.0.1').as(session).run(op.MeDocument)])).toEqual(
    { ok: 2 },
  )
  release()
  expect(await outcome).toEqual({ ok: 3, rate_limit_exceeded: 9 })
  expect(await login('10.0.0.1')).toHaveProperty('tokens')
})
