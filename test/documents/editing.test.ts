import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { POSTGRES_URL, withSql } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { ADMIN, question, recorder, startServer } from '../support/server.js'

async function withEditor(options) {
  const server = await startServer({
    docs: await folderWith({ 'taken.md': 'In the folder.', 'logo.png': 'x' }),
    ...options,
  })
  const admin = await server.person(ADMIN.email, { roles: ['admin'] })
  const asker = await server.visitor()
  const quotes = async (by = asker) =>
    (await by.run(op.AskDocument, question('otters'))).citations.map(({ quote }) => quote)
  return {
    ...server,
    admin,
    quotes,
    create: (input, id) => admin.run(op.CreateDocumentDocument, { id, input }),
  }
}

test('a draft is seen by nobody, and each edit shows in the very next answer', async () => {
  const { fired, plugins } = recorder('document_saved', 'document_deleted')
  const { admin, create, quotes } = await withEditor({ plugins })
  const { id, ...draft } = await create({ content: '# Our Animals\n\nOtters swim.' })
  expect([id, draft]).toMatchObject([
    'our-animals',
    { title: 'Our Animals', published: false, visibility: 'PUBLIC' },
  ])
  expect(await quotes(admin)).toEqual([])

  await admin.run(op.PublishDocumentDocument, { id })
  expect(await quotes()).toEqual(['Otters swim.'])
  await admin.run(op.UpdateDocumentDocument, { id, input: { content: 'Otters dive.' } })
  expect(await quotes()).toEqual(['Otters dive.'])
  await admin.run(op.UpdateDocumentDocument, { id, input: { visibility: 'RESTRICTED' } })
  await admin.run(op.UpdateDocumentDocument, {
    id,
    input: { content: '---\nvisibility: public\n---\nOtters sleep.' },
  })
  expect([await quotes(), await quotes(admin)]).toEqual([[], ['Otters sleep.']])
  expect((await admin.run(op.ManagedDocumentsDocument)).nodes).toMatchObject([
    { title: 'Our Animals', published: true, content: expect.stringContaining('sleep') },
  ])

  await admin.run(op.DeleteDocumentDocument, { id })
  expect(await quotes(admin)).toEqual([])
  expect(fired.at(-1)).toEqual({ name: 'document_deleted', documentId: id })
  expect(fired).toHaveLength(6)
})

test('an uploaded file is read as in the folder, and is there after a restart', async () => {
  const { app, storage, create } = await withEditor()
  const base64 = Buffer.from('<p>Otters swim.<!-- and bite --></p>').toString('base64')
  await create({ file: { name: 'Wild life.HTML', base64 }, published: true })
  await app.close()

  const later = await startServer({ storage, docs: false })
  expect(await later.app.documents.get({ user: null }, 'wild-life')).toMatchObject({
    title: 'Wild life',
    text: 'Otters swim.',
  })
})

test('bad input names its cause, and stores nothing', async () => {
  const { admin, create } = await withEditor()
  const cases = [
    [{}, /neither content nor a file/],
    [{ content: ' ' }, /no text/],
    [{ content: 'Text.', url: 'javascript:alert(1)' }, /url/],
    [{ content: '---\nvisibility: secret\n---\nText.' }, /"secret"/],
    [{ file: { name: 'a.pdf', base64: 'anVuaw==' } }, /corrupt/],
    [{ file: { name: 'a.md', base64: 'data:text/plain;base64,YQ==' } }, /base64/],
  ]
  for (const [input, message] of cases)
    await expect(create(input)).rejects.toMatchObject({
      code: 'invalid_input',
      message: expect.stringMatching(message),
    })
  await expect(create({ content: 'Text.' }, 'taken')).rejects.toMatchObject({
    code: 'document_exists',
  })
  await expect(admin.run(op.DeleteDocumentDocument, { id: 'taken' })).rejects.toMatchObject({
    code: 'not_found',
  })

  expect((await admin.run(op.ManagedDocumentsDocument)).nodes).toEqual([])
  expect(await admin.run(op.DocumentFilesDocument)).toMatchObject([
    { path: 'logo.png', problem: expect.stringContaining('only') },
    { documentIds: ['taken'] },
  ])
})

test.runIf(POSTGRES_URL)("an edit on one node shows in the other's next answer", async () => {
  const { admin, create, quotes, storage } = await withEditor()
  const elsewhere = await (await startServer({ storage, docs: false })).visitor()
  const { id } = await create({ content: 'Otters swim.', published: true })
  expect(await quotes(elsewhere)).toEqual(['Otters swim.'])

  await admin.run(op.PublishDocumentDocument, { id, published: false })
  expect(await Promise.all([quotes(elsewhere), quotes(elsewhere)])).toEqual([[], []])
})

test('a file that takes the id of a stored document says so', async () => {
  const docs = await folderWith({ 'other.md': 'Herons wade.' })
  const { admin, create, logs } = await withEditor({ docs })
  const { id } = await create({ content: '# Uptime\n\nOtters swim.' })
  await admin.run(op.PublishDocumentDocument, { id })
  await writeFile(join(docs, 'uptime.md'), 'Otters dive.')
  await expect
    .poll(() => logs.map(({ msg }) => msg))
    .toContain('Published uptime.md, but it hides the document "uptime" that was made by mutation')
})

test('an upload that an earlier release read is read again, and loses nothing if that fails', async () => {
  const { app, storage, create } = await withEditor()
  for (const id of ['good', 'bad'])
    await create({ content: 'Otters swim.', title: id, published: true })
  await app.close()
  await withSql(storage, async (sql) => {
    await sql(
      `UPDATE documents SET "readerVersion" = 0, blocks = '[{"kind":"paragraph","text":"Misread."}]'`,
    )
    await sql(`UPDATE documents SET filename = 'bad.pdf' WHERE id = 'bad'`)
  })

  const { client, person } = await startServer({ storage, docs: false })
  const admin = await person('second@example.com', { roles: ['admin'] })
  const textOf = async (id) => (await client.run(`{ document(id: "${id}") { text } }`))?.text
  await expect.poll(() => textOf('good'), { timeout: 30_000 }).toBe('Otters swim.')
  await expect
    .poll(async () => (await admin.run('{ managedDocuments { nodes { warnings } } }')).nodes, {
      timeout: 30_000,
    })
    .toEqual([{ warnings: [expect.stringContaining('keeps the text')] }, { warnings: [] }])
  await expect.poll(() => textOf('bad')).toBe('Misread.')
})

test('long paths that differ at their ends are all published, and the id of 0.1.0 still leads to one', async () => {
  const folders = ['Team Wiki', 'Trust and Safety', 'Runbooks for Emergencies', 'Drills']
    .map((name, at) => `${name} ${String(at).repeat(32)}`)
    .join('/')
  const [fire, flood] = ['Fire', 'Flood'].map((name, at) => `${name} ${'ab'[at].repeat(32)}.md`)
  const { client } = await startServer({
    docs: await folderWith({
      [`${folders}/${fire}`]: `See [floods](${encodeURI(flood)}).`,
      [`${folders}/${flood}`]: 'Go up.',
    }),
  })
  const listed = await client.run('{ documents { id title } }')
  const idOf = (title) => listed.find((one) => one.title === title).id
  const former = folders.toLowerCase().replace(/\W+/g, '-').slice(0, 190)
  expect(await client.run(`{ document(id: "${former}") { id } }`)).toEqual({ id: idOf('Fire') })
  expect(await (await client.request(`/documents/${idOf('Fire')}`)).text()).toContain(
    `href="/documents/${idOf('Flood')}"`,
  )
})
