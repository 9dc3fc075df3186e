import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally } from '../support/client.js'
import { ADA, ADMIN, BOB, question, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'
import { startTurnstile } from '../support/turnstile.js'

const FORBIDDEN = { code: 'forbidden' }

async function withKeys(options) {
  const server = await startServer(options)
  const admin = await server.person(ADMIN.email, { roles: ['admin'] })
  async function keyOf(owner, scopes, more) {
    const { secret, apiKey } = await owner.run(op.CreateApiKeyDocument, {
      input: { name: 'bot', scopes, ...more },
    })
    return { ...server.bearer(secret), secret, id: apiKey.id }
  }
  return { ...server, admin, keyOf }
}

test('a key acts as its owner until it is revoked or expires', async () => {
  const { fired, plugins } = recorder('api_key_created', 'api_key_revoked')
  const { person, keyOf, bearer } = await withKeys({ plugins })
  const [ada, bob] = [await person(ADA.email), await person(BOB.email)]
  const key = await keyOf(ada, [])
  const brief = await keyOf(ada, [], { expiresAt: new Date(Date.now() + 60_000).toISOString() })

  expect(await key.run(op.MeDocument)).toMatchObject({ email: ADA.email, sessionId: null })
  expect(await ada.run(op.ApiKeysDocument)).toMatchObject([
    { lastUsedAt: null },
    { id: key.id, name: 'bot', lastUsedAt: expect.any(String) },
  ])
  await expect(bearer(`${key.secret}x`).run(op.MeDocument)).rejects.toMatchObject({
    httpStatus: 401,
  })
  expect([
    await bob.run(op.RevokeApiKeyDocument, { id: key.id }),
    await ada.run(op.RevokeApiKeyDocument, { id: key.id }),
  ]).toEqual([false, true])
  passTime(61)
  expect(await tally([key.run(op.MeDocument), brief.run(op.MeDocument)])).toEqual({
    token_invalid: 2,
  })
  expect(fired.map(({ keyId }) => keyId)).toEqual([key.id, brief.id, key.id])
})

test('a key has only what both its scopes and its owner have, at that moment', async () => {
  const { app, admin, person, keyOf } = await withKeys({
    roles: { support: { permissions: ['users:read'] } },
  })
  const ada = await person(ADA.email, { roles: ['support'] })
  await expect(keyOf(ada, ['users:write'])).rejects.toMatchObject(FORBIDDEN)
  await expect(keyOf(ada, ['Not a scope'])).rejects.toMatchObject({ code: 'invalid_input' })

  const [narrow, wide] = [await keyOf(admin, ['users:read']), await keyOf(ada, ['*'])]
  for (const key of [narrow, wide]) {
    await expect(key.run(op.UsersDocument)).resolves.toHaveProperty('edges')
    await expect(key.run(op.AuditLogDocument)).rejects.toMatchObject(FORBIDDEN)
  }
  await app.roles.revoke({ email: ADA.email }, 'support')
  await expect(wide.run(op.UsersDocument)).rejects.toMatchObject(FORBIDDEN)

  const read = (key) => key.run(op.GetDocumentDocument, { id: 'restricted-soc2-report' })
  expect(await read(narrow)).toBeNull()
  expect(await read(await keyOf(admin, ['documents:read']))).toMatchObject({
    visibility: 'RESTRICTED',
  })
})

test('a key cannot widen itself', async () => {
  const { admin, person, keyOf } = await withKeys()
  const { userId } = await person(ADA.email)
  const [manager, everything] = [await keyOf(admin, ['users:write']), await keyOf(admin, ['*'])]
  const self = { input: { userId: admin.userId } }

  const attempts = [
    manager.run(op.IssueMagicLinkDocument, self),
    manager.run(op.GrantRoleDocument, { userId, role: 'admin' }),
    manager.run(op.CreateUserDocument, { input: { ...BOB, roles: ['admin'] } }),
    everything.run(op.IssueMagicLinkDocument, self),
    everything.run(op.EnrollTotpDocument),
    everything.run(op.RequestEmailChangeDocument, { newEmail: BOB.email }),
    keyOf(everything, ['*']),
    everything.run(op.RevokeUserSessionsDocument, self.input),
    everything.run(op.ExportUserDocument),
    everything.run(op.RevokeApiKeyDocument, { ...self.input, id: manager.id }),
  ]
  expect(await tally(attempts)).toEqual({ forbidden: 10 })
  expect(await manager.run(op.BanUserDocument, { userId })).toEqual({ banned: true })
})

test('a bot passes the nonce gate, and Turnstile only with the permission', async () => {
  const { admin, person, keyOf } = await withKeys({ turnstile: (await startTurnstile()).options })
  const ask = (key) => key.run(op.AskDocument, question('Are backups tested?'))

  await expect(ask(await keyOf(await person(ADA.email), ['*']))).rejects.toMatchObject({
    code: 'ai_turnstile_required',
  })
  expect(await ask(await keyOf(admin, ['chat:skip_turnstile']))).toMatchObject({ refused: false })
})
