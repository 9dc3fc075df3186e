import { renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { PDFDocument } from '@cantoo/pdf-lib'
import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { times } from '../support/client.js'
import { readFiles, readFolder } from '../support/documents.js'
import { folderWith } from '../support/files.js'
import { readable, startGated } from '../support/gated.js'
import { question, startServer } from '../support/server.js'
import { withCookies } from '../support/site.js'

const CLOSED = [
  'visibl: restricted',
  'viz: members',
  'Visi-bility: restricted',
  'page_visibility: nda',
  'visible: false',
  'meta:\n  visibility: restricted',
  'a:\n  - b:\n      visibility: members',
  'visibility: public\nmeta: { visibility: restricted }',
  'description: |\n  About us\n  visibility: restricted',
  'description: >\n  About us\n  private: true',
  'private: true',
  'Private: yes',
  'is_private: 1',
  'privte: true',
  'private: ture',
  'visibility: public\nprivate: true',
  'confidential: true',
  'internal_only: true',
  'hidden: true',
  'requires-nda: true',
  'loginRequired: true',
  'password: open sesame',
  'public: false',
  'publish: no',
  'params:\n  private: true',
  'status: draft',
  'access: [internal]',
  'audience: employees only',
  'data_classification: Highly confidential',
  'access:\n  level: restricted',
  'access: customers only',
  'sensitivity: high',
  'download: false',
  'draft: ture',
  'draft: maybe',
  'darft: true',
  'isDraft: true',
  'published: flase',
  'pubished: false',
  'sharing:\n  sendToModel: false',
]
const OPEN = [
  'private: false',
  'author: Ada',
  'draft: false',
  'published: 2026-01-31',
  'publisher: Acme',
  'public: true',
  'visible: true',
  'title: Restricted parties',
  'description: How we keep private data confidential',
  'audience: customers',
  'accessibility: none',
  'hide: [toc]',
  'hide_title: true',
  'tags: [security, members]',
  'status: approved',
  'visibility: public\nclassification: internal',
  'craft: pottery',
  'access: public',
  'sensitivity: low',
]
const isPublic = ({ documents }) => documents.some(({ visibility }) => visibility === 'public')

test('whatever looks like a restriction keeps a file, an upload and a record closed, and nothing else does', async () => {
  const { app } = await startServer({ docs: false })
  const cases = [...CLOSED, ...OPEN]
  const page = (fields) => `---\n${fields}\n---\nText.`
  const files = await readFiles(
    Object.fromEntries(cases.map((fields, n) => [`${100 + n}.md`, page(fields)])),
  )
  expect(cases.filter((_, n) => isPublic(files[n]))).toEqual(OPEN)
  expect(files.filter((file) => !file.problem && !file.document)).toEqual([])

  const records = await readFiles(
    Object.fromEntries(
      cases.map((fields, n) => [`${100 + n}/faqs.yaml`, `question: Why?\nanswer: So.\n${fields}`]),
    ),
  )
  expect(cases.filter((_, n) => isPublic(records[n]))).toEqual(OPEN)

  const uploaded = []
  for (const [n, fields] of cases.entries()) {
    const saved = await app.documents
      .create({ id: `d${n}`, content: page(fields), published: true })
      .catch((error) => void expect(error.code).toBe('invalid_input'))
    if (saved?.visibility === 'public') uploaded.push(fields)
  }
  expect(uploaded).toEqual(OPEN)
})

test('meta tags and stray lines meet the same rules', async () => {
  const closed = [
    '<meta name="visiblity" content="restricted">',
    '<meta property="og:visibility" content="members">',
    '<meta name="private" content="true">',
    '<meta name="dc.accessRights" content="Internal">',
    '<meta name="published" content="false">',
    '<meta visibility="restricted">',
    '<meta name="visibility" content="restricted"><meta name="visibility" content="public">',
    '---\nvisibility: public\n---\n<meta name="visibility" content="restricted">',
    '<!-- private: true -->',
    'visibl = "restricted"',
  ]
  const open = [
    '<meta name="viewport" content="width=device-width">',
    '<meta name="description" content="Private data">',
    '<meta charset="utf-8">',
  ]
  for (const ending of ['html', 'md']) {
    const cases = [...closed, ...open]
    const files = await readFiles(
      Object.fromEntries(
        cases.map((head, n) => [`${100 + n}.${ending}`, `${head}\n\n<p>Text.</p>`]),
      ),
    )
    expect(
      cases.filter((_, n) => isPublic(files[n])),
      ending,
    ).toEqual(open)
  }
})

async function pdfOf(text) {
  const pdf = await PDFDocument.create()
  pdf.addPage().drawText(text)
  return pdf.save()
}
const levelsOf = (files) =>
  Object.fromEntries(
    files.map(({ path, document }) => [
      path,
      document ? [document.visibility, ...document.groups].join(' ') : 'skipped',
    ]),
  )

test('a folder sets the level at any depth, and so does a file with the same stem', async () => {
  const pdf = await pdfOf('The report is here.')
  const expected = {
    'x/restricted/a.md': ['Text.', 'restricted'],
    'x/y/Members/a.md': ['Text.', 'members'],
    'members/restricted/audits/a.md': ['Text.', 'restricted audits'],
    'restricted/audits/staff/a.md': ['Text.', 'staff'],
    'restricted/flag.md': ['---\nprivate: true\n---\nText.', 'restricted'],
    'restricted-parties/a.md': ['Text.', 'public'],
    'restriced/a.md': ['Text.', 'skipped'],
    'Under NDA/a.md': ['Text.', 'skipped'],
    'Internal docs/a.md': ['Text.', 'skipped'],
    'internal-controls/a.md': ['Text.', 'public'],
    'private/a.md': ['Text.', 'skipped'],
    'private/b.md': ['---\nvisibility: public\n---\nText.', 'public'],
    'report.pdf': [pdf, 'skipped'],
    'report.yaml': ['visibility: restricted', 'skipped'],
    'plan.md': ['Text.', 'skipped'],
    'Plan.md.json': ['{ "visibility": "members" }', 'skipped'],
    'audit.html': ['<p>Text.</p>', 'skipped'],
    'audit.md': ['---\nvisibility: restricted\n---\nText.', 'restricted'],
    'faqs.md': ['Text.', 'public'],
    'faqs.yaml': [
      '- { question: A?, answer: B. }\n- { question: C?, answer: D., visibility: restricted }',
      'public',
    ],
    'notes.md': ['Text.', 'public'],
    'notes.json': ['{ "author": "Ada" }', 'skipped'],
  }
  const column = (at) =>
    Object.fromEntries(Object.entries(expected).map(([path, row]) => [path, row[at]]))
  expect(levelsOf(await readFiles(column(0)))).toEqual(column(1))
})

test('a link is never more open than what it leads through', async () => {
  const pdf = await pdfOf('The report is here.')
  const docs = await folderWith({
    'a.pdf': pdf,
    'a.pdf.yaml': 'visibility: restricted\ngroups: audits\ndownloadable: false',
    'open.pdf': pdf,
    'middle.pdf.yaml': 'visibility: members',
    'page.html': '<meta name="visibility" content="staff"><p>Text.</p>',
    'restricted/audits/b.md': 'Text.',
    'restricted/sales/c.md': 'Text.',
  })
  const links = {
    'latest.pdf': ['a.pdf', 'restricted audits'],
    'middle.pdf': ['open.pdf', 'members'],
    'outer.pdf': ['middle.pdf', 'members'],
    'raw.txt': ['page.html', 'skipped'],
    'restricted/sales/b.md': ['../audits/b.md', 'restricted'],
  }
  for (const [path, [target]] of Object.entries(links)) symlinkSync(target, join(docs, path))
  const files = await readFolder(docs)
  expect(levelsOf(files)).toMatchObject({
    'open.pdf': 'public',
    ...Object.fromEntries(Object.entries(links).map(([path, [, level]]) => [path, level])),
  })
  expect(files.find(({ path }) => path === 'latest.pdf').document.downloadable).toBe(false)
})

test('a file that is changed, moved or deleted is gone before the folder is indexed again', async () => {
  // A plugin that is slow holds up the next reading, as a large folder does.
  let held, release
  const plugins = [{ name: 'slow', on: { documents_loaded: () => held?.() } }]
  const docs = await folderWith({
    'edited.md': 'Otters.',
    'gone.md': 'Otters.',
    'old/moved.md': 'Otters.',
    'beside.md': 'Otters.',
    'kept.md': 'Otters.',
  })
  const { client, visitor } = await startServer({ docs, plugins })
  await new Promise((reached) => {
    held = () => new Promise((resolve) => reached((release = resolve)))
    writeFileSync(join(docs, 'new.md'), 'Herons.')
  })
  try {
    writeFileSync(join(docs, 'edited.md'), '---\nvisibility: restricted\n---\nOtters.')
    writeFileSync(join(docs, 'beside.yaml'), 'visibility: restricted')
    renameSync(join(docs, 'old'), join(docs, 'restricted'))
    rmSync(join(docs, 'gone.md'))
    await expect.poll(() => readable(client)).toEqual(['kept', 'new'])
    expect(await client.run(op.GetDocumentDocument, { id: 'edited' })).toBeNull()
    expect(await client.run(op.SearchDocumentsDocument, { query: 'otters' })).toMatchObject([
      { document: { id: 'kept' } },
    ])
    expect(await (await visitor()).run(op.AskDocument, question('otters'))).toMatchObject({
      citations: [{ documentId: 'kept' }],
      related: [],
    })
  } finally {
    held = undefined
    release()
  }
})

test('a stored document that a file has hidden is back when the file goes', async () => {
  const docs = await folderWith()
  const { app } = await startServer({ docs })
  const text = async () => (await app.documents.get({ user: null }, 'a'))?.text
  await app.documents.create({ id: 'a', content: 'Stored.', published: true })
  writeFileSync(join(docs, 'a.md'), 'Filed.')
  await expect.poll(text).toBe('Filed.')
  rmSync(join(docs, 'a.md'))
  await expect.poll(text).toBe('Stored.')
})

test('a download holds nothing that its page leaves out, and a clean file is sent as it is', async () => {
  const body =
    '# Plan\n\nWe **keep** [logs](https://example.com/a) and a * b.\n\n1. One\n2. Two\n\n| A | B |\n| - | - |\n| c | d |\n'
  const files = {
    'clean.md': body,
    'a.md': `---\nowner: otter\n---\n${body}\n<!-- otter -->\n\n~~otter~~ [More](restricted/otter.md)\n\n{% comment %}otter{% endcomment %}\n\n[otter]: https://example.com/otter`,
    'b.txt': '---\nowner: otter\n---\nPlain text.',
    'c.html':
      '<meta name="owner" content="otter"><script>otter()</script><nav>otter</nav><main><h1 title="otter">A &lt;b&gt;</h1><p hidden>otter</p><ul><li>One</li></ul><table><tr><th>A</th></tr><tr><td>b</td></tr></table></main>',
  }
  const { app } = await startServer({ docs: await folderWith(files) })
  await app.documents.create({ id: 'd', content: files['a.md'], published: true })
  const visitor = { user: null }
  const download = (id) => app.documents.download(visitor, id)

  expect(Buffer.from((await download('clean')).bytes).toString()).toBe(body)
  for (const id of ['a', 'b', 'c', 'd']) {
    const { name, bytes } = await download(id)
    expect(Buffer.from(bytes).toString(), id).not.toContain('otter')
    const [{ document }] = await readFiles({ [name]: bytes })
    expect(document.text, id).toBe((await app.documents.get(visitor, id)).text)
  }
})

test("an update cannot undo what a document's front matter restricts", async () => {
  const { app } = await startServer({ docs: false })
  const { create, update } = app.documents
  const page = (fields) => `---\n${fields}\n---\nText.`
  await create({
    id: 'a',
    content: 'Text.',
    visibility: 'restricted',
    groups: ['a', 'b'],
    published: true,
  })

  await expect(
    update('a', { content: page('groups: [a]'), groups: ['a', 'b'] }),
  ).rejects.toMatchObject({ code: 'invalid_input' })
  expect(await update('a', { content: page('groups: [a]') })).toMatchObject({ groups: ['a'] })
  await expect(update('a', { content: page('groups: [a, c]') })).rejects.toThrow(
    /would open it to the group "c"/,
  )

  const content = page('sendToModel: false\ndownloadable: false\ndraft: true')
  const nulls = { sendToModel: null, downloadable: null, published: null }
  for (const saved of [
    await update('a', { content, ...nulls }),
    await create({ id: 'b', content, ...nulls }),
  ])
    expect(saved).toMatchObject({ sendToModel: false, downloadable: false, published: false })
})

test('no grant opens what is for staff, and that is where an upload starts', async () => {
  const files = {
    'restricted/report.md': 'Otters.',
    'staff/runbook.md': '---\nlisted: true\n---\nHerons.',
  }
  const server = await startGated({ files, roles: { crew: { permissions: ['documents:staff'] } } })
  const { admin, person, ask, approve } = server
  const [prospect, crew] = [
    await person('p@example.com'),
    await person('c@example.com', { roles: ['crew'] }),
  ]
  await approve(await ask(prospect))

  expect((await prospect.run(op.DocumentsDocument)).map(({ id }) => id)).toEqual([
    'restricted-report',
  ])
  expect(await prospect.run(op.SearchDocumentsDocument, { query: 'herons' })).toEqual([])
  expect(await readable(crew)).toEqual(['staff-runbook'])
  expect(await readable(admin)).toEqual(['restricted-report', 'staff-runbook'])
  expect(
    await (await withCookies(server, admin.session).request('/admin/documents')).text(),
  ).toMatch(/<option value="staff" selected/)
})

test('a long document is stored in chunks, and comes back whole after a restart', async () => {
  const paragraphs = times(12_000, (n) => `Paragraph ${n} is short.`)
  const first = await startServer({ docs: false })
  await first.app.documents.create({
    id: 'long',
    content: paragraphs.join('\n\n'),
    published: true,
  })
  await first.app.close()

  const { app, client } = await startServer({ docs: false, storage: first.storage })
  expect((await app.documents.get({ user: null }, 'long')).text).toBe(paragraphs.join('\n\n'))
  expect((await (await client.request('/documents/long')).text()).match(/is short/g)).toHaveLength(
    12_000,
  )
})

test('samples are marked on every page and in every answer, and nothing else is', async () => {
  const brand = { name: 'Acme' }
  const [samples, own] = [
    await startServer({ brand }),
    await startServer({ brand, docs: await folderWith({ 'a.md': 'Data is stored in Bonn.' }) }),
  ]
  for (const [server, isMarked] of [
    [samples, true],
    [own, false],
  ]) {
    for (const path of ['/', '/?q=data', '/ask', '/documents/security', '/sign-in']) {
      const page = await (await server.client.with({ accept: 'text/html' }).request(path)).text()
      expect(page.includes('invented company, not Acme'), path).toBe(isMarked)
    }
    const { answer } = await (
      await server.visitor()
    ).run(op.AskDocument, question('Where is my data stored?'))
    expect(answer.includes('sample documents')).toBe(isMarked)
  }
})
