import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import * as op from '../../generated/operations.js'
import { tally, times } from '../../support/client.js'
import { folderWith } from '../../support/files.js'
import { NDA, readable, startGated } from '../../support/gated.js'
import { secretOf } from '../../support/mailbox.js'
import { ADA, ADMIN, BOB, question, recorder, startServer } from '../../support/server.js'
import { withCookies } from '../../support/site.js'
import { passTime } from '../../support/time.js'

const REPORT = 'restricted-audits-soc2'
const ALL = ['hello', REPORT, 'restricted-plans']
const LONG_SESSIONS = { session: { accessTtlSeconds: 86_400 } }
const refused = (promise, code) => expect(promise).rejects.toMatchObject({ code })

test('from a locked title, through the NDA and an approval, to a cited answer', async () => {
  const steps = ['access_requested', 'access_approved', 'document_viewed', 'access_revoked']
  const { fired, plugins } = recorder(...steps)
  const { app, admin, client, person, ask, approve, mailbox, origin } = await startGated({
    plugins,
  })
  const ada = await person(ADA.email)
  const cited = async () =>
    (await ada.run(op.AskDocument, question('What did the auditor find?'))).citations.map(
      ({ documentId }) => documentId,
    )
  expect(await client.run(op.DocumentsDocument)).toEqual([
    expect.objectContaining({ id: 'hello', locked: false }),
    {
      id: REPORT,
      title: 'SOC 2',
      visibility: 'RESTRICTED',
      locked: true,
      url: null,
      downloadUrl: null,
    },
  ])

  const request = await ask(ada, {
    company: '<b>Acme</b>',
    reason: 'A\nreview',
    documentId: REPORT,
  })
  const nda = { version: '2026-1', text: NDA, hash: createHash('sha256').update(NDA).digest('hex') }
  expect(request).toMatchObject({
    status: 'PENDING',
    reason: 'A review',
    nda,
    ipHash: expect.stringMatching(/^[\w-]{16}$/),
  })
  expect(await mailbox.next(/asks for/)).toMatchObject({
    to: ADMIN.email,
    html: expect.stringContaining('&lt;b&gt;Acme'),
    text: expect.stringMatching(`For: SOC 2 .groups: audits[^]*${request.id}`),
  })
  expect(await cited()).toEqual([])
  expect((await admin.run(op.AccessRequestsDocument, { status: 'PENDING' })).nodes).toEqual([
    request,
  ])

  await approve(request)
  expect([await readable(ada), await cited()]).toEqual([ALL, [REPORT]])
  const { to, link } = await mailbox.next(/approved/)
  expect([to, await app.magicLinks.verifyLink(secretOf(link))]).toMatchObject([
    ADA.email,
    { redirectTo: `${origin}/documents/${REPORT}` },
  ])

  await admin.run(op.RevokeAccessDocument, request)
  expect([await readable(ada), await cited()]).toEqual([['hello'], []])
  expect(fired.map(({ name }) => name)).toEqual(steps)
  const audited = (await app.system.auditLog({ userId: ada.userId })).nodes
    .filter(({ action }) => steps.includes(action))
    .reverse()
  expect(audited).toMatchObject([
    { details: { ndaHash: nda.hash, ndaVersion: '2026-1' }, ipHash: request.ipHash },
    { actorId: admin.userId },
    { details: { documentId: REPORT, via: 'chat' } },
    { actorId: admin.userId },
  ])
})

test('a grant opens its groups only, until it expires', async () => {
  const { person, ask, approve, admin } = await startGated(LONG_SESSIONS)
  const [ada, bob] = [await person(ADA.email), await person(BOB.email)]
  const request = await ask(ada)
  await refused(approve(request, { groups: [] }), 'invalid_input')
  await refused(approve(request, { expiresAt: '2020-01-01T00:00:00Z' }), 'invalid_input')
  await expect(approve(request, { groups: ['audit'] })).rejects.toThrow(/The groups are: audits/)
  await approve(request, { groups: ['Audits'] })
  await approve(request, { expiresAt: new Date(Date.now() + 3_600_000) })
  expect([await readable(ada), await readable(bob)]).toEqual([['hello', REPORT], ['hello']])

  passTime(3601)
  expect(await readable(ada)).toEqual(['hello'])
  expect((await admin.run(op.AccessRequestsDocument, { status: 'EXPIRED' })).nodes).toMatchObject([
    { status: 'EXPIRED', groups: ['audits'] },
  ])
  await refused(approve(request), 'conflict')
})

