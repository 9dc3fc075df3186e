import { expect, test } from 'vitest'
import { buildSchema } from '../../src/graphql/schema.js'
import { definePlugin } from '../../src/index.js'
import { ADMIN, startServer } from '../support/server.js'

const plugin = definePlugin({
  name: 'extras',
  schema(builder) {
    builder.objectField('User', 'domain', (t) =>
      t.string({ resolve: ({ email }) => email.split('@')[1] }),
    )
    builder.queryFields((t) => ({
      salary: t.int({ authScopes: { admin: true }, resolve: () => 42 }),
      costly: t.string({ authScopes: { anyone: true }, gated: true, resolve: () => 'paid for' }),
      staffOnly: t.string({ authScopes: { admin: true }, gated: true, resolve: () => 'paid for' }),
      broken: t.string({
        authScopes: { anyone: true },
        resolve: () => Promise.reject(new Error('db password is hunter2')),
      }),
    }))
  },
  yogaPlugins: [{ onResponse: ({ response }) => response.headers.set('x-extras', 'yes') }],
})

test('a plugin adds fields, scopes and Yoga plugins to its own server only', async () => {
  const { client, signup, login } = await startServer({ plugins: [plugin], admin: ADMIN })
  const ada = client.as(await signup())

  expect(await ada.run('{ me { domain } }')).toEqual({ domain: 'example.com' })
  await expect(client.run('{ salary }')).rejects.toMatchObject({ code: 'token_missing' })
  await expect(ada.run('{ salary }')).rejects.toMatchObject({ code: 'forbidden' })
  expect(await client.as(await login(ADMIN)).run('{ salary }')).toBe(42)
  expect((await client.post('{ __typename }')).headers.get('x-extras')).toBe('yes')
  await expect((await startServer()).client.run('{ salary }')).rejects.toMatchObject({
    code: 'invalid_input',
  })
})

test("a plugin's field can opt into the gates, which come after its scopes", async () => {
  const { client, visitor } = await startServer({ plugins: [plugin], chat: { limitPerIp: 1 } })
  const asker = await visitor()

  await expect(client.run('{ costly }')).rejects.toMatchObject({ code: 'rest_forbidden' })
  await expect(asker.run('{ staffOnly }')).rejects.toMatchObject({ code: 'token_missing' })
  expect(await asker.run('{ costly }')).toBe('paid for')
  await expect(asker.run('{ costly }')).rejects.toMatchObject({ code: 'ai_rate_limited_ip' })
})

test('an unexpected error reaches the caller as a code, and the log in full', async () => {
  const { client, logs } = await startServer({ plugins: [plugin] })
  const response = await client.post('{ broken }')
  const requestId = response.headers.get('x-request-id')
  const [error] = (await response.json()).errors

  expect(error.extensions).toEqual({ code: 'internal_error', status: 500, requestId })
  expect(error.message).not.toContain('hunter2')
  expect(logs.find((line) => line.requestId === requestId).err.message).toContain('hunter2')
})

const onField = (options) => (builder) =>
  builder.objectField('User', 'extra', (t) => t.int({ ...options, resolve: () => 1 }))

test.each([
  [
    /Query.extra has the unknown scope signedin. Did you mean signedIn\?/,
    (builder) =>
      builder.queryField('extra', (t) =>
        t.int({ authScopes: { signedin: true }, resolve: () => 1 }),
      ),
  ],
  [
    /User.extra .* scope admn/,
    onField({ authScopes: { $any: { $all: { role: 'a', admn: true } } } }),
  ],
  [/User.extra .* names no scope/, onField({ authScopes: { $all: {} } })],
  [/User.extra .* lets everyone in/, onField({ authScopes: { anyone: false } })],
  [/User.extra .* option authScope\./, onField({ authScope: { admin: true } })],
  [
    /type Extra .* scope staff/,
    (builder) =>
      builder.objectRef('Extra').implement({
        authScopes: { staff: true },
        fields: (t) => ({ id: t.int({ resolve: () => 1 }) }),
      }),
  ],
])('a rule that cannot mean what it says is refused: %s', (message, extend) => {
  expect(() => buildSchema([extend])).toThrow(message)
})

test('sound rules of every shape are taken', () => {
  const nested = { $any: { admin: true, $all: { role: 'a', $granted: 'x' } } }
  for (const authScopes of [nested, () => true])
    expect(() => buildSchema([onField({ authScopes })])).not.toThrow()
})

test('a plugin keeps a name that a later release has taken too, but takes none of the first', () => {
  const field = (type) => (t) =>
    t.field({ type, authScopes: { anyone: true }, resolve: () => ({}) })
  const schema = buildSchema([
    (builder) => {
      const Company = builder
        .objectRef('Company')
        .implement({ fields: (t) => ({ vat: t.exposeString('vat') }) })
      for (const name of ['company', 'controls']) builder.queryField(name, field(Company))
    },
  ])
  const { company, controls, anteroomCompany, anteroomControls } = schema.getQueryType().getFields()
  expect(
    [company, controls, anteroomCompany, anteroomControls].map(({ type }) => String(type)),
  ).toEqual(['Company!', 'Company!', 'AnteroomCompany!', '[Control!]!'])
  expect(() => buildSchema([(builder) => builder.queryField('me', field('String'))])).toThrow(
    /Duplicate field me/,
  )
})
