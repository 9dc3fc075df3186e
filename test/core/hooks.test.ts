import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { ACTION_NAMES, FILTER_NAMES } from '../../src/core/hooks/names.js'
import * as op from '../generated/operations.js'
import { secretOf } from '../support/mailbox.js'
import { ADA, ADMIN, BOB, question, recorder, startServer } from '../support/server.js'

const broken = () => {
  throw new Error('The plugin is broken')
}
const withFilters = (...all) => ({ plugins: all.map((filters, n) => ({ name: `p${n}`, filters })) })

test('actions fire in order, with their payloads', async () => {
  const { fired, plugins } = recorder(...ACTION_NAMES.filter((name) => name !== 'daily_cleanup'))
  const { app, client, origin, signup, mailbox } = await startServer({ plugins })
  const ada = await signup()
  const { id: userId, sessionId } = ada.user
  await app.magicLinks.request({ email: ADA.email })
  const input = secretOf((await mailbox.next()).link)
  await client.as(ada).run(op.VerifyMagicLinkDocument, { input })
  await client.as(ada).run(op.AskDocument, question('Is data encrypted at rest?'))
  await client.run(op.LogoutDocument, (await client.run(op.RefreshDocument, ada.tokens)).tokens)
  await app.magicLinks.invalidate({ all: true })

  expect(fired).toMatchObject([
    { name: 'documents_loaded', published: 29, skipped: 0 },
    { name: 'booted', url: origin },
    { name: 'user_created', user: { id: userId, email: ADA.email } },
    { name: 'pre_set_auth_cookie', userId, method: 'signup' },
    { name: 'login', userId, method: 'signup', sessionId, ip: '127.0.0.1' },
    { name: 'token_issued', userId, selector: input.selector },
    { name: 'email_verified', user: { id: userId, emailVerified: true } },
    { name: 'pre_set_auth_cookie', userId, method: 'magic_link' },
    { name: 'login', userId, method: 'magic_link' },
    { name: 'token_consumed', userId, selector: input.selector },
    { name: 'chat_answered', userId, refused: false, documentIds: ['security'] },
    { name: 'session_refreshed', userId, sessionId },
    { name: 'logout', userId, sessionId },
    { name: 'tokens_invalidated', count: 0 },
  ])
})

test('an action sees committed data, and one that throws breaks nothing', async () => {
  const found = []
  const look = async ({ user }) => found.push(await server.app.accounts.find({ userId: user.id }))
  const plugins = [
    { name: 'broken', on: { user_created: broken } },
    { name: 'curious', on: { user_created: look } },
  ]
  const server = await startServer({ plugins })

  await expect(server.signup()).resolves.toHaveProperty('tokens')
  expect(found).toMatchObject([{ email: ADA.email }])
  expect(server.logs).toContainEqual(
    expect.objectContaining({ level: 'error', plugin: 'broken', hook: 'user_created' }),
  )
})

test.each([
  ['returns false', () => false],
  ['throws', broken],
])('pre_set_auth_cookie that %s stops every way in', async (_how, veto) => {
  const { app, signup, login } = await startServer({
    plugins: [{ name: 'veto', on: { pre_set_auth_cookie: veto } }],
  })
  const issue = () => app.magicLinks.issue({ email: ADA.email })
  const ways = [
    signup,
    login,
    async () => app.magicLinks.verifyLink(secretOf((await issue()).linkUrl)),
    async () => app.magicLinks.verifyCode({ email: ADA.email, code: (await issue()).code }),
  ]
  for (const way of ways) await expect(way()).rejects.toMatchObject({ code: 'forbidden' })
})

test('filters chain in plugin order, past a broken one, and redirects stay within the origins', async () => {
  const { app, origin, signup } = await startServer(
    withFilters(
      {
        redirect_to: (target) => (target.endsWith('/away') ? '//evil.example' : `${target}/first`),
      },
      { redirect_to: broken },
      { redirect_to: (target) => `${target}/second` },
    ),
  )
  await signup()
  async function destination(redirectTo) {
    const { linkUrl } = await app.magicLinks.issue({ email: ADA.email, redirectTo })
    return (await app.magicLinks.verifyLink(secretOf(linkUrl))).redirectTo
  }
  expect(await destination('/start')).toBe(`${origin}/start/first/second`)
  expect(await destination('/away')).toBe(`${origin}/away`)
})

test('client_ip replaces the address, if it gives a real one', async () => {
  const { fired, plugins } = recorder('login')
  const cdn = {
    name: 'cdn',
    filters: { client_ip: (_ip, { request }) => request.headers.get('cf-connecting-ip') },
  }
  const { client } = await startServer({ plugins: [cdn, ...plugins], admin: ADMIN })
  for (const ip of ['203.0.113.9', 'junk']) {
    await client.with({ 'cf-connecting-ip': ip }).run(op.LoginDocument, { input: ADMIN })
  }
  expect(fired.map(({ ip }) => ip)).toEqual(['203.0.113.9', '127.0.0.1'])
})

test('current_user_can_control_user can grant, and fails closed', async () => {
  const decide = (_can, { viewer }) => viewer.user.email === BOB.email || broken()
  const { client, signup, login } = await startServer({
    admin: ADMIN,
    ...withFilters({ current_user_can_control_user: decide }),
  })
  await signup()
  const issueAs = (session) =>
    client.as(session).run(op.IssueMagicLinkDocument, { input: { email: ADA.email } })

  await expect(issueAs(await signup(BOB))).resolves.toHaveProperty('linkUrl')
  await expect(issueAs(await login(ADMIN))).rejects.toMatchObject({ code: 'forbidden' })
})

test('allow_signup decides before an account exists, and fails closed', async () => {
  const { app, signup } = await startServer(
    withFilters({ allow_signup: (_allowed, { email }) => email === ADA.email || broken() }),
  )
  await expect(signup()).resolves.toHaveProperty('tokens')
  await expect(signup(BOB)).rejects.toMatchObject({ code: 'signup_disabled' })
  expect(await app.accounts.find({ email: BOB.email })).toBeNull()
})

test.each([
  ['info', true],
  ['debug', false],
])('at the level %s, debug_log can give %s', async (level, wanted) => {
  const lines = []
  const { client } = await startServer({
    log: { level, write: (line) => lines.push(line) },
    ...withFilters({ debug_log: () => wanted }),
  })
  await client.request('/healthz')
  expect(lines.join().includes('"level":"debug"')).toBe(wanted)
})

test('every hook is in the manual', () => {
  const manual = readFileSync('docs/hooks.md', 'utf8')
  expect(
    [...ACTION_NAMES, ...FILTER_NAMES].filter((name) => !manual.includes(`\`${name}\``)),
  ).toEqual([])
})
