import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { degrees, PDFDocument } from '@cantoo/pdf-lib'
import { extractText } from 'unpdf'
import { expect, test } from 'vitest'
import * as op from '../../generated/operations.js'
import { readFiles, readOne } from '../../support/documents.js'
import { readable, startGated } from '../../support/gated.js'
import { startWithModel } from '../../support/models.js'
import { ADA, question } from '../../support/server.js'

async function pdfOf({ encrypted = false } = {}) {
  const pdf = await PDFDocument.create()
  pdf.addPage().drawText('The first page has findings.', { x: 50, y: 700, size: 11 })
  const turned = pdf.addPage()
  turned.drawText('The second page is turned.', { x: 50, y: 700, size: 11 })
  turned.setRotation(degrees(90))
  if (encrypted) pdf.encrypt({ ownerPassword: 'owner', permissions: { modifying: false } })
  return Buffer.from(await pdf.save())
}

const bytesOf = async (response) => Buffer.from(await response.arrayBuffer())

test.each([false, true])(
  "a restricted PDF has its reader's address on each page (encrypted: %s)",
  async (encrypted) => {
    const pdf = await pdfOf({ encrypted })
    const { app, client, person, ask, approve } = await startGated({
      files: { 'open.pdf': pdf, 'restricted/Prüfung "1".pdf': pdf },
    })
    const ada = await person(ADA.email)
    await approve(await ask(ada))
    const [open, restricted] = await ada.run(op.DocumentsDocument)
    expect(await bytesOf(await client.request(open.downloadUrl))).toEqual(pdf)

    const response = await ada.request(restricted.downloadUrl)
    expect(response.headers.get('content-disposition')).toBe(
      `attachment; filename="Pr_fung _1_.pdf"; filename*=UTF-8''Pr%C3%BCfung%20%221%22.pdf`,
    )
    const { text: pages } = await extractText(new Uint8Array(await bytesOf(response)))
    const mark = /ada@example.com +\d{4}-\d\d-\d\d \d\d:\d\d:\d\d UTC/
    expect(pages).toEqual([expect.stringMatching(mark), expect.stringMatching(mark)])
    expect(pages[0]).toContain('The first page has findings.')
    expect((await app.system.auditLog({ action: 'document_downloaded' })).nodes[0]).toMatchObject({
      userId: ada.userId,
      details: { documentId: restricted.id, watermarked: true },
    })
  },
)

test('an original is the file as it was given, and only for those who may have it', async () => {
  const { client, admin } = await startGated({
    files: {
      'page.html': '<p>Hello</p><script>steal()</script>',
      'kept.md': '---\ndownloadable: false\n---\nText. <!-- A note -->',
      'faqs.csv': 'question,answer,visibility\nWhy?,Because.,\nHow?,Secretly.,restricted',
      'restricted/a.md': '---\nlisted: true\n---\nSecret.',
    },
  })
  await admin.run(op.CreateDocumentDocument, {
    input: { content: '# Stored\n\nText.', published: true },
  })
  const get = (id) => client.request(`/documents/${id}/original`)
  expect(await (await get('stored')).text()).toBe('# Stored\n\nText.')
  expect(Object.fromEntries((await get('page')).headers)).toMatchObject({
    'content-type': 'application/octet-stream',
    'cache-control': 'no-store',
  })
  expect([(await get('kept')).status, (await get('faqs-why')).status]).toEqual([404, 404])
  expect(await (await get('restricted-a')).text()).toBe(await (await get('nothing')).text())
})

test('each way of seeing a gated document is audited', async () => {
  const { app, admin } = await startGated()
  await admin.run(op.GetDocumentDocument, { id: 'hello' })
  await admin.run(op.GetDocumentDocument, { id: 'restricted-plans' })
  await admin.request('/documents/restricted-plans')
  await admin.run(op.SearchDocumentsDocument, { query: 'herons' })
  const { nodes } = await app.system.auditLog({ action: 'document_viewed' })
  expect(nodes.map(({ details }) => details)).toEqual(
    ['search', 'read', 'read'].map((via) => ({ via, documentId: 'restricted-plans' })),
  )
})

test('a YAML file beside a PDF is its front matter, and is followed', async () => {
  const { client, docs } = await startGated({
    files: {
      'soc.pdf': await pdfOf(),
      'soc.pdf.yaml': 'title: SOC 2\nvisibility: restricted\nlisted: yes',
    },
  })
  expect(await client.run(op.DocumentsDocument)).toMatchObject([{ title: 'SOC 2', locked: true }])
  await writeFile(join(docs, 'soc.pdf.yaml'), 'title: SOC 3')
  await expect.poll(() => readable(client)).toEqual(['soc'])
})

test('sharing that is in doubt keeps a file out', async () => {
  for (const [front, problem] of [
    ['sendToModel: never', /neither true nor false/],
    ['send_to_modle: false', /misspelt sendToModel/],
    ['groups: [audits]', /not restricted/],
  ])
    expect((await readOne(`---\n${front}\n---\nText.`)).problem).toMatch(problem)

  const files = await readFiles({
    'a.pdf': await pdfOf(),
    'a.pdf.yaml': 'visibility: [',
    'b.pdf.yaml': 'listed: true',
  })
  expect(files.map(({ problem }) => problem)).toEqual([
    expect.stringMatching(/^of a.pdf.yaml: line 1/),
    'the file that it describes is not there',
  ])
})

test("a mutation sets groups and switches, and a later edit's front matter cannot loosen them", async () => {
  const { app } = await startGated()
  const sharing = {
    visibility: 'restricted',
    groups: ['audits'],
    listed: false,
    sendToModel: false,
  }
  const { id } = await app.documents.create({ content: '# A\n\nText.', ...sharing })
  const content = '---\nlisted: true\nsendToModel: true\n---\nText.'
  expect(await app.documents.update(id, { content })).toMatchObject(sharing)
  await expect(
    app.documents.update(id, { content: '---\ngroups: sales\n---\nText.' }),
  ).rejects.toThrow(/would open it/)
  await expect(app.documents.update(id, { visibility: 'public' })).rejects.toThrow(/has groups/)
  expect(await app.documents.update(id, { visibility: 'public', groups: null })).toMatchObject({
    groups: [],
  })
})

test('a document that is kept from models reaches none, by search, tool or fallback', async () => {
  const files = {
    'a.md': 'Backups are hourly.',
    'b.md': '---\nsendToModel: false\n---\n# Vault\n\nBackups lie in Zanzibar.',
  }
  const calls = [
    ['get_document', { id: 'b' }],
    ['search_documents', { query: 'vault backups lie' }],
  ]
  const { asker, model } = await startWithModel(
    'openai',
    (_body, turn) => (turn === 0 ? { calls } : { status: 401 }),
    { files, ai: { fallback: 'quotes' } },
  )
  const answer = await asker.run(op.AskDocument, question('Where do backups lie?'))
  expect(model.requests).toHaveLength(2)
  expect(JSON.stringify([model.requests, answer])).not.toMatch(/Zanzibar|Vault/)
  expect(await asker.run(op.SearchDocumentsDocument, { query: 'Zanzibar' })).toHaveLength(1)
})