test('an expiry is audited once, and what was accepted outlasts a new NDA', async () => {
  const { app, storage, person, ask, approve } = await startGated({ access: { days: 1 } })
  const ada = await person(ADA.email)
  const request = await ask(ada)
  await approve(request)
  await app.close()
  passTime(2 * 86_400)

  const later = await startServer({
    storage,
    access: { nda: join(await folderWith({ 'b.txt': 'New terms.' }), 'b.txt') },
  })
  await expect
    .poll(async () => (await later.app.system.auditLog({ action: 'access_expired' })).nodes)
    .toHaveLength(1)
  const again = later.client.as(await later.app.sessions.open({ userId: ada.userId }))
  expect((await again.run(op.MyAccessRequestsDocument)).nodes).toMatchObject([
    { status: 'EXPIRED', nda: { text: NDA } },
  ])
  await refused(ask(again), 'nda_changed')
})

test('asking needs a verified address and a reason, and one request waits at a time', async () => {
  const { client, person, ask, admin } = await startGated()
  const ada = await person(ADA.email)
  await refused(ask(client), 'token_missing')
  await refused(ask(await person(BOB.email, { emailVerified: false })), 'email_not_verified')
  await refused(ask(ada, { reason: ' ' }), 'invalid_input')
  expect(await tally(times(4, () => ask(ada)))).toEqual({ ok: 1, conflict: 3 })

  for (let denials = 0; denials < 5; denials++) {
    const [waiting] = (await ada.run(op.MyAccessRequestsDocument)).nodes
    await admin.run(op.DenyAccessDocument, waiting)
    if (denials < 4) await ask(ada)
  }
  await refused(ask(ada), 'rate_limit_exceeded')
})

test('one network can make thirty requests a day', async () => {
  const { person, ask } = await startGated()
  const people = await Promise.all(times(31, (index) => person(`${index}@example.com`)))
  const from = (who, ip) => ask(who.with({ 'x-forwarded-for': ip }))
  const last = people.pop()
  expect(await tally(people.map((who) => from(who, '10.0.0.1')))).toEqual({ ok: 30 })
  await refused(from(last, '10.0.0.1'), 'rate_limit_exceeded')
  expect(await from(last, '10.0.0.2')).toMatchObject({ status: 'PENDING' })
})

test('who ever had access stays on record when the account is deleted', async () => {
  const server = await startGated(LONG_SESSIONS)
  const { app, admin, person, ask, approve } = server
  const FATES = {
    approved: approve,
    revoked: async (request) => admin.run(op.RevokeAccessDocument, await approve(request)),
    expired: (request) => approve(request, { expiresAt: new Date(Date.now() + 60_000) }),
    denied: (request) => admin.run(op.DenyAccessDocument, request),
    pending: () => undefined,
  }
  const people = []
  for (const [name, decide] of Object.entries(FATES)) {
    const who = await person(`${name}@example.com`)
    const request = await ask(who)
    await decide(request)
    people.push({ who, request })
  }
  passTime(61)
  for (const { who } of people) await who.run(op.DeleteUserDocument)

  const kept = (await admin.run(op.AccessRequestsDocument)).nodes.reverse()
  expect(kept).toMatchObject(
    ['REVOKED', 'REVOKED', 'EXPIRED'].map((status, index) => {
      const { email, company, nda, createdAt } = people[index].request
      return { status, email, company, nda, createdAt, accountDeletedAt: new Date().toISOString() }
    }),
  )
  expect((await app.system.auditLog({ action: 'access_revoked' })).nodes).toHaveLength(2)
  const page = await withCookies(server, admin.session).request('/admin?status=revoked')
  expect(await page.text()).toMatch(/approved@example.com[^]*Acme[^]*2026-1[^]*Account deleted/)
  await refused(approve(kept[0]), 'conflict')
  expect(await readable(await person('approved@example.com'))).toEqual(['hello'])
})

