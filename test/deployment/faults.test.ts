import { execFileSync, spawnSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { runCommand, serve } from '../support/command.js'
import { embeddedStorage, freshStorage, POSTGRES_URL, withSql } from '../support/database.js'
import { startModel } from '../support/models.js'
import { ADA, ADMIN, BOB, PASSWORD, question } from '../support/server.js'
import { freePort, lacksRedis, relayTo, startRedis } from '../support/stores.js'

test(
  'kill -9 amid sign-ups and refreshes loses nothing that was acknowledged',
  { timeout: 180_000 },
  async () => {
    const storage = await freshStorage()
    const acknowledged = []
    let sent = 0
    for (const killAfter of [7, 30, 45]) {
      const { client, stop } = await serve({ storage })
      let replies = 0
      const noted = (session) => (++replies === killAfter && void stop('SIGKILL'), session)
      // Each rests after its last refresh: one that is cut off may have spent its token unseen.
      async function work() {
        for (;;) {
          const input = { email: `user${sent++}@example.com`, password: PASSWORD }
          const account = { input, session: noted(await client.run(op.SignupDocument, { input })) }
          acknowledged.push(account)
          for (let n = 0; n < 2; n++)
            account.session = noted(await client.run(op.RefreshDocument, account.session.tokens))
          account.isAtRest = true
        }
      }
      expect(Object.keys(await tally(times(4, work))).join()).toMatch(
        /^(fetch failed|terminated|,)+$/,
      )
      await stop('SIGKILL')
    }

    const { client } = await serve({ storage })
    const atRest = acknowledged.filter(({ isAtRest }) => isAtRest)
    expect(atRest.length).toBeGreaterThan(10)
    expect(
      await tally(acknowledged.map(({ session }) => client.as(session).run(op.MeDocument))),
    ).toEqual({ ok: acknowledged.length })
    expect(
      await tally(atRest.map(({ session }) => client.run(op.RefreshDocument, session.tokens))),
    ).toEqual({ ok: atRest.length })
    expect(
      await tally(acknowledged.map(({ input }) => client.run(op.LoginDocument, { input }))),
    ).toEqual({ ok: acknowledged.length })
  },
)

const statusesOf = (replies) => Promise.all(replies.map(async (reply) => (await reply).status))

describe.for(['down', 'silence'])('a store that goes %s', (fault) => {
  test.runIf(POSTGRES_URL)('PostgreSQL: every request gets a 503, and it recovers', async () => {
    const storage = await freshStorage()
    const database = await relayTo(storage.databaseUrl)
    const { client, output } = await serve({ storage: { ...storage, databaseUrl: database.url } })
    const session = await client.run(op.SignupDocument, { input: ADA })
    await client.as(session).run(op.MeDocument)
    const attempts = () => [
      client.as(session).post(op.MeDocument),
      client.post(op.LoginDocument, { input: ADA }),
      client.post(op.DocumentsDocument),
      client.post(op.VerifyMagicCodeDocument, { input: { email: ADA.email, code: 'AAA-AAA' } }),
      client.request('/v1/chat/session'),
      client.request('/', { headers: { accept: 'text/html' } }),
      client.request('/readyz'),
    ]

    await database[fault]()
    expect(
      await statusesOf([...attempts(), client.post(op.RefreshDocument, session.tokens)]),
    ).toEqual(times(8, () => 503))
    expect(await statusesOf([...attempts(), client.request('/healthz')])).toEqual([
      ...times(7, () => 503),
      200,
    ])
    await expect(client.as(session).run(op.MeDocument)).rejects.toMatchObject({
      code: 'service_unavailable',
    })

    await database.recover()
    await expect.poll(async () => (await client.request('/readyz')).status).toBe(200)
    expect(await statusesOf(attempts())).toEqual(times(7, () => 200))
    expect(await client.run(op.RefreshDocument, session.tokens)).toHaveProperty('tokens')
    expect(output.stdout + output.stderr).not.toMatch(/Unexpected error|postgresql:/)
  })

  test.skipIf(lacksRedis)('Redis: whatever is limited gets a 503, and it recovers', async () => {
    const redis = await startRedis()
    const { client, output } = await serve({
      storage: await freshStorage(),
      env: { REDIS_URL: redis.url },
    })
    const ada = client.as(await client.run(op.SignupDocument, { input: ADA }))
    const attempts = () => [
      client.post(op.LoginDocument, { input: ADA }),
      ada.post(op.AskDocument, question('Where is my data?')),
      client.request('/readyz'),
      ada.post(op.MeDocument),
    ]

    await redis[fault]()
    expect(await statusesOf(attempts())).toEqual([503, 503, 503, 200])
    expect(await (await client.request('/readyz')).text()).toContain('Redis cannot be reached')
    await redis.recover()
    await expect.poll(async () => (await client.request('/readyz')).status).toBe(200)
    expect(await statusesOf(attempts())).toEqual([200, 200, 200, 200])
    expect(output.stdout + output.stderr).not.toContain('redis-password')
  })
})

test('a Redis that cannot be reached stops start-up, by name', async () => {
  const env = { REDIS_URL: `redis://:redis-password@127.0.0.1:${await freePort()}` }
  const { status, stderr } = await runCommand(['serve'], { storage: await freshStorage(), env })
    .ended
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^anteroom: The Redis in REDIS_URL .*ECONNREFUSED/),
  ])
})

