import JSZip from 'jszip'
import { expect, test } from 'vitest'
import { lacksBrowser } from '../support/browser.js'
import { times } from '../support/client.js'
import { readFiles } from '../support/documents.js'
import { readable, startGated } from '../support/gated.js'
import { ADA, recorder, startServer } from '../support/server.js'
import { visit, withCookies } from '../support/site.js'

const UPLOAD = `mutation ($files: [FileInput!]!, $visibility: Visibility! = STAFF, $replace: Boolean) {
  uploadDocuments(files: $files, visibility: $visibility, replace: $replace) {
    path result problem warnings
    document { id title visibility category groups listed version description featured }
  }
}`
const SET = `mutation ($ids: [ID!]!) { setDocumentVisibility(ids: $ids, visibility: PUBLIC) { id } }`

function zipOf(files) {
  const zip = new JSZip()
  for (const [path, content] of Object.entries(files))
    zip.file(path, content, { createFolders: false })
  return zip.generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' })
}

async function send(who, query, variables) {
  const headers = { 'content-type': 'application/json' }
  const body = JSON.stringify({ query, variables })
  const { data, errors } = await (
    await who.request('/graphql', { method: 'POST', headers, body })
  ).json()
  if (errors) throw new Error(errors[0].extensions.code)
  return Object.values(data)[0]
}

async function upload(who, files, choices) {
  const given = Object.entries(files).map(([name, content]) => ({
    name,
    base64: Buffer.from(content).toString('base64'),
  }))
  const outcomes = await send(who, UPLOAD, { files: given, ...choices })
  return Object.fromEntries(
    outcomes.map(({ path, document, ...rest }) => [path, { ...rest, ...document }]),
  )
}

const marked = (fields) => `---\n${fields}\n---\nSome text.`
const refused = (cause) => ({ result: 'REFUSED', problem: expect.stringMatching(cause) })
const textOf = async (who, path) => (await who.request(path)).text()

test('a zip is read as the folder is, each file by itself, and indexed once', async () => {
  const { fired: loads, plugins } = recorder('documents_loaded')
  const { admin, client, person, app } = await startGated({ files: {}, plugins })
  const CASES = [
    ['legal/terms.md', '# Acme\n\nTerms.', { id: 'acme', category: 'Legal', visibility: 'PUBLIC' }],
    ['people/terms.md', '# Acme\n\nStaff terms.', { id: 'terms', category: 'People' }],
    [
      'Restricted/audits/soc.md',
      marked('visibility: public'),
      { visibility: 'RESTRICTED', groups: ['audits'], listed: true },
    ],
    ['restricted/quiet.md', marked('listed: false'), { visibility: 'RESTRICTED', listed: false }],
    ['legal/members/dpa.txt', 'Text.', { visibility: 'MEMBERS', category: 'Legal' }],
    ['crew.md', marked('visibility: staff'), { visibility: 'STAFF' }],
    ['seal.bin', 'x', { visibility: 'MEMBERS', title: 'Seal' }],
    ['broken.bin', 'x', refused(/broken.bin.yaml.*not one of/)],
    ['private/pay.md', 'Text.', refused(/in the folder private/)],
    ['odd.md', marked('visibilty: restricted'), refused(/misspelt/)],
    ['plan.txt', 'Text.', refused(/plan.yaml, which has the same name/)],
    ['plan.yaml', 'visibility: restricted', { result: 'RECORDS' }],
    ['lost.pdf.yaml', 'title: Lost', refused(/not uploaded with it/)],
    ['restricted/../out.md', 'Text.', refused(/leads out/)],
    ['subprocessors.csv', 'Name\nAcme', { result: 'RECORDS' }],
    ['huge.txt', Buffer.alloc(10 * 1024 * 1024 + 1), refused(/at most 10 MB/)],
  ]
  const files = {
    ...Object.fromEntries(CASES.map(([path, content]) => [`site/${path}`, content])),
    'site/seal.bin.yaml': 'downloadOnly: true\nvisibility: members',
    'site/broken.bin.yaml': 'downloadOnly: true\nvisibility: friends',
    'site\\staff\\windows.md': 'Text.',
    'site/.DS_Store': 'x',
    '__MACOSX/site/._crew.md': 'x',
  }
  const many = await zipOf(Object.fromEntries(times(501, (n) => [`${n}.txt`, ''])))
  const given = { 'site.zip': await zipOf(files), 'many.zip': many, 'bad.zip': 'PK' }
  loads.length = 0
  const outcomes = await upload(admin, given, { visibility: 'PUBLIC' })
  const expected = {
    ...Object.fromEntries(CASES.map(([path, , outcome]) => [`site/${path}`, outcome])),
    'site/staff/windows.md': { visibility: 'STAFF' },
    'many.zip': refused(/at most 500 files/),
    'bad.zip': refused(/damaged/),
  }
  expect(outcomes).toMatchObject(expected)
  expect(Object.keys(outcomes).sort()).toEqual(Object.keys(expected).sort())
  expect(loads).toHaveLength(1)
  expect(await readable(client)).toEqual(['acme', 'terms'])
  await expect(upload(await person(ADA.email), { 'a.md': 'A.' })).rejects.toThrow('forbidden')

  // Opening everything leaves closed what asked to be.
  const later = { 'open.md': 'A.', 'restricted/shut.md': 'B.', 'internal/doubted.md': 'C.' }
  await upload(admin, { 'later.zip': await zipOf(later) })
  expect(await readable(client)).toEqual(['acme', 'terms'])
  const ids = (await app.documents.listManaged()).nodes.map(({ id }) => id)
  await send(admin, SET, { ids })
  expect(await readable(client)).toEqual(['acme', 'open', 'terms'])
})

