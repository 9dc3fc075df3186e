import { expect, test } from 'vitest'
import { pdfWith } from '../../scripts/fuzz/pdf.js'
import * as op from '../generated/operations.js'
import { PNG, readFiles } from '../support/documents.js'
import { folderWith } from '../support/files.js'
import { ADMIN, question, startServer } from '../support/server.js'

const SCAN = pdfWith('600 0 0 800 0 0 cm /I Do')
const OFFER = 'downloadOnly: true\n'
const LIST = '{ documents { id title locked downloadOnly downloadUrl } }'

test('a file is offered unread only where its owner says so, under the usual rules', async () => {
  const { client, person, visitor } = await startServer({
    docs: await folderWith({
      'evidence.zip': 'PK otters',
      'evidence.zip.yaml': `${OFFER}title: Evidence pack`,
      'subprocessors.csv': 'name\nOtters Ltd',
      'subprocessors.csv.yaml': OFFER,
      'badge.png': PNG,
      'badge.png.yml': OFFER,
      'restricted/certificate.pdf': SCAN,
      'restricted/certificate.pdf.yaml': `${OFFER}listed: true`,
      'other.zip': 'PK herons',
    }),
  })
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  const download = (who, id) => who.request(`/documents/${id}/original`)
  expect(await client.run(LIST)).toMatchObject([
    { id: 'badge', downloadOnly: true },
    { id: 'evidence', title: 'Evidence pack', downloadOnly: true },
    { id: 'restricted-certificate', locked: true, downloadOnly: false, downloadUrl: null },
    { id: 'subprocessors', downloadOnly: true },
  ])
  expect(await (await download(client, 'evidence')).text()).toBe('PK otters')
  expect((await download(client, 'restricted-certificate')).status).toBe(404)
  const marked = Buffer.from(await (await download(admin, 'restricted-certificate')).arrayBuffer())
  expect([marked.toString('latin1', 0, 4), marked.equals(SCAN)]).toEqual(['%PDF', false])

  expect(await client.run('{ subprocessors { name } }')).toEqual([])
  expect(await (await visitor()).run(op.AskDocument, question('otters'))).toMatchObject({
    refused: true,
  })
  expect(await (await client.request('/?q=evidence')).text()).toContain('Evidence pack')
  expect(await (await client.request('/documents/badge')).text()).toContain(
    '/documents/badge/images/1',
  )
  expect((await client.request('/documents/badge/images/1')).headers.get('content-type')).toBe(
    'image/png',
  )
})

test.each([
  [
    { 'a.pdf': SCAN },
    { problem: expect.stringMatching(/scan.*downloadOnly: true into a.pdf.yaml/) },
  ],
  [{ 'a.zip': 'PK' }, { problem: expect.stringContaining('downloadOnly: true into a.zip.yaml') }],
  [
    { 'a.pdf': SCAN, 'a.pdf.yaml': OFFER },
    { problem: null, warnings: [expect.stringContaining('no text')] },
  ],
  [
    { 'a.zip': 'PK', 'a.zip.yaml': 'title: Pack' },
    { problem: expect.stringContaining('does not say downloadOnly') },
  ],
  [
    { 'a.zip': 'PK', 'a.zip.yaml': `${OFFER}downloadable: false` },
    { problem: expect.stringContaining('not downloadable') },
  ],
  [
    { 'a.zip': 'PK', 'a.zip.yaml': `${OFFER}private: true` },
    { problem: expect.stringContaining('private') },
  ],
  [
    { 'a.zip': 'PK', 'a.zip.yaml': 'downloadOnly: perhaps' },
    { problem: expect.stringContaining('neither true nor false') },
  ],
  [
    { 'a.txt': '---\nvisibility: staff\n---\nPlans', 'a.txt.yaml': OFFER },
    { problem: expect.stringContaining('says that it is staff') },
  ],
  [
    { 'a.md': `---\n${OFFER}---\nText <!-- secret -->` },
    { problem: expect.stringContaining('cannot be for download only') },
  ],
  [
    { 'a.pdf': SCAN, 'a.pdf.yaml': OFFER, 'a.yaml': 'groups: [audits]' },
    { problem: expect.stringContaining('same name') },
  ],
])('the report says what became of it: %#', async (files, report) => {
  expect((await readFiles(files))[0]).toMatchObject(report)
})

test('an upload can be offered unread, and read after all', async () => {
  const { client, person } = await startServer({ docs: false })
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  const create = (name, bytes, more) =>
    admin.run(op.CreateDocumentDocument, {
      input: {
        file: { name, base64: Buffer.from(bytes).toString('base64') },
        published: true,
        ...more,
      },
    })
  await expect(create('scan.pdf', SCAN)).rejects.toThrow('can be offered for download only')
  await create('scan.pdf', SCAN, { downloadOnly: true })
  await create('notes.txt', 'Otters swim.', { downloadOnly: true })
  expect((await admin.run('{ managedDocuments { nodes { warnings content } } }')).nodes).toEqual([
    { warnings: [], content: null },
    { warnings: [expect.stringContaining('no text')], content: null },
  ])

  const text = async () => (await client.run('{ document(id: "notes") { text } }')).text
  expect(await text()).toBe('')
  await admin.run(op.UpdateDocumentDocument, { id: 'notes', input: { downloadOnly: false } })
  expect(await text()).toBe('Otters swim.')
})
