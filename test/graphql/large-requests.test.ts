import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { times } from '../support/client.js'
import { startServer } from '../support/server.js'

test('large requests get short, coded errors that point at the right place', async () => {
  const { client } = await startServer()
  const errorsOf = async (...request) => (await (await client.post(...request)).json()).errors
  const lines = '\n'.repeat(400_000)
  const long = 'x'.repeat(100_000)
  const search = (text) => `searchDocuments(query: "${text}") { __typename }`

  const unknown = await errorsOf(`${lines}{ ${times(100, (n) => `f${n}`).join(' ')} }`)
  expect(unknown[1].locations).toEqual([{ line: 400_001, column: 6 }])
  expect(await errorsOf(`${lines}{\r\n auditLog { __typename } }`)).toMatchObject([
    { locations: [{ line: 400_002, column: 2 }], extensions: { code: 'token_missing' } },
  ])
  expect(await client.run(`${lines}{ __typename }`)).toBe('Query')

  const extraKeys = Object.fromEntries(times(5000, (n) => [`key${n}`, 1]))
  for (const [request, code, message] of [
    [[`{ ${long}: __typename }`], 'query_too_complex', /at most 256 characters/],
    [[`{ ${search(`${long}a`)} ${search(`${long}b`)} }`], 'invalid_input', /differing arguments/],
    [[`{ auditLog(first: "${long}") { __typename } }`], 'invalid_input', /^Int cannot.{1990}…$/],
    [[op.LoginDocument, { input: extraKeys }], 'invalid_input', /^Variable "\$input" is invalid/],
    [[op.LoginDocument, { input: times(60_000, () => 0) }], 'invalid_input', /50000 values/],
  ]) {
    expect(await errorsOf(...request)).toMatchObject([
      { message: expect.stringMatching(message), extensions: { code } },
    ])
  }

  const login = async (fields) => {
    const headers = { 'content-type': 'application/json' }
    const body = JSON.stringify(fields)
    return (await client.request('/auth/login', { method: 'POST', headers, body })).status
  }
  expect(await login({ email: times(60_000, () => 0) })).toBe(400)
  expect(await login({ email: '\\",[{'.repeat(60_000) })).toBe(400)
})
