import { describe, expect, test, vi } from 'vitest'
import * as op from '../generated/operations.js'
import { lacksBrowser } from '../support/browser.js'
import { clientFor } from '../support/client.js'
import { runCommand } from '../support/command.js'
import { dumpDatabase, freshStorage, POSTGRES_URL } from '../support/database.js'
import { startGated } from '../support/gated.js'
import { ADA, ADMIN, PASSWORD, startServer } from '../support/server.js'
import { visit, withCookies } from '../support/site.js'

const CHECKLIST = '{ setupChecklist { open steps { name done locked } } }'
const tokenOf = (link) => new URL(link).searchParams.get('token')
const stepsWith = ({ steps }, flag) => steps.filter((step) => step[flag]).map(({ name }) => name)

function redeem({ origin }, link, fields) {
  const form = { token: tokenOf(link), company: 'Heron Ltd', ...ADMIN, ...fields }
  return clientFor(origin, { origin, accept: 'text/html' }).submit('/auth/setup', form)
}

describe('the set-up link', () => {
  test('survives looks and mistakes, and of two at once makes one admin', async () => {
    const server = await startServer({ docs: false })
    const { app, client, logs } = server
    const links = [await app.system.setupLink(), await app.system.setupLink()]
    const [link] = links
    expect((await server.signup()).user.roles).toEqual([])

    for (const one of links) expect((await client.request(one)).status).toBe(200)
    for (const [fields, says] of [
      [{ token: '' }, 'does not work'],
      [{ token: `${tokenOf(link).slice(0, 17)}guess` }, 'does not work'],
      [{ email: 'nobody' }, 'not an email address'],
      [{ password: 'short' }, 'role="alert"'],
      [{ company: '  ' }, 'Give your company'],
    ]) {
      const reply = await redeem(server, link, fields)
      expect([reply.status >= 400, await reply.text()]).toEqual([
        true,
        expect.stringContaining(says),
      ])
    }

    const replies = await Promise.all(
      links.map((one, index) => redeem(server, one, { email: `owner${index}@example.com` })),
    )
    expect(replies.map(({ status }) => status === 303).sort()).toEqual([false, true])
    const { nodes } = await app.accounts.list()
    expect(nodes.map(({ roles }) => roles.join()).sort()).toEqual(['', 'admin'])
    expect(await (await client.request('/')).text()).toContain('Heron Ltd Trust Center')
    expect(await app.system.setupLink()).toBeNull()
    for (const one of links) expect((await client.request(one)).ok).toBe(false)
    expect(JSON.stringify(logs)).not.toContain(tokenOf(link).slice(17))
  })

  test('is stored hashed, outlives a restart, and dies with an admin made another way', async () => {
    const first = await startServer({ docs: false })
    const link = await first.app.system.setupLink()
    await first.app.close()
    expect(JSON.stringify(await dumpDatabase(first.storage))).not.toContain(tokenOf(link).slice(17))

    const server = await startServer({ docs: false, storage: first.storage })
    await server.app.system.setupLink()
    expect((await server.client.request(`/auth/setup?token=${tokenOf(link)}`)).status).toBe(200)
    await server.person(ADA.email, { roles: ['admin'] })
    expect((await redeem(server, link)).status).not.toBe(303)
    expect(await server.app.accounts.find({ email: ADMIN.email })).toBeNull()
  })

  test.each([false, true])('leaves a squatter no way in (verified: %s)', async (emailVerified) => {
    const server = await startServer({ docs: false })
    const { app } = server
    const squatter = { email: ADMIN.email, password: 'the squatter chose this' }
    const { user, tokens } = await app.accounts.signup(squatter)
    const who = { userId: user.id }
    await app.accounts.update(who, { emailVerified })
    const key = await app.apiKeys.create(who, { name: 'mine', scopes: ['*'] })
    const { code } = await app.magicLinks.issue(who)
    expect((await app.sessions.authenticate(key.secret)).user.id).toBe(user.id)

    expect((await redeem(server, await app.system.setupLink())).status).toBe(303)

    for (const attempt of [
      () => app.accounts.login(squatter),
      () => app.sessions.authenticate(tokens.accessToken),
      () => app.sessions.refresh(tokens.refreshToken),
      () => app.sessions.authenticate(key.secret),
      () => app.magicLinks.verifyCode({ email: ADMIN.email, code }),
    ])
      await expect(attempt(), String(attempt)).rejects.toHaveProperty('code')
    expect((await app.accounts.login(ADMIN)).user.effectiveRoles).toContain('admin')
  })
})

