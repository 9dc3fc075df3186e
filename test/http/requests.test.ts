import express from 'express'
import { expect, test } from 'vitest'
import { MeDocument } from '../generated/operations.js'
import { clientFor } from '../support/client.js'
import { listen } from '../support/listen.js'
import { ADA, startServer } from '../support/server.js'

const SIGNUP = `mutation { signup(input: { email: "${ADA.email}", password: "${ADA.password}" }) { user { id } } }`
const CHAT =
  'subscription { chat(input: { messages: [{ role: USER, content: "data" }] }) { __typename } }'
const JSON_TYPE = { 'content-type': 'application/json' }
const corsHeaders = ({ headers }) =>
  Object.fromEntries([...headers].filter(([name]) => name.startsWith('access-control')))
const codeOf = async (response) => [
  response.status,
  (await response.json()).errors[0].extensions.code,
]

test('an allowed origin gets CORS headers, and a foreign one gets none', async () => {
  const { client } = await startServer({ allowedOrigins: ['https://app.example'] })
  const preflight = {
    method: 'OPTIONS',
    headers: { 'access-control-request-headers': 'x-anteroom-nonce' },
  }
  const [app, evil] = ['https://app.example', 'https://evil.example'].map((origin) =>
    client.with({ origin }),
  )

  expect(corsHeaders(await app.request('/graphql', preflight))).toMatchObject({
    'access-control-allow-origin': 'https://app.example',
    'access-control-allow-credentials': 'true',
    'access-control-allow-headers': 'x-anteroom-nonce',
  })
  const refused = await app.with({ authorization: 'Bearer stale' }).post(MeDocument)
  expect([refused.status, corsHeaders(refused)['access-control-allow-origin']]).toEqual([
    401,
    'https://app.example',
  ])
  expect(corsHeaders(await evil.request('/graphql', preflight))).toEqual({})
  expect(corsHeaders(await evil.post(MeDocument))).toEqual({})
})

test('forms, plain text and GET can neither mutate nor start a chat', async () => {
  const { app, visitor } = await startServer()
  const client = await visitor()

  for (const query of [SIGNUP, CHAT]) {
    const multipart = new FormData()
    multipart.set('operations', JSON.stringify({ query }))
    for (const body of [new URLSearchParams({ query }), multipart, JSON.stringify({ query })]) {
      expect(await codeOf(await client.request('/graphql', { method: 'POST', body }))).toEqual([
        415,
        'unsupported_media_type',
      ])
    }
    const byGet = `/graphql?${new URLSearchParams({ query })}`
    expect(await codeOf(await client.request(byGet))).toEqual([405, 'method_not_allowed'])
    const asStream = await client.request(byGet, { headers: { accept: 'text/event-stream' } })
    expect(await asStream.text()).toContain('method_not_allowed')
  }
  expect(await app.accounts.find({ email: ADA.email })).toBeNull()
})

test('a body over 1 MB is refused, whether or not it declares its length', async () => {
  const { client } = await startServer()
  const padded = (bytes) => '{"query":"{__typename}"}'.padEnd(bytes)
  const send = (body) =>
    client.request('/graphql', { method: 'POST', headers: JSON_TYPE, body, duplex: 'half' })

  expect((await send(new Blob([padded(2 ** 20)]).stream())).status).toBe(200)
  for (const body of [padded(2 ** 20 + 1), new Blob([padded(2 ** 20 + 1)]).stream()]) {
    expect(await codeOf(await send(body))).toEqual([413, 'payload_too_large'])
  }
})

test('a body that is not one GraphQL request gets a coded 400', async () => {
  const { client } = await startServer()
  for (const body of [
    '{"query":',
    'null',
    '',
    '{"query":1}',
    JSON.stringify([{ query: SIGNUP }, { query: SIGNUP }]),
  ]) {
    const response = await client.request('/graphql', { method: 'POST', headers: JSON_TYPE, body })
    expect(await codeOf(response), body).toEqual([400, 'invalid_input'])
  }
})

test('the fetch handler works without a socket, and refuses once it is closed', async () => {
  const { app } = await startServer()
  const get = async (path) =>
    (await app.fetch(new Request(`${app.url}${path}`), { ip: '203.0.113.9' })).status

  expect(
    await Promise.all(['/healthz', '/readyz', '/graphql/?query={me{id}}', '/nowhere'].map(get)),
  ).toEqual([200, 200, 200, 404])
  await app.close()
  expect(await Promise.all(['/healthz', '/readyz', '/graphql?query={me{id}}'].map(get))).toEqual([
    200, 503, 503,
  ])
})

test('a token without "Bearer", or a misspelt mode, is not silently ignored', async () => {
  const { client, signup } = await startServer()
  const { tokens } = await signup()
  const me = (headers) => client.with(headers).run(MeDocument)

  expect(await me({ authorization: tokens.accessToken })).toMatchObject({ email: ADA.email })
  expect(await me({ authorization: 'Basic cHJveHk6cHJveHk=' })).toBeNull()
  await expect(me({ 'x-anteroom-auth': 'cookies' })).rejects.toMatchObject({
    code: 'invalid_input',
  })
})

test.each([
  ['before', []],
  ['after', [express.json(), express.urlencoded()]],
])(
  'mounted in Express %s its body parsers, it leaves the other routes alone',
  async (_order, parsers) => {
    const { app } = await startServer({ pages: false, docs: false })
    const host = express()
      .use(...parsers, app.listener)
      .use((request, response) => response.send(`mine: ${request.path}`))
    const client = clientFor((await listen(host)).origin)
    await client.run(SIGNUP)
    const { linkUrl } = await app.magicLinks.issue({ email: ADA.email })

    expect((await client.submit('/auth/verify', new URL(linkUrl).searchParams)).status).toBe(303)
    expect(await client.run('{ searchDocuments(query: "data") { passage } }')).toEqual([])
    for (const path of ['/', '/documents/a', '/graphql-ish'])
      expect(await (await client.request(path)).text()).toBe(`mine: ${path}`)
  },
)
