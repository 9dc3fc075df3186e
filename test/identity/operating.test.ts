import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally, times } from '../support/client.js'
import { ADA, ADMIN, question, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

const guess = { input: { ...ADA, password: 'a wrong guess' } }

test('the audit log says who did what to whom, a page at a time, with hashed IPs', async () => {
  const { client, from, person, signup } = await startServer()
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  const userId = (await signup()).user.id
  for (const ip of ['203.0.113.9', '203.0.113.9', '203.0.113.10'])
    await from(ip).post(op.LoginDocument, guess)
  await client.post(op.VerifyMagicLinkDocument, { input: { selector: 'x', verifier: 'x' } })
  await admin.run(op.GrantRoleDocument, { userId, role: 'editor' })

  const first = await admin.run(op.AuditLogDocument, { userId, first: 4 })
  const rest = await admin.run(op.AuditLogDocument, { userId, after: first.pageInfo.endCursor })
  expect(first.nodes.slice(0, 2)).toMatchObject([
    { action: 'role_granted', userId, actorId: admin.userId, details: { role: 'editor' } },
    {
      action: 'login_failed',
      actorId: null,
      details: { method: 'password', reason: 'invalid_credentials' },
    },
  ])
  expect([rest.nodes.map(({ action }) => action), rest.pageInfo.hasNextPage]).toEqual([
    ['login', 'user_created'],
    false,
  ])

  const hashes = (await admin.run(op.AuditLogDocument, { action: 'login_failed' })).nodes.map(
    ({ ipHash }) => ipHash,
  )
  expect([hashes.length, new Set(hashes).size]).toEqual([3, 2])
  expect(JSON.stringify(first)).not.toMatch(/203\.0|ada@/)
})

test('audit events go after the retention period', async () => {
  const audit = { retentionDays: 30 }
  const { app, storage, signup, login } = await startServer({ audit })
  await signup()
  passTime(20 * 86_400)
  await login()
  await app.close()
  passTime(11 * 86_400)

  const later = await startServer({ storage, audit })
  await expect
    .poll(async () => (await later.app.system.auditLog()).nodes.map(({ action }) => action))
    .toEqual(['login'])
})

test("resetting throttles lets people in again, and leaves the chat's limits", async () => {
  const { fired, plugins } = recorder('throttle_keys_flushed')
  plugins.push({ name: 'few', filters: { throttle_registry_max: () => 2 } })
  const { client, person, login } = await startServer({ plugins, chat: { limitPerIp: 1 } })
  await person(ADA.email, ADA)
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  await admin.run(op.AskDocument, question('backups'))
  await tally(times(6, () => client.run(op.LoginDocument, guess)))
  await expect(login()).rejects.toMatchObject({ code: 'rate_limit_exceeded' })

  expect(await admin.run(op.ResetThrottlesDocument)).toBe(3)
  await expect(login()).resolves.toHaveProperty('tokens')
  expect(fired).toMatchObject([
    { count: 3, keys: times(2, () => expect.stringMatching(/^auth-password-\w+:[\w-]{43}$/)) },
  ])
  await expect(admin.run(op.AskDocument, question('backups'))).rejects.toMatchObject({
    code: 'ai_rate_limited_ip',
  })
  await expect(admin.run(op.ResetThrottlesDocument, { everything: true })).rejects.toMatchObject({
    code: 'forbidden',
  })
})

test('throttle_allow_reset_all lets every limit be reset', async () => {
  const plugins = [{ name: 'tests', filters: { throttle_allow_reset_all: () => true } }]
  const { app, visitor } = await startServer({ plugins, chat: { limitPerIp: 1 } })
  const asker = await visitor()
  await asker.run(op.AskDocument, question('backups'))
  await app.system.resetThrottles({ everything: true })
  await expect(asker.run(op.AskDocument, question('backups'))).resolves.toHaveProperty('answer')
})
