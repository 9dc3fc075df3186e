import { PDFDocument } from '@cantoo/pdf-lib'
import JSZip from 'jszip'
import { extractText } from 'unpdf'
import { expect, test } from 'vitest'
import { createBundle } from '../../../src/documents/gated/bundle.js'
import { createNamer } from '../../../src/documents/gated/bundle-zip.js'
import { lacksBrowser } from '../../support/browser.js'
import { GATED_DOCS, startGated } from '../../support/gated.js'
import { ADMIN, PASSWORD, startServer } from '../../support/server.js'
import { visit } from '../../support/site.js'

const ZIP = '/downloads/all.zip'
const ACTIVITY = `query ($id: ID!, $kinds: [CompanyActivityKind!], $first: Int, $after: String) {
  company(id: $id) {
    activity(kinds: $kinds, first: $first, after: $after) {
      nodes { kind email documentId title } pageInfo { endCursor }
    }
  }
}`
const COMPANIES = `query ($search: String, $after: String) {
  companies(search: $search, after: $after) { nodes { id name activeGrants people { email } } }
}`

async function join({ app, client, person }, email, company = 'Acme') {
  const who = await person(email)
  const { hash: ndaHash } = await client.run('{ nda { hash } }')
  const { id } = await app.access.request(
    { userId: who.userId },
    { company, reason: 'Review', ndaHash },
  )
  await app.access.approve(id)
  return who
}

test('the zip has what single downloads would give, and a note of the rest', async () => {
  const pdf = await PDFDocument.create()
  pdf.addPage().drawText('The report found nothing.')
  const server = await startGated({
    files: {
      'plan.md': '# Public plan\n\nOpen. <!-- for our eyes -->',
      'restricted/Plan.md': '# Closed plan\n\nShut.',
      'restricted/report.pdf': await pdf.save(),
      'restricted/screen.md': '---\ndownloadable: false\n---\n# On screen\n\nLook only.',
      'staff/pay.md': '# Pay\n\nPlenty.',
    },
  })
  const ada = await join(server, 'ada@acme.example')
  const open = async (who) =>
    JSZip.loadAsync(await (await who.request(ZIP)).arrayBuffer(), { checkCRC32: true })
  const downloads = async () =>
    (await server.admin.run(ACTIVITY, { id: 'acme.example' })).activity.nodes.length

  await ada.request(ZIP, { method: 'HEAD' })
  expect(await downloads()).toBe(0)
  const { files } = await open(ada)
  expect(Object.keys(files)).toEqual([
    'Closed plan.md',
    'Report.pdf',
    'Public plan.md',
    'NOT INCLUDED.txt',
  ])
  expect(await downloads()).toBe(3)
  const { text } = await extractText(await files['Report.pdf'].async('uint8array'))
  expect(text[0]).toContain('ada@acme.example')
  expect(await files['Public plan.md'].async('string')).not.toContain('our eyes')
  expect(await files['NOT INCLUDED.txt'].async('string')).toMatch(/zip\.\s+On screen\s+[^\n]+\s+$/)

  expect(Object.keys((await open(server.client)).files)).toEqual(['Public plan.md'])
  const statuses = []
  while (statuses.length < 4) statuses.push((await ada.request(ZIP, { method: 'HEAD' })).status)
  expect(statuses).toEqual([200, 200, 200, 429])
})

test('a zip goes on past a file that fails, and ends at its limit', async () => {
  const core = { config: { brand: {} }, limits: { take() {} }, log: { error() {} } }
  const documents = {
    list: async () => ['a', 'b', 'c'].map((id) => ({ id, title: id, downloadUrl: `/${id}` })),
    download: async (_caller, name) =>
      name === 'a' ? Promise.reject(new Error('/srv/secret')) : { name, bytes: Buffer.from(name) },
  }
  const bundle = createBundle(core, documents, { files: 1, megabytes: 1 })
  const parts = []
  for await (const chunk of (await bundle({ viewer: {}, ip: '127.0.0.1' })).chunks)
    parts.push(chunk)
  const { files } = await JSZip.loadAsync(Buffer.concat(parts))
  expect(Object.keys(files)).toEqual(['b', 'NOT INCLUDED.txt'])
  expect(await files['NOT INCLUDED.txt'].async('string')).toMatch(
    /a\s+It could not be read.*\s+c\s+A zip ends .*\/c/,
  )
})

