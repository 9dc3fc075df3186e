import { readFileSync } from 'node:fs'
import {
  buildClientSchema,
  getIntrospectionQuery,
  isSpecifiedScalarType,
  lexicographicSortSchema,
  printSchema,
} from 'graphql'
import { auditServer } from 'graphql-http'
import { describe, expect, test } from 'vitest'
import { buildSchema } from '../../src/graphql/schema.js'
import * as op from '../generated/operations.js'
import { times } from '../support/client.js'
import { ADA, BOB, question, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

test('passes every MUST and SHOULD of the GraphQL over HTTP audit', async () => {
  const { origin } = await startServer()
  const results = await auditServer({ url: `${origin}/graphql` })

  expect(results.filter(({ name }) => name.startsWith('MUST')).length).toBeGreaterThan(10)
  expect(
    results.filter(({ status }) => status === 'error' || status === 'warn').map(({ name }) => name),
  ).toEqual([])
})

test('serves the committed schema', async () => {
  const { client } = await startServer()
  const served = buildClientSchema({ __schema: await client.run(getIntrospectionQuery()) })
  expect(`${printSchema(lexicographicSortSchema(served))}\n`).toBe(
    readFileSync('schema/schema.graphql', 'utf8'),
  )
})

test('describes every type, field, argument and value', () => {
  const types = Object.values(buildSchema([]).getTypeMap()).filter(
    (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
  )
  const members = types.flatMap(
    (type) => type.getValues?.() ?? Object.values(type.getFields?.() ?? {}),
  )
  const everything = [...types, ...members, ...members.flatMap((member) => member.args ?? [])]

  expect(everything.length).toBeGreaterThan(100)
  expect(everything.filter(({ description }) => !description).map(({ name }) => name)).toEqual([])
})

describe('limits', () => {
  const login = `login(input: { email: "${ADA.email}", password: "guess" }) { __typename }`
  const doubling = (type, leaf) =>
    `${times(60, (n) => `fragment f${n} on ${type} { ...f${n + 1} ...f${n + 1} }`).join(' ')} fragment f60 on ${type} { ${leaf} }`

  test('oversized queries are refused before anything runs', async () => {
    const { fired, plugins } = recorder('login_failed')
    const { client } = await startServer({ plugins })
    const cases = [
      [`mutation { ${times(50, (n) => `a${n}: ${login}`).join(' ')} }`, /Aliases limit of 15/],
      [
        `{ __type(name: "User") { ${'ofType { '.repeat(10)} name ${'}'.repeat(11)} }`,
        /depth limit of 10/,
      ],
      [`${doubling('User', 'id')} { me { ...f0 } }`, /Cost limit of 5000/],
      [`${doubling('__Schema', 'description')} { __schema { ...f0 } }`, /Cost limit of 5000/],
      [`${'{ me '.repeat(50_000)}`, /at most 2000 tokens/],
      [`{ me(a: ${'['.repeat(50_000)}`, /at most 2000 tokens|nested too deeply/],
    ]
    for (const [query, message] of cases) {
      await expect(client.run(query)).rejects.toMatchObject({
        code: 'query_too_complex',
        message: expect.stringMatching(message),
      })
    }
    await expect(
      client.run(
        `${doubling('__Schema', 'description')} fragment unused on Query { __schema { ...f0 } } { me { id } }`,
      ),
    ).rejects.toMatchObject({ code: 'invalid_input' })
    expect(fired).toEqual([])
    await client.post(`mutation { ${login} }`)
    expect(fired).toHaveLength(1)
  })

  test('aliases buy no more guesses than requests do', async () => {
    const { fired, plugins } = recorder('login_failed')
    const { client } = await startServer({ plugins })
    const aliased = `mutation { ${times(15, (n) => `a${n}: ${login}`).join(' ')} }`
    for (let request = 0; request < 5; request++) await client.post(aliased)
    expect(fired).toHaveLength(5)
    await expect(client.run(`mutation { ${login} }`)).rejects.toMatchObject({
      code: 'rate_limit_exceeded',
    })
  })
})

describe('a stale token', () => {
  async function withStaleToken() {
    const server = await startServer()
    const session = await server.signup()
    passTime(901)
    return { ...server, session, stale: server.client.as(session) }
  }

  test('gets HTTP 401 with nothing executed, and never passes as anonymous', async () => {
    const { app, stale } = await withStaleToken()
    const mixed = `mutation { signup(input: { email: "${BOB.email}", password: "${BOB.password}" }) { __typename } ...more }
      fragment more on Mutation { login: invalidateTokens(input: { all: true }) }`

    for (const query of [
      op.MeDocument,
      '{ searchDocuments(query: "data") { passage } }',
      '{ __typename }',
      mixed,
    ]) {
      await expect(stale.run(query)).rejects.toMatchObject({
        code: 'token_expired',
        httpStatus: 401,
      })
    }
    const stream = await stale
      .with({ accept: 'text/event-stream' })
      .post(op.ChatDocument, question('data'))
    expect(stream.status).toBe(401)
    expect(await app.accounts.find({ email: BOB.email })).toBeNull()
  })

  test('is ignored by what signs in, refreshes or signs out', async () => {
    const { stale, session } = await withStaleToken()
    await expect(stale.run(op.LoginDocument, { input: ADA })).resolves.toHaveProperty('tokens')
    await expect(
      stale.run(op.RequestMagicLinkDocument, { input: { email: ADA.email } }),
    ).resolves.toBe(true)
    const { tokens } = await stale.run(op.RefreshDocument, session.tokens)
    await expect(stale.run(op.LogoutDocument, tokens)).resolves.toBe(true)
  })
})