test('only those with the permission decide or are told, and of two decisions one wins', async () => {
  const { app, person, ask, mailbox, admin } = await startGated({
    roles: { legal: { permissions: ['access:manage'] } },
  })
  const [ada, bob] = [await person(ADA.email), await person(BOB.email, { roles: ['legal'] })]
  const request = await ask(ada)
  for (const operation of [
    op.ApproveAccessDocument,
    op.DenyAccessDocument,
    op.RevokeAccessDocument,
    op.AccessRequestsDocument,
  ])
    await refused(ada.run(operation, { id: request.id }), 'forbidden')
  expect((await bob.run(op.MyAccessRequestsDocument)).nodes).toEqual([])
  expect([(await mailbox.next()).to, (await mailbox.next()).to].sort()).toEqual([
    ADMIN.email,
    BOB.email,
  ])

  expect(await tally([bob, admin].map((who) => who.run(op.DenyAccessDocument, request)))).toEqual({
    ok: 1,
    conflict: 1,
  })
  expect((await mailbox.next(/declined/)).to).toBe(ADA.email)
  expect((await app.system.auditLog({ action: 'access_denied' })).nodes).toMatchObject([
    { userId: ada.userId, details: { requestId: request.id } },
  ])
})

test("a listed domain is approved at once, but no look-alike, and not after a person's no", async () => {
  const { person, ask, admin } = await startGated({
    access: { autoApprove: { domains: ['@Partner.example'], groups: ['audits'] } },
  })
  for (const email of ['a@notpartner.example', 'a@sub.partner.example', 'a@partner.example.org'])
    expect((await ask(await person(email))).status).toBe('PENDING')

  const partner = await person('a@partner.example')
  const [first] = [await ask(partner), await ask(partner)]
  expect(await readable(partner)).toEqual(['hello', REPORT])
  await admin.run(op.RevokeAccessDocument, first)
  expect([(await ask(partner)).status, await readable(partner)]).toEqual(['PENDING', ['hello']])
})

test('a grant does not follow the account to another address, or into a narrow key', async () => {
  const { app, person, ask, approve, mailbox, bearer } = await startGated()
  const { userId, ...ada } = await person(ADA.email)
  await approve(await ask(ada))
  const withKey = async (scopes) =>
    readable(bearer((await app.apiKeys.create({ userId }, { name: 'k', scopes })).secret))
  expect([await withKey([]), await withKey(['documents:read'])]).toEqual([['hello'], ALL])

  await app.addresses.requestChange({ userId }, 'ada@rival.example')
  const user = await app.addresses.confirmChange({ userId }, (await mailbox.next(/confirms/)).code)
  expect(await app.documents.get({ user }, REPORT)).toBeNull()
  expect((await app.accounts.export({ userId })).accessRequests).toHaveLength(1)
})

test('someone who may not use links gets a plain one', async () => {
  const { app, person, ask, approve, mailbox, origin } = await startGated()
  const ada = await person(ADA.email)
  await app.accounts.update(ADA, { magicLinksDisabled: true })
  await approve(await ask(ada), { groups: ['audits'] })
  expect((await mailbox.next(/approved/)).link).toBe(`${origin}/documents/${REPORT}`)
})

test('without an NDA no request is taken, and one that cannot be read stops the start', async () => {
  const { client, person } = await startServer({ docs: false })
  expect(await client.run(op.NdaDocument)).toBeNull()
  await refused(
    (await person(ADA.email)).run(op.RequestAccessDocument, {
      input: { company: 'a', reason: 'b', ndaHash: '' },
    }),
    'access_not_configured',
  )
  await refused(startServer({ access: { nda: 'missing.txt' } }), 'invalid_config')
})
