import { expect, test, vi } from 'vitest'
import { tally, times } from '../support/client.js'
import { freshStorage } from '../support/database.js'
import { ADMIN, startServer } from '../support/server.js'
import { visit } from '../support/site.js'
import { passTime } from '../support/time.js'
import { post, progressOf, PUBLISH, SAVE, SUBSCRIBE, subscribersOf } from './support.js'

const LIST = '{ updates { nodes { title } } }'
const ROLES = { editor: { permissions: ['updates:write'] } }

test('an update reaches those who may read it, and leaves no trace for others', async () => {
  const server = await startServer({ docs: false, roles: ROLES })
  const { client, person, mailbox } = server
  const owner = await person(ADMIN.email, { roles: ['admin'] })
  const [member, editor] = [await person('m@a.com'), await person('e@a.com', { roles: ['editor'] })]
  const unverified = await person('u@a.com', { emailVerified: false })
  const read = async (who, path) => (await who.request(path)).text()
  expect(await member.run(SUBSCRIBE, { email: 'M@a.com' })).toBe(true)
  expect(await owner.run(SUBSCRIBE, { email: ADMIN.email })).toBe(true)

  const open = await post(owner, { title: 'Open\r\nBcc: x@y.z', body: '<b>]]>\u0001 & co' })
  const paths = ['/updates', '/updates/feed.atom']
  const before = await Promise.all(paths.map((path) => read(client, path)))
  expect(before[1]).toContain(`<id>urn:uuid:${open.id}</id>`)
  expect(before[1]).toContain('&#38;lt;b&#38;gt;]]&#38;gt; &#38;amp; co')
  await post(owner, { title: 'Members', visibility: 'MEMBERS' })
  const nda = await post(owner, { title: 'NDA', visibility: 'RESTRICTED', groups: ['EU'] }, true)
  const draft = await owner.run(SAVE, { input: { title: 'Draft', body: 'Not yet.' } })
  expect(await Promise.all(paths.map((path) => read(client, path)))).toEqual(before)

  for (const [who, titles] of [
    [client, []],
    [unverified, []],
    [member, ['Members']],
    [editor, ['Members']],
    [owner, ['NDA', 'Members']],
  ]) {
    const expected = [...titles, 'Open Bcc: x@y.z']
    expect((await who.run(LIST)).nodes.map(({ title }) => title)).toEqual(expected)
    const feed = await read(who, '/updates/feed.atom')
    expect([...feed.matchAll(/ {4}<title>(.*)</g)].map(([, title]) => title)).toEqual(expected)
    expect((await who.request(`/updates/${nda.id}`)).status).toBe(who === owner ? 200 : 404)
  }
  expect((await member.request(`/updates/${draft.id}`)).status).toBe(404)
  const next = `{ updates(first: 1, after: "${nda.id}") { nodes { title } } }`
  expect([await owner.run(next), await member.run(next)]).toEqual([
    { nodes: [{ title: 'Members' }] },
    { nodes: [] },
  ])
  expect(nda.reach).toBe(1)
  expect((await mailbox.next(/NDA/)).to).toBe(ADMIN.email)

  const fields = { title: 'T', body: 'B' }
  for (const [who, operation, variables, code] of [
    [member, SAVE, { input: fields }, 'forbidden'],
    [member, '{ updates(drafts: true) { nodes { id } } }', {}, 'forbidden'],
    [member, '{ updateSubscribers { nodes { id } } }', {}, 'forbidden'],
    [editor, SAVE, { input: { id: nda.id, visibility: 'PUBLIC' } }, 'not_found'],
    [editor, SAVE, { input: { ...fields, visibility: 'STAFF' } }, 'forbidden'],
    [owner, SAVE, { input: { ...fields, groups: ['eu'] } }, 'invalid_input'],
    [owner, SAVE, { input: { ...fields, title: ' \0' } }, 'invalid_input'],
    [owner, PUBLISH, { id: draft.id, mail: true, revision: 7 }, 'conflict'],
  ])
    await expect(who.run(operation, variables)).rejects.toMatchObject({ code })

  await Promise.all(times(3, () => owner.run(PUBLISH, { id: open.id, mail: true })))
  await vi.waitFor(async () => expect((await progressOf(owner, open.id)).sent).toBe(2), 10_000)
  const mails = (await mailbox.all()).filter(({ subject }) => subject.includes('Open'))
  expect(mails).toHaveLength(2)
  expect(mails[0].headers.has('bcc')).toBe(false)
  expect(mails[0].html).toContain('&lt;b&gt;')

  const { id: userId } = member.session.user
  expect((await server.app.accounts.export({ userId })).updateSubscriptions).toHaveLength(1)
  await server.app.accounts.delete({ userId })
  expect(await subscribersOf(owner)).toEqual([ADMIN.email])
})