test('SIGTERM ends each kind of open stream with error and done, and settles its budget', async () => {
  const model = await startModel(() => ({ text: ['So far ', 'so good '], end: 'hang' }))
  const storage = await freshStorage()
  const env = {
    ANTEROOM_AI_PROVIDER: 'openai',
    ANTEROOM_AI_MODEL: 'm',
    ANTEROOM_AI_BASE_URL: model.baseUrl,
  }
  const { client, stop } = await serve({ storage, env })
  const ada = client.as(await client.run(op.SignupDocument, { input: ADA }))
  const subscription = ada.stream(op.ChatDocument, question('Where is my data?'))
  const json = await ada.request('/v1/chat', {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'text/event-stream' },
    body: JSON.stringify({ messages: [{ role: 'user', content: 'Where is my data?' }] }),
  })
  await expect.poll(() => model.requests.length).toBe(2)

  expect((await stop('SIGTERM')).status).toBe(0)
  expect((await subscription).slice(-2)).toMatchObject([
    { __typename: 'ErrorEvent', code: 'service_unavailable' },
    { __typename: 'DoneEvent' },
  ])
  expect(await json.text()).toMatch(
    /"type":"error","code":"service_unavailable".*\n\n.*"type":"done".*\n\n$/,
  )
  const books = await withSql(storage, (sql) =>
    sql(
      'SELECT (SELECT count(*)::int FROM reservations) AS held, "tokensOut" BETWEEN 2 AND 50 AS "chargedAsUsed" FROM daily_usage',
    ),
  )
  expect(books).toEqual([{ held: 0, chargedAsUsed: true }])
})

test.runIf(spawnSync('prlimit', ['--version']).status === 0)(
  'on a full disk writes fail, the process answers, and it recovers with all that it acknowledged',
  { timeout: 120_000 },
  async () => {
    const env = { ANTEROOM_ADMIN_EMAIL: ADMIN.email, ANTEROOM_ADMIN_PASSWORD: PASSWORD }
    const { client, pid, stop } = await serve({ storage: await embeddedStorage(), env })
    const admin = client.as(await client.run(op.LoginDocument, { input: ADMIN }))
    const { id } = (await client.run(op.SignupDocument, { input: ADA })).user
    const limitFiles = (size) => execFileSync('prlimit', [`--pid=${pid}`, `--fsize=${size}:`])
    const status = async (path) => (await client.request(path)).status

    // One statement, and a transaction that fails only at its COMMIT.
    for (const write of [
      () => client.run(op.SignupDocument, { input: BOB }),
      () => admin.run(op.GrantRoleDocument, { userId: id, role: 'editor' }),
    ]) {
      limitFiles(1_000_000)
      await expect(write()).rejects.toMatchObject({ code: 'service_unavailable' })
      expect([await status('/healthz'), await status('/readyz')]).toEqual([200, 503])
      limitFiles('unlimited')
      await expect.poll(() => status('/readyz'), { timeout: 30_000 }).toBe(200)
      await write()
    }
    expect((await client.run(op.LoginDocument, { input: ADA })).user.roles).toEqual(['editor'])
    expect((await stop('SIGTERM')).status).toBe(0)
  },
)