test('names in a zip are safe and distinct', () => {
  const names = [
    ['../../up.pdf', 'up.pdf'],
    ['C:\\UP.PDF', 'UP (2).PDF'],
    ['con.txt', '_con.txt'],
    ['a:b?\u202e.md. ', 'a_b__.md'],
    ['..', 'document'],
    ['e\u0301.md', 'é.md'],
    ['É.md', 'É (2).md'],
    [`${'語'.repeat(200)}.pdf`, `${'語'.repeat(50)}.pdf`],
  ]
  const nameFor = createNamer()
  expect(names.map(([wanted]) => [wanted, nameFor(wanted)])).toEqual(names)
})

test('companies are grouped by domain, and show how each document reached them', async () => {
  const server = await startGated({
    files: { ...GATED_DOCS, 'staff/pay.md': '# Pay scales\n\nPlenty.' },
    roles: {
      sales: { permissions: ['access:manage'] },
      crew: { permissions: ['documents:staff'] },
    },
  })
  const ada = await join(server, 'ada@acme.example')
  await join(server, 'one@gmail.com', 'Initech')
  await join(server, 'two@gmail.com')
  await server.person('idle@quiet.example')
  const bob = await server.person('bob@acme.example', { roles: ['crew'] })
  const sales = await server.person('sales@example.com', { roles: ['sales'] })
  const idOf = async (who, title) =>
    (await who.run('{ documents { id title } }')).find((one) => one.title === title).id
  const soc2 = await idOf(ada, 'SOC 2')
  await ada.run(`{ document(id: "${soc2}") { text } }`)
  await ada.run('{ searchDocuments(query: "herons") { passage } }')
  await ada.request(`/documents/${soc2}/original`)
  await bob.request(`/documents/${await idOf(bob, 'Pay scales')}/original`)

  const list = async (query) => (await sales.run(COMPANIES, query)).nodes
  const all = await list()
  expect(all.map(({ name, people, activeGrants }) => [name, people.length, activeGrants])).toEqual([
    ['acme.example', 2, 1],
    ['one@gmail.com', 1, 1],
    ['two@gmail.com', 1, 1],
  ])
  expect(await list({ after: all[1].id })).toEqual([all[2]])
  expect(await list({ search: 'INITECH' })).toEqual([all[1]])
  await expect(ada.run(COMPANIES)).rejects.toMatchObject({ code: 'forbidden' })

  const activity = async (query, who = sales) =>
    (await who.run(ACTIVITY, { id: 'acme.example', ...query })).activity
  const first = await activity({ first: 2 })
  expect(first.nodes).toMatchObject([
    { kind: 'DOWNLOAD', email: 'bob@acme.example', documentId: null, title: null },
    { kind: 'DOWNLOAD', email: 'ada@acme.example', title: 'SOC 2' },
  ])
  expect((await activity({ after: first.pageInfo.endCursor })).nodes).toMatchObject([
    { kind: 'READ', title: 'SOC 2' },
  ])
  expect((await activity({ kinds: ['SEARCH'] })).nodes).toMatchObject([{ title: 'Secret plans' }])
  expect((await activity({}, server.admin)).nodes[0].title).toBe('Pay scales')
})

test.skipIf(lacksBrowser)('an owner publishes an NDA, and sees what a company took', async () => {
  const server = await startServer()
  await server.person(ADMIN.email, { roles: ['admin'], password: PASSWORD })
  const site = await visit(server)
  await site.signIn(ADMIN, '/admin/nda')
  await site.press('the sample')
  expect(await site.page.getByLabel('Or the text').inputValue()).toContain('binds nobody')
  await site.send({ 'Or the text': '1. Keep <b>secrets</b>.' }, 'Preview')
  expect(await site.text('.nda-text')).toBe('1. Keep <b>secrets</b>.')
  await site.audit()
  await site.press('Publish this NDA')
  expect(await site.text()).toContain('of the NDA is in force')
  await site.audit()

  const ada = await join(server, 'ada@acme.example', 'Acme <i>Ltd</i>')
  await (await ada.request(ZIP)).arrayBuffer()
  await site.press('Companies')
  await site.audit()
  await site.press('acme.example')
  expect(await site.text()).toMatch(/Acme <i>Ltd<\/i>[^]+Receipt[^]+Downloaded/)
  await site.audit()
  expect(site.faults).toEqual([])
})
