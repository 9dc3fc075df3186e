import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { ADA, BOB, question, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

const APP = 'http://app.example'
const LOGIN =
  'mutation In($input: LoginInput!) { login(input: $input) { __typename } } query Me { me { email } }'

async function send(client, body, headers) {
  const response = await client.request('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  })
  const kept = [...response.headers].filter(([name]) => !/^(date|x-request-id)$/.test(name))
  return {
    status: response.status,
    headers: kept.map(([name, value]) => [name, value.replace(/(anteroom_\w+)=[^;]+/, '$1')]),
    body: await response.text(),
  }
}

test('an operation that is sent again is answered as Yoga alone would answer it', async () => {
  const transcripts = []
  for (const yogaPlugins of [[], [{}]]) {
    const { client, person, bearer } = await startServer({
      allowedOrigins: [APP],
      plugins: [{ name: 'p', yogaPlugins }],
    })
    const [ada, admin] = [
      await person(ADA.email, ADA),
      await person(BOB.email, { roles: ['admin'] }),
    ]
    const me = { query: '{ me { email } }' }
    const login = (input) => ({ query: LOGIN, operationName: 'In', variables: { input } })
    const cases = [
      ...[ada, admin, client, bearer('stale')].map((who) => [who, me]),
      ...[admin, ada, client].map((who) => [who, { query: '{ users { nodes { email } } }' }]),
      ...['application/graphql-response+json', 'text/event-stream', 'image/png'].map((accept) => [
        ada,
        me,
        { accept },
      ]),
      ...[APP, 'http://evil.example'].map((origin) => [ada, me, { origin }]),
      ...[
        { variables: [] },
        { extensions: 1 },
        { extensions: { a: 1 } },
        { other: 1 },
        { operationName: 'None' },
      ].map((extra) => [ada, { ...me, ...extra }]),
      [ada, me, { 'content-type': 'text/plain' }],
      [ada, { query: LOGIN, operationName: 'Me' }],
      [ada, { query: LOGIN }],
      ...[ADA, { ...ADA, password: 'wrong' }, { ...ADA, password: 1234 }].map((input) => [
        client,
        login(input),
      ]),
      [client, login(ADA), { 'x-anteroom-auth': 'cookie' }],
    ]
    const transcript = []
    for (const [who, body, headers] of cases)
      for (let again = 0; again < 2; again++) transcript.push(await send(who, body, headers))
    transcripts.push(transcript)
  }
  expect(transcripts[0]).toEqual(transcripts[1])
})

test('a cached mutation that fails has run once, and still meets its gates', async () => {
  const { fired, plugins } = recorder('login_failed')
  const { signup, login, client, visitor } = await startServer({ plugins, chat: { limitPerIp: 3 } })
  await signup()
  await login()
  await expect(login({ ...ADA, password: 'wrong' })).rejects.toMatchObject({
    code: 'invalid_credentials',
  })
  expect(fired).toHaveLength(1)

  const ask = (who) => who.run(op.AskDocument, question('Where is my data?'))
  const asker = await visitor()
  await ask(asker)
  expect(await tally([ask(client), ...times(4, () => ask(asker))])).toEqual({
    rest_forbidden: 1,
    ok: 2,
    ai_rate_limited_ip: 2,
  })
})

test('sessions that share a query are each their own, and a remembered token still expires', async () => {
  const { person, app } = await startServer()
  const people = await Promise.all(times(12, (n) => person(`user${n}@example.com`)))
  const emails = () =>
    Promise.all(
      [...people, ...people].map((one) =>
        one.run(op.MeDocument).then(
          ({ email }) => email,
          ({ code }) => code,
        ),
      ),
    )
  const expected = times(24, (n) => `user${n % 12}@example.com`)
  expect(await emails()).toEqual(expected)
  await app.sessions.logout(people[3].session.tokens.refreshToken)
  expect(await emails()).toEqual(expected.with(3, 'token_invalid').with(15, 'token_invalid'))
  passTime(901)
  expect(await emails()).toEqual(times(24, () => 'token_expired'))
})

test("a plugin's resolver gets the same context each time, and a withdrawn request is no fault", async () => {
  const schema = (builder) =>
    builder.queryFields((t) => ({
      names: t.stringList({
        authScopes: { anyone: true },
        resolve: (_root, _args, context) => Object.keys(context),
      }),
      never: t.string({ authScopes: { anyone: true }, resolve: () => new Promise(() => {}) }),
    }))
  const { client, app, origin, logs } = await startServer({ plugins: [{ name: 'p', schema }] })
  const first = await client.run('{ names }')
  expect(first).toEqual(expect.arrayContaining(['viewer', 'request', 'signal']))
  expect(await client.run('{ names }')).toEqual(first)

  const init = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{"query":"{ never }"}',
  }
  const { status } = await app.fetch(
    new Request(`${origin}/graphql`, { ...init, signal: AbortSignal.timeout(100) }),
  )
  expect([status, logs.filter(({ level }) => level === 'error')]).toEqual([499, []])
})
