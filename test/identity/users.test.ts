import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { dumpDatabase } from '../support/database.js'
import { ADA, ADMIN, BOB, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

async function withAdmin(options) {
  const server = await startServer(options)
  return { ...server, admin: await server.person(ADMIN.email, { roles: ['admin'] }) }
}

test('createUser works when sign-up is closed, and may verify from the start', async () => {
  const { fired, plugins } = recorder('user_created', 'email_verified')
  const { admin, login } = await withAdmin({ allowSignup: false, plugins })
  const create = (input) => admin.run(op.CreateUserDocument, { input })
  fired.length = 0

  expect(await create({ ...ADA, emailVerified: true, roles: ['editor'] })).toMatchObject({
    emailVerified: true,
    roles: ['editor'],
    hasPassword: true,
  })
  expect(await create({ email: BOB.email })).toMatchObject({
    emailVerified: false,
    hasPassword: false,
  })
  expect(fired.map(({ name }) => name)).toEqual(['user_created', 'email_verified', 'user_created'])
  await expect(login()).resolves.toHaveProperty('tokens')
  await expect(login({ ...BOB, password: '' })).rejects.toMatchObject({
    code: 'invalid_credentials',
  })
  await expect(create(ADA)).rejects.toMatchObject({ code: 'user_exists' })
})

test('in an update, omitted stays, null clears, and the event lists what changed', async () => {
  const { fired, plugins } = recorder('user_updated')
  const { admin, client, signup } = await withAdmin({ plugins })
  const ada = await signup({ ...ADA, name: 'Ada', phone: '+1' })
  const update = (input) => admin.run(op.UpdateUserDocument, { userId: ada.user.id, input })

  expect(await update({ name: 'Ada', phone: null, emailVerified: true })).toMatchObject({
    name: 'Ada',
    phone: null,
    emailVerified: true,
  })
  await update({ name: 'Ada', emailVerified: null })
  expect(
    await client.as(ada).run(op.UpdateProfileDocument, { input: { phone: '+2' } }),
  ).toMatchObject({ name: 'Ada', phone: '+2' })
  expect(fired.map(({ fields }) => fields)).toEqual([['phone', 'emailVerified'], ['phone']])
})

test('a ban holds from the next request, shows only after the right password, and can be lifted', async () => {
  const { fired, plugins } = recorder('user_banned', 'user_unbanned')
  const { app, admin, client, bearer, signup, login } = await withAdmin({ plugins })
  const ada = await signup()
  const userId = ada.user.id
  const { secret } = await app.apiKeys.create({ userId }, { name: 'bot', scopes: [] })
  await admin.run(op.BanUserDocument, { userId })

  for (const banned of [client.as(ada), bearer(secret)]) {
    await expect(banned.run(op.MeDocument)).rejects.toMatchObject({
      code: 'token_invalid',
      httpStatus: 401,
    })
  }
  await expect(login({ ...ADA, password: 'wrong' })).rejects.toMatchObject({
    code: 'invalid_credentials',
  })
  await expect(login()).rejects.toMatchObject({ code: 'user_banned', status: 403 })

  await admin.run(op.UnbanUserDocument, { userId })
  await expect(login()).resolves.toHaveProperty('tokens')
  await expect(app.sessions.refresh(ada.tokens.refreshToken)).rejects.toMatchObject({
    code: 'refresh_token_invalid',
  })
  expect(fired.map(({ user }) => user.banned)).toEqual([true, false])
})

test('users export and delete themselves after a recent sign-in, and only an id remains', async () => {
  const { fired, plugins } = recorder('user_exported', 'user_deleted')
  const { app, client, signup, login, storage } = await startServer({ plugins })
  const old = await signup({ ...ADA, name: 'Lovelace' })
  const userId = old.user.id
  await app.apiKeys.create({ userId }, { name: 'bot', scopes: [] })
  await app.magicLinks.issue({ userId })
  passTime(601)
  await expect(client.as(old).run(op.DeleteUserDocument)).rejects.toMatchObject({
    code: 'forbidden',
  })

  const ada = client.as(await login())
  const data = await ada.run(op.ExportUserDocument)
  expect(data).toMatchObject({
    user: { name: 'Lovelace' },
    sessions: [{ userId }, { userId }],
    apiKeys: [{ name: 'bot' }],
  })
  expect(data.auditEvents[0].action).toBe('user_created')
  expect(JSON.stringify(data)).not.toMatch(/refreshHash|secretHash|argon2/)

  await ada.run(op.DeleteUserDocument)
  await expect(ada.run(op.MeDocument)).rejects.toMatchObject({ code: 'token_invalid' })
  await app.close()
  const { audit_events: audit, ...rest } = await dumpDatabase(storage)
  expect(JSON.stringify(rest)).not.toContain(userId)
  expect(JSON.stringify([rest, audit])).not.toMatch(/ada@|Lovelace/)
  expect(fired).toEqual([
    { name: 'user_exported', userId },
    { name: 'user_deleted', userId },
  ])
})

test('the user list pages, searches text as text, and filters', async () => {
  const { app, admin } = await withAdmin()
  for (const [email, name] of [
    ['a_b@example.com', 'Ann'],
    ['axb@example.com', '100% Bea'],
    ['cy@example.com', "O'Cy\\"],
  ]) {
    await app.accounts.create({ email, name })
  }
  await app.accounts.ban({ email: 'cy@example.com' })
  const list = (variables) => admin.run(op.UsersDocument, variables)
  const names = async (variables) =>
    (await list(variables)).edges.map(({ node }) => node.email.split('@')[0])

  const { pageInfo } = await list({ first: 3 })
  expect(pageInfo.hasNextPage).toBe(true)
  expect([await names({ first: 3 }), await names({ after: pageInfo.endCursor })]).toEqual([
    ['cy', 'axb', 'a_b'],
    ['admin'],
  ])
  const searches = [
    { search: 'A_B' },
    { search: '%' },
    { search: "'cy\\" },
    { role: 'admin' },
    { banned: true },
  ]
  expect(await Promise.all(searches.map(names))).toEqual([
    ['a_b'],
    ['axb'],
    ['cy'],
    ['admin'],
    ['cy'],
  ])
  for (const bad of [{ first: 101 }, { first: 0 }, { after: 'junk' }, { search: '\0' }]) {
    await expect(list(bad)).rejects.toMatchObject({ code: 'invalid_input' })
  }
  expect(await admin.run(op.GetUserDocument, { email: 'AXB@example.com' })).toMatchObject({
    name: '100% Bea',
    sessionId: null,
  })
})