describe('the checklist', () => {
  test('leads the console until it is closed, and the samples stay removed', async () => {
    const server = await startServer({ allowSignup: false })
    const { storage } = server
    const other = POSTGRES_URL ? await startServer({ storage }) : server
    const admin = await server.person(ADMIN.email, { roles: ['admin'] })
    const browser = withCookies(server, admin.session)
    const published = async ({ app, client }) => [
      (await app.documents.list({ user: null })).length > 0,
      (await app.documents.records({ user: null }, 'certification')).length > 0,
      (await app.documents.search({ user: null }, 'encryption')).length > 0,
      (await (await client.request('/')).text()).includes('Sample content'),
    ]
    expect(await published(other)).toEqual([true, true, true, true])
    expect((await browser.request('/admin')).headers.get('location')).toBe('/admin/setup')
    expect(stepsWith(await admin.run(CHECKLIST), 'locked')).toEqual(['SIGN_IN'])

    await admin.run('mutation { removeSamples }')
    expect(await published(other)).toEqual([false, false, false, false])
    await server.app.documents.create({
      title: 'Ours',
      content: 'Our policy.',
      visibility: 'members',
      published: true,
    })
    expect(stepsWith(await admin.run(CHECKLIST), 'done')).toEqual(['SAMPLES', 'DOCUMENTS', 'MAIL'])
    await admin.run('mutation { closeSetupChecklist }')
    expect((await browser.request('/admin')).status).toBe(200)

    await server.app.close()
    const again = await startServer({ storage })
    expect(await published(again)).toEqual([false, false, false, false])
    expect(await again.app.documents.report()).toEqual([])
  })

  test('does not nag an installation that has its own folder and admin', async () => {
    const { admin, ask, approve, person } = await startGated()
    await approve(await ask(await person(ADA.email)))
    const state = await admin.run(CHECKLIST)
    expect([state.open, stepsWith(state, 'done')]).toEqual([
      false,
      ['SAMPLES', 'DOCUMENTS', 'NDA', 'MAIL', 'PROSPECT'],
    ])
  })
})

test.skipIf(lacksBrowser)(
  'from a quiet start to a prospect who is in, with no mail server',
  async () => {
    const storage = await freshStorage()
    const { output } = runCommand(['serve'], { storage, env: { ANTEROOM_LOG_LEVEL: 'error' } })
    const link = await vi.waitFor(() => /http:\S+/.exec(output.stderr)[0], { timeout: 40_000 })
    const { origin } = new URL(link)
    const site = await visit({ origin })
    await site.page.goto(link)
    await site.audit()
    await site.send(
      { 'Company name': 'Heron <b>Ltd', 'Email address': ADMIN.email, Password: PASSWORD },
      'Create admin account',
    )
    expect([site.path(), await site.text('.brand strong')]).toEqual([
      '/admin/setup',
      'Heron <b>Ltd',
    ])
    expect(await site.text()).toContain(storage.dataDir)
    await site.press('Allow sign-in by mail')
    expect(await site.text()).toContain('1 of 7 steps done')

    await site.page.getByText('No mail server yet?').click()
    await site.send({ 'Prospect’s address': ADA.email }, 'Make a link')
    await site.audit()
    const { searchParams } = new URL(await site.text('.secret code'))
    const prospect = clientFor(origin, { origin })
    await prospect.submit('/auth/verify', searchParams)
    expect(await prospect.run(op.MeDocument)).toMatchObject({
      email: ADA.email,
      emailVerified: true,
    })

    for (const form of [{}, { do: 'forgot' }]) {
      const reply = await clientFor(origin, { origin }).submit('/sign-in', { ...ADA, ...form })
      const page = await reply.text()
      expect(page).toContain('mail is not sent')
      expect(page).not.toMatch(/have mailed|will mail|on its way/)
      expect(page).not.toContain(storage.dataDir)
    }

    await site.press('View as')
    await site.audit()
    await site.send({ 'Their email address': ADA.email }, 'View as this person')
    expect(await site.text('.viewing-as')).toContain(ADA.email)
    await site.audit()
    await site.press('Back to your own view')
    expect([site.faults, output.stdout]).toEqual([[], ''])
  },
)