test('a new version keeps its link and settings, and can only narrow', async () => {
  const { admin, client, app } = await startGated({ files: {} })
  await upload(admin, { 'Policy.md': '# Policy\n\nOld.' }, { visibility: 'PUBLIC' })
  const settings = { title: 'Ours', category: 'Legal', description: 'Kept.', featured: true }
  await app.documents.update('policy', settings)
  const again = async (content, choices) =>
    (await upload(admin, { 'policy.md': content }, choices))['policy.md']
  const next = '---\ntitle: Other\nfeatured: false\n---\nNew words.'
  expect(await again(next)).toMatchObject(refused(/“Ours” was uploaded under this name/))
  const kept = { ...settings, id: 'policy', visibility: 'PUBLIC', version: 2 }
  expect(await again(next, { replace: true })).toMatchObject({ ...kept, result: 'REPLACED' })
  expect(await again(next, { replace: true, visibility: 'RESTRICTED' })).toMatchObject({
    ...kept,
    result: 'UNCHANGED',
    warnings: [expect.stringMatching(/stays public/)],
  })
  expect(await textOf(client, '/documents/policy')).toMatch(
    /Kept\..*Version 2, \d+ \w+ \d{4}.*New words/s,
  )
  await again(marked('visibility: members'), { replace: true })
  expect(await readable(client)).toEqual([])
})

test('front matter describes, orders and features, and other values do no harm', async () => {
  const CASES = [
    ['---\ndescription: |\n  Two\n  lines\norder: 2\nfeatured: yes\n---', ['Two lines', 2, true]],
    ['+++\ndescription = "A"\norder = -1\nfeatured = true\n+++', ['A', -1, true]],
    ['---\ndescription: {en: A}\norder: [a, b]\nfeatured: cover.png\n---', []],
    ['---\ndescription:\norder: 99999999999\nfeatured: {image: a.png}\n---', []],
    [`---\ndescription: ${'é'.repeat(400)}\norder: asc\n---`, [`${'é'.repeat(299)}…`]],
  ]
  const read = await readFiles(
    Object.fromEntries(CASES.map(([head], n) => [`${n}.md`, `${head}\nText.`])),
  )
  expect(read.map(({ document: one }) => [one.description, one.order, one.featured])).toEqual(
    CASES.map(([, [description, order, featured]]) => [description, order, featured]),
  )
})

