import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { tally } from '../support/client.js'
import { dumpDatabase } from '../support/database.js'
import { secretOf } from '../support/mailbox.js'
import { ADA, BOB, PASSWORD, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'
import { totpCode } from '../support/totp.js'

const roles = { support: { permissions: ['users:*'] } }
const SUPPORT = { roles: ['support'] }
const KEY = { name: 'k', scopes: ['*'] }

const issue = async (by, { userId }) =>
  secretOf((await by.run(op.IssueMagicLinkDocument, { input: { userId } })).linkUrl)
const follow = ({ client }, input) => client.run(op.VerifyMagicLinkDocument, { input })

test('what came of a link ends for good with its issuer’s right, and nothing else does', async () => {
  let vetoed
  const filters = {
    current_user_can_control_user: (allowed, { viewer }) => allowed && viewer.user.id !== vetoed,
  }
  const server = await startServer({ roles, plugins: [{ name: 'veto', filters }] })
  const { app, client, person, bearer } = server
  // Where it can be, the loss is undone at once.
  const LOSSES = {
    ban: ({ issuer }) => app.accounts.ban(issuer).then(() => app.accounts.unban(issuer)),
    role: ({ issuer }) =>
      app.roles.revoke(issuer, 'support').then(() => app.roles.grant(issuer, 'support')),
    deletion: ({ issuer }) => app.accounts.delete(issuer),
    promotion: ({ customer }) =>
      app.roles.grant(customer, 'editor').then(() => app.roles.revoke(customer, 'editor')),
    filter: ({ issuer }) => (vetoed = issuer.userId),
    'key revoked': ({ issuer, keyId }) => app.apiKeys.revoke(issuer, keyId),
    'key expired': () => passTime(120),
  }

  for (const [index, [name, lose]] of Object.entries(LOSSES).entries()) {
    const email = `customer${index}@example.com`
    const [issuer, customer, third] = [
      await person(`issuer${index}@example.com`, SUPPORT),
      await person(email, SUPPORT),
      await person(`third${index}@example.com`),
    ]
    const { apiKey, secret } = await app.apiKeys.create(
      { userId: issuer.userId },
      { ...KEY, expiresAt: new Date(Date.now() + 60_000) },
    )
    const by = name.startsWith('key') ? bearer(secret) : issuer

    const session = await follow(server, await issue(by, customer))
    const borrowed = client.as(session)
    await borrowed.run(op.SetPasswordDocument, { password: PASSWORD })
    const own = client.as(await app.sessions.open({ email }))
    const ownKey = bearer((await own.run(op.CreateApiKeyDocument, { input: KEY })).secret)
    const key = bearer((await borrowed.run(op.CreateApiKeyDocument, { input: KEY })).secret)
    const made = [
      borrowed,
      key,
      client.as(await server.login({ email, password: PASSWORD })),
      client.as(await follow(server, await issue(borrowed, customer))),
      client.as(await follow(server, await issue(key, third))),
    ]
    const unused = [await issue(by, customer), await issue(borrowed, third)]
    const me = (callers) => tally(callers.map((one) => one.run(op.MeDocument)))
    expect(await me(made), name).toEqual({ ok: 5 })

    await lose({ issuer: { userId: issuer.userId }, customer: { email }, keyId: apiKey.id })
    expect(
      await tally([
        ...made.map((one) => one.run(op.MeDocument)),
        ...unused.map((link) => follow(server, link)),
        client.run(op.RefreshDocument, session.tokens),
        server.login({ email, password: PASSWORD }),
      ]),
      name,
    ).toEqual({
      token_invalid: 5,
      invalid_magic_link: 2,
      refresh_token_invalid: 1,
      invalid_credentials: 1,
    })
    expect(await me([own, ownKey, third]), name).toEqual({ ok: 3 })
    expect(await app.sessions.list({ email }), name).toHaveLength(1)
  }
})

test('such a session changes no address or second factor, and ends with a change of the settings', async () => {
  const first = await startServer({ roles })
  const issuer = await first.person('support@example.com', SUPPORT)
  const [ada, bob] = [await first.person(ADA.email), await first.person(BOB.email)]
  const session = await follow(first, await issue(issuer, ada))
  const borrowed = first.client.as(session)
  expect(
    await tally([
      borrowed.run(op.EnrollTotpDocument),
      borrowed.run(op.RequestEmailChangeDocument, { newEmail: 'mine@example.com' }),
    ]),
  ).toEqual({ forbidden: 2 })

  const codes = await first.app.mfa.confirm(BOB, totpCode((await first.app.mfa.enroll(BOB)).secret))
  const challenge = async () =>
    (await first.app.magicLinks.verifyLink(await issue(issuer, bob))).mfaToken
  const passed = await first.app.mfa.verify({ mfaToken: await challenge(), code: codes[0] })
  const mfaToken = await challenge()
  await first.app.close()

  const { app } = await startServer({ storage: first.storage, roles: { support: {} } })
  expect(
    await tally([
      ...[session, passed, ada.session].map(({ tokens }) =>
        app.sessions.refresh(tokens.refreshToken),
      ),
      app.mfa.verify({ mfaToken, code: codes[1] }),
    ]),
  ).toEqual({ refresh_token_invalid: 2, ok: 1, invalid_mfa_token: 1 })
})

test('the record of a link is removed only when nothing has come of it', async () => {
  const server = await startServer({ roles })
  const issuer = await server.person('support@example.com', SUPPORT)
  const [ada, bob] = [await server.person(ADA.email), await server.person(BOB.email)]
  await follow(server, await issue(issuer, ada))
  await issue(issuer, bob)
  await server.app.close()

  passTime(3 * 86_400)
  await (await startServer({ roles, storage: server.storage })).app.close()
  expect((await dumpDatabase(server.storage)).delegations).toMatchObject([{ userId: ada.userId }])
})