test('a stranger confirms by a button, and leaves by one POST, also under a new secret', async () => {
  const storage = { ...(await freshStorage()), secret: 'a'.repeat(40) }
  const first = await startServer({ storage, docs: false })
  let owner = await first.person(ADMIN.email, { roles: ['admin'] })
  const addresses = ['a@b.com', 'c@b.com']
  for (const email of addresses) {
    expect(await first.client.run(SUBSCRIBE, { email })).toBe(false)
    const { link } = await first.mailbox.next(/Confirm/)
    expect((await fetch(link)).status).toBe(200)
    expect(await subscribersOf(owner)).not.toContain(email)
    expect((await first.client.submit(`${link}x`, {})).status).toBe(400)
    expect((await first.client.submit(link, {})).status).toBe(200)
  }
  expect(await subscribersOf(owner)).toEqual(addresses)
  await post(owner, { title: 'News' }, true)
  const mails = [await first.mailbox.next(/News/), await first.mailbox.next(/News/)]

  const again = () => first.from('10.0.0.1').run(SUBSCRIBE, { email: addresses[0] })
  await expect(again()).rejects.toMatchObject({ code: 'rate_limit_exceeded' })
  passTime(61)
  expect(await again()).toBe(false)
  await first.app.close()

  const { client, person } = await startServer({
    storage: { ...storage, secret: 'b'.repeat(40), previousSecret: storage.secret },
    docs: false,
    pages: false,
    limits: { mailRequestsPerIp: 2 },
  })
  owner = await person('second@example.com', { roles: ['admin'] })
  const multipart = new FormData()
  multipart.set('List-Unsubscribe', 'One-Click')
  for (const [at, body] of [
    multipart,
    new URLSearchParams('List-Unsubscribe=One-Click'),
  ].entries()) {
    const { source, to } = mails[at]
    expect(source).toContain('List-Unsubscribe-Post: List-Unsubscribe=One-Click\r\n')
    const [, path] = /^List-Unsubscribe:\s+<http:\/\/[^/]+(\S+)>\r$/m.exec(source)
    const leave = async (where) => (await client.request(where, { method: 'POST', body })).status
    expect((await client.request(path)).status).toBe(200)
    expect(await leave(path.replace(/.{24}$/, 'x'.repeat(24)))).toBe(400)
    expect(await subscribersOf(owner)).toContain(to)
    expect([await leave(path), await leave(path)]).toEqual([200, 200])
    expect(await subscribersOf(owner)).not.toContain(to)
  }
  const flood = times(4, (at) => client.run(SUBSCRIBE, { email: `${at}@flood.com` }))
  expect((await tally(flood)).rate_limit_exceeded).toBeGreaterThanOrEqual(2)
})

test('in a browser: subscribe, write, publish, read, and remove the subscriber', async () => {
  const server = await startServer({ docs: false })
  await server.person(ADMIN.email, { roles: ['admin'], password: ADMIN.password })
  const site = await visit(server)
  await site.page.goto('/')
  await site.press('Updates')
  await site.send({ 'Email address': 'buyer@example.com' }, 'Subscribe')
  await site.page.goto((await server.mailbox.next(/Confirm/)).link)
  await site.audit()
  await site.press('Subscribe')

  await site.signIn(ADMIN, '/admin/updates')
  await site.press('Write an update')
  const Text = 'We have a <new> report.\n\n- See https://example.com/a?b=1&c=2.\n- Ask us'
  await site.send({ Title: 'SOC 2 renewed', Text }, 'Save draft')
  expect(await site.text()).toContain('Mail it to 1 subscriber')
  await site.page.getByText('Edit', { exact: true }).click()
  await site.audit()
  await site.press('Publish')
  await site.page.goto((await server.mailbox.next(/SOC 2 renewed/)).link)
  expect(await site.text()).toContain('We have a <new> report.')
  expect(await site.page.locator('article li a').getAttribute('href')).toMatch(/c=2$/)
  await site.press('All updates')
  await site.audit()

  const feed = await site.page.evaluate(async () => {
    const source = await (await fetch(document.querySelector('link[rel=alternate]').href)).text()
    const parsed = new DOMParser().parseFromString(source, 'application/xml')
    return parsed.querySelector('parsererror, entry > title').textContent
  })
  expect(feed).toBe('SOC 2 renewed')

  await site.page.goto('/admin/updates/subscribers')
  await site.page.getByLabel('Remove buyer@example.com').click()
  await site.audit()
  await site.press('Yes, remove')
  expect(await site.text()).toContain('Subscribers (0)')
  expect(site.faults).toEqual([])
})