test('the front page leads with the locked report, and shows nothing of a hidden one', async () => {
  const { client, app, ...server } = await startGated({
    files: {
      ...Object.fromEntries(times(12, (n) => [`policy-${n}.md`, 'Text.'])),
      'restricted/soc.md': marked(
        'title: Yearly audit\nlisted: true\ndescription: Of <our> controls',
      ),
      'restricted/plans.md': marked('featured: true\ndescription: Herons'),
      'seal.bin': 'x',
      'seal.bin.yaml': 'downloadOnly: true\ndescription: Insurance cover',
    },
  })
  const linksIn = async (pattern) =>
    [...pattern.exec(await textOf(client, '/'))[0].matchAll(/"\/documents\/(.*?)"/g)].map(
      ([, id]) => id,
    )
  const top = () => linksIn(/class="highlights".*?question-box/s)
  expect(await top()).toEqual(['restricted-soc', 'policy-0', 'policy-1', 'policy-2'])
  expect(await textOf(client, '/')).toContain('Insurance cover')
  expect(await textOf(client, '/')).not.toContain('Of &lt;our&gt; controls')
  for (const path of ['/', '/?q=heron']) expect(await textOf(client, path)).not.toContain('Herons')
  expect(await textOf(client, '/?q=insurance')).toContain('/documents/seal')

  // Without a script: one form for several files, and the arrows.
  const admin = withCookies(server, server.admin.session)
  async function post(fields) {
    const body = new FormData()
    for (const [name, values] of Object.entries(fields))
      for (const value of [values].flat()) body.append(name, value)
    return (await admin.request('/admin/documents', { method: 'POST', body })).text()
  }
  const file = ['a.md', 'b.md', 'c.md', 'd.exe'].map((name) => new File(['Text.'], name))
  expect(
    await post({ do: 'save', file, visibility: 'public', category: 'Own', published: 'on' }),
  ).toContain('Saved 3 of 4.')
  for (const [id, direction, order] of [
    ['c', 'up', 'acb'],
    ['a', 'down', 'cab'],
    ['c', 'up', 'cab'],
  ]) {
    await post({ do: 'move', id, direction })
    expect((await linksIn(/<h3>Own .*?<\/section>/s)).join('')).toBe(order)
  }
  await app.documents.update('b', { featured: true })
  expect(await top()).toEqual(['b'])
})

test.skipIf(lacksBrowser)(
  'files go one by one in a browser, and the report is on the first screen',
  async () => {
    const server = await startServer({ docs: undefined })
    await server.person('root@example.com', { roles: ['admin'], password: ADA.password })
    const site = await visit(server)
    const { page } = site
    for (const [width, height] of [
      [1280, 720],
      [390, 844],
    ]) {
      await page.setViewportSize({ width, height })
      await page.goto('/')
      for (const part of [
        '.standards',
        '.highlights .documents a:has-text("SOC 2")',
        '.question-box',
      ]) {
        const box = await page.locator(part).boundingBox()
        expect(box.y + box.height, `${part} at ${width}`).toBeLessThan(height)
      }
    }
    await site.signIn({ email: 'root@example.com' }, '/admin/documents')
    const files = {
      'one.md': 'Otters.',
      'two.exe': 'MZ',
      'seal.bin': 'x',
      'seal.bin.yaml': 'downloadOnly: true\nvisibility: restricted',
      'more.zip': await zipOf({ 'legal/three.md': 'Geese.' }),
    }
    await page.getByLabel('Files', { exact: true }).setInputFiles(
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from(content),
      })),
    )
    const posts = []
    page.on('request', (request) => request.method() === 'POST' && posts.push(request))
    await site.control('Upload').click()
    await page.getByText('Saved 3 of 4.').waitFor()
    expect(posts).toHaveLength(4)
    await site.audit()
    await site.control('Select all').click()
    await page.getByLabel('Who may read the selected').selectOption('public')
    await site.press('Change the selected')
    expect(await site.text('.banner')).toMatch(/2 documents is now public.*“Seal”/)
    await site.press('One')
    await page
      .getByLabel('New file', { exact: true })
      .setInputFiles({ name: 'b.txt', mimeType: 'text/plain', buffer: Buffer.from('Swans.') })
    await site.press('Upload the new version')
    expect(await textOf(server.client, '/documents/one')).toMatch(/Version 2.*Swans/s)
    expect(site.faults).toEqual([])
  },
)
