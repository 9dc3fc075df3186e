import { Webhook } from 'standardwebhooks'
import { expect, test } from 'vitest'
import { dumpDatabase, freshStorage, POSTGRES_URL } from '../support/database.js'
import { startGated } from '../support/gated.js'
import { ADA, ADMIN, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'
import { eventually, LOOPBACK, receiver, status } from './receiver.js'

const DELIVERY = '{ id messageId action status attempts httpStatus failure nextAttemptAt }'
const HOUR = 3600
const verify = (secret, { body, headers }) => new Webhook(secret).verify(body, headers)

/** Signs in anew for each call, since these tests let time pass. */
function ownerOf(server) {
  const run = async (operation) =>
    server.client.as(await server.app.sessions.open({ email: ADMIN.email })).run(operation)
  return {
    run,
    async add({ url }, actions, format = 'JSON') {
      const { webhook, secret } = await run(`mutation {
        createWebhook(url: "${url}", format: ${format}, actions: ${JSON.stringify(actions)})
        { secret webhook { id } } }`)
      return { id: webhook.id, secret }
    },
    async log({ id }) {
      const all = await run(`{ webhooks { id deliveries { nodes ${DELIVERY} } } }`)
      return all.find((one) => one.id === id).deliveries.nodes
    },
  }
}

async function start(options) {
  const server = await startServer({ ...LOOPBACK, ...options })
  if (!(await server.app.accounts.find(ADMIN)))
    await server.person(ADMIN.email, { roles: ['admin'] })
  return { ...server, owner: ownerOf(server) }
}

test('events arrive signed and without secrets, past an endpoint that hangs', async () => {
  const server = await startGated(LOOPBACK)
  const owner = ownerOf(server)
  const [slow, json, slack] = [await receiver(() => undefined), await receiver(), await receiver()]
  await owner.add(slow, ['access_requested'])
  const hook = await owner.add(json, ['access_requested', 'token_issued', 'api_key_created'])
  await owner.add(slack, ['access_requested'], 'SLACK')

  const ada = await server.person('ada@acme.example')
  await server.ask(ada)
  await slow.nth(1)
  expect(JSON.parse((await slack.nth(1)).body).text).toBe(
    `ada@acme.example of Acme asks for access. <${server.app.url}/admin|Review the request>`,
  )
  expect(verify(hook.secret, await json.nth(1))).toMatchObject({
    type: 'access_requested',
    data: { user: { id: ada.userId, email: 'ada@acme.example' }, company: 'Acme' },
  })
  expect((await owner.run('{ webhooks { deliveries { nodes { status } } } }'))[0]).toEqual({
    deliveries: { nodes: [{ status: 'PENDING' }] },
  })

  const next = await owner.run(`mutation { replaceWebhookSecret(id: "${hook.id}") }`)
  await server.client.run('mutation { requestEmailOtp(email: "ada@acme.example") }')
  const issued = await json.nth(2)
  for (const secret of [hook.secret, next])
    expect(verify(secret, issued).data.details).toEqual({ purpose: 'email_otp' })
  await ada.run('mutation { createApiKey(input: { name: "a", scopes: ["*"] }) { secret } }')
  expect(verify(next, await json.nth(3)).data.details).toEqual({ scopes: ['*'] })

  passTime(25 * HOUR)
  await owner.run(`mutation { testWebhook(id: "${hook.id}") { id } }`)
  expect(verify(next, json.got.at(-1)).type).toBe('test')
  expect(() => verify(hook.secret, json.got.at(-1))).toThrow('No matching signature')

  await server.app.close()
  const dump = await dumpDatabase(server.storage)
  const stored = JSON.stringify([dump, server.logs])
  for (const secret of ['hush-hush', hook.secret.slice(6), next.slice(6)])
    expect(stored).not.toContain(secret)
  expect(JSON.stringify(dump.webhook_deliveries)).not.toContain('acme')
  // The one that shutdown cut off is still to be sent.
  expect(dump.webhook_deliveries.filter((row) => row.nextAttemptAt)).toMatchObject([
    { attempts: slow.got.length - 1 },
  ])
})

test('a delivery keeps its id for a day of retries, over a restart and a new secret', async () => {
  const storage = { ...(await freshStorage()), secret: undefined }
  const [before, after] = ['a', 'b'].map((letter) => letter.repeat(32))
  const first = await start({ storage, secret: before })
  const endpoint = await receiver(status(503, { 'retry-after': '120' }))
  const hook = await first.owner.add(endpoint, ['user_created'])
  const began = Date.now()
  await first.app.accounts.create(ADA)
  await endpoint.nth(1)
  await first.app.close()

  const { owner } = await start({ storage, secret: after, previousSecret: before })
  let [delivery] = await owner.log(hook)
  expect(Date.parse(delivery.nextAttemptAt) - began).toBeGreaterThanOrEqual(120_000)
  while (delivery.status === 'PENDING') {
    const { attempts, nextAttemptAt } = delivery
    passTime((Date.parse(nextAttemptAt) - Date.now()) / 1000)
    // Any change wakes the queue, which spares a wait for its timer.
    await owner.run(`mutation { updateWebhook(id: "${hook.id}") { id } }`)
    verify(hook.secret, await endpoint.nth(attempts + 1))
    await eventually(async () => {
      ;[delivery] = await owner.log(hook)
      // While an attempt is under way, the next is only a minute off.
      if (delivery.nextAttemptAt)
        expect(Date.parse(delivery.nextAttemptAt) - Date.now()).toBeGreaterThan(100_000)
    })
  }
  expect(delivery).toMatchObject({
    status: 'FAILED',
    attempts: 9,
    failure: 'It answered 503 Service Unavailable.',
  })
  expect((Date.now() - began) / 1000 / HOUR).toSatisfy((hours) => hours > 24 && hours < 30)

  endpoint.answer = status(204)
  expect(
    await owner.run(`mutation { resendWebhookDelivery(id: "${delivery.id}") ${DELIVERY} }`),
  ).toMatchObject({ status: 'DELIVERED', httpStatus: 204, failure: null })
  expect(endpoint.got.map(({ headers }) => headers['webhook-id'])).toEqual(
    Array(10).fill(delivery.messageId),
  )
})

test('who may, pausing, 410, an address that is no longer allowed, and the end of the log', async () => {
  const server = await start()
  const { app, owner } = server
  const endpoint = await receiver()
  const hook = await owner.add(endpoint, ['user_banned'])
  const pause = (paused) => `mutation { updateWebhook(id: "${hook.id}", paused: ${paused}) { id } }`
  const sendTest = `mutation { testWebhook(id: "${hook.id}") ${DELIVERY} }`
  const remove = `mutation { deleteWebhook(id: "${hook.id}") }`
  const ban = async (name) => app.accounts.ban(await server.person(`${name}@example.com`))

  const [stale, ada] = [
    server.client.as(await app.sessions.open(ADMIN)),
    await server.person(ADA.email),
  ]
  passTime(11 * 60)
  for (const change of [
    pause(true),
    sendTest,
    remove,
    `mutation { createWebhook(url: "${endpoint.url}") { secret } }`,
    `mutation { replaceWebhookSecret(id: "${hook.id}") }`,
    'mutation { resendWebhookDelivery(id: "1") { id } }',
  ]) {
    await expect(stale.run(change)).rejects.toMatchObject({ code: 'recent_sign_in_required' })
    await expect(ada.run(change)).rejects.toMatchObject({ code: 'forbidden' })
  }
  await expect(owner.add(endpoint, ['user_baned'])).rejects.toThrow(/user_banned/)
  await expect(owner.add(endpoint, [])).rejects.toThrow(/at least one/)

  await owner.run(pause(true))
  for (const name of ['one', 'two']) await ban(name)
  await owner.run(`mutation { updateWebhook(id: "${hook.id}") { id } }`)
  expect(await owner.log(hook)).toMatchObject(Array(2).fill({ status: 'PENDING', attempts: 0 }))
  endpoint.answer = status(410)
  await owner.run(pause(false))
  await eventually(async () =>
    expect(await owner.log(hook)).toMatchObject([
      { status: 'FAILED', attempts: 0 },
      { status: 'FAILED', httpStatus: 410 },
    ]),
  )
  await ban('three')
  expect(await owner.log(hook)).toHaveLength(2)
  expect(await owner.run('{ webhooks { state } }')).toEqual([{ state: 'GONE' }])
  await app.close()

  passTime(31 * 24 * HOUR)
  const strict = await start({ storage: server.storage, webhooks: {} })
  await eventually(async () => expect(await strict.owner.log(hook)).toEqual([]))
  await expect(strict.owner.add(endpoint, ['login'])).rejects.toThrow(/private or reserved/)
  expect((await strict.owner.run(sendTest)).failure).toMatch(/private or reserved/)
  await strict.owner.run(pause(false))
  await strict.app.accounts.ban(ADA)
  await eventually(async () =>
    expect((await strict.owner.log(hook))[0]).toMatchObject({
      action: 'user_banned',
      failure: expect.stringMatching(/private or reserved/),
    }),
  )
  expect(endpoint.connections).toBe(1)
  await strict.owner.run(remove)
  const { nodes } = await strict.app.system.auditLog({ first: 100 })
  expect(nodes.map(({ action }) => action.match(/^webhook_(.*)/)?.[1]).filter(Boolean)).toEqual([
    'deleted',
    'updated',
    'sent_by_hand',
    'disabled',
    'updated',
    'updated',
    'created',
  ])
})

test.runIf(POSTGRES_URL)('two nodes send each event once', async () => {
  const one = await start()
  const two = await start({ storage: one.storage })
  const endpoint = await receiver((response) => setTimeout(() => response.end(), 80))
  const hook = await one.owner.add(endpoint, ['user_created'])
  await Promise.all(
    Array.from({ length: 20 }, (_, n) =>
      [one, two][n % 2].app.accounts.create({ email: `user${n}@example.com` }),
    ),
  )
  await eventually(async () =>
    expect(await two.owner.log(hook)).toMatchObject(Array(20).fill({ status: 'DELIVERED' })),
  )
  expect(new Set(endpoint.got.map(({ body }) => JSON.parse(body).data.user.email)).size).toBe(20)
  expect(endpoint.got).toHaveLength(20)
})
