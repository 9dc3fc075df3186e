import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { Document, LevelFormat, Packer, Paragraph } from 'docx'
import { extractText, getDocumentProxy } from 'unpdf'
import { expect, test } from 'vitest'
import { setReceipt } from '../../../src/documents/gated/receipt-pdf.js'
import * as op from '../../generated/operations.js'
import { POSTGRES_URL } from '../../support/database.js'
import { folderWith } from '../../support/files.js'
import { startGated } from '../../support/gated.js'
import { ADMIN, startServer } from '../../support/server.js'
import { withCookies } from '../../support/site.js'
import { passTime } from '../../support/time.js'

const DRAFT = `mutation ($text: String, $file: FileInput, $version: String) {
  draftNda(text: $text, file: $file, version: $version) { id text version }
}`
const PUBLISH = 'mutation ($id: ID!) { publishNda(id: $id) { isCurrent } }'
const VERSIONS = '{ ndaVersions { id version isCurrent acceptances text } }'
const CLAUSES = '1. Secrets\n\n1.1 Keep them.\n\n(a) Also at home.\n\n2. Term'

const sha256 = (text) => createHash('sha256').update(text).digest('hex')
const fileOf = (name, bytes) => ({ name, base64: Buffer.from(bytes).toString('base64') })
const bytesOf = async (response) => Buffer.from(await response.arrayBuffer())

function wordNda() {
  const levels = [
    { level: 0, format: LevelFormat.DECIMAL, text: '%1.' },
    { level: 1, format: LevelFormat.DECIMAL, text: '%1.%2' },
    { level: 2, format: LevelFormat.LOWER_LETTER, text: '(%3)' },
  ]
  const children = Object.entries({ Secrets: 0, 'Keep them.': 1, 'Also at home.': 2, Term: 0 }).map(
    ([text, level]) => new Paragraph({ text, numbering: { reference: 'clauses', level } }),
  )
  const numbering = { config: [{ reference: 'clauses', levels }] }
  return Packer.toBuffer(new Document({ numbering, sections: [{ children }] }))
}

async function readPdf(bytes) {
  const pdf = await getDocumentProxy(new Uint8Array(bytes))
  const { text, totalPages } = await extractText(pdf, { mergePages: true })
  return { text: text.replace(/\s+/g, ' '), totalPages, attached: await pdf.getAttachments() }
}

test('an NDA is drafted, published, accepted and replaced, and its receipt stays as it was', async () => {
  const server = await startServer({ docs: await folderWith({ 'a.md': 'Hello.' }) })
  const { app, client, person } = server
  const admin = await person(ADMIN.email, { roles: ['admin'] })
  const [ada, bob] = [await person('ada@acme.example'), await person('bob@acme.example')]
  const word = await wordNda()

  const draft = await admin.run(DRAFT, { file: fileOf('NDA.docx', word), version: 'One' })
  expect(draft.text).toBe(CLAUSES)
  expect(await client.run(op.NdaDocument)).toBeNull()
  expect((await client.request('/nda/original')).status).toBe(404)
  await expect(ada.run(PUBLISH, draft)).rejects.toMatchObject({ code: 'forbidden' })
  await admin.run(PUBLISH, draft)
  expect(await client.run(op.NdaDocument)).toMatchObject({ version: 'One', hash: sha256(CLAUSES) })
  expect(await bytesOf(await client.request('/nda/original'))).toEqual(word)

  const { id } = await app.access.request(
    { userId: ada.userId },
    { company: 'Łódź Ωμέγα', reason: 'Review', ndaHash: sha256(CLAUSES) },
  )
  const path = `/account/access/${id}/receipt`
  const receipt = await bytesOf(await ada.request(path))
  const { text } = await readPdf(receipt)
  for (const part of ['Łódź Ωμέγα', 'ada@acme.example', 'Version One', sha256(CLAUSES), '(a) Also'])
    expect(text).toContain(part)
  expect([(await bob.request(path)).status, (await client.request(path)).status]).toEqual([
    404, 401,
  ])

  await admin.run(PUBLISH, await admin.run(DRAFT, { text: 'New\r\nterms', version: 'Two' }))
  expect(await admin.run(VERSIONS)).toMatchObject([
    { version: 'Two', isCurrent: true, acceptances: 0, text: 'New\nterms' },
    { version: 'One', isCurrent: false, acceptances: 1, text: CLAUSES },
  ])
  const { nodes } = await admin.run('{ auditLog(action: "nda_published") { nodes { details } } }')
  expect(nodes.map(({ details }) => details.ndaVersion)).toEqual(['Two', 'One'])

  for (const [input, message] of [
    [{ text: ' ' }, /Give the text/],
    [{ text: 'Other', version: 'One' }, /already/],
    [{ text: 'Both', file: fileOf('a.txt', 'Both') }, /not both/],
    [{ text: 'a\0b' }, /cannot be the NDA/],
    [{ file: fileOf('old.doc', 'x') }, /\.docx/],
    [{ file: fileOf('broken.docx', 'x') }, /cannot be the NDA/],
  ])
    await expect(admin.run(DRAFT, input)).rejects.toThrow(message)

  passTime(601)
  await expect(admin.run(PUBLISH, draft)).rejects.toMatchObject({ code: 'recent_sign_in_required' })

  await app.close()
  const renamed = await startServer({ storage: server.storage, brand: { name: 'Renamed' } })
  const reviewer = await renamed.person('lead@example.com', { roles: ['admin'] })
  expect(await renamed.client.run(op.NdaDocument)).toMatchObject({ version: 'Two' })
  const again = await reviewer.run(`{ accessReceipt(id: "${id}") { base64 } }`)
  expect(again.base64).toBe(receipt.toString('base64'))
})

test('a Word file in ANTEROOM_NDA is read, and locks the page', async () => {
  const nda = join(await folderWith({ 'nda.docx': await wordNda() }), 'nda.docx')
  const server = await startGated({ access: { nda } })
  expect(await server.client.run(op.NdaDocument)).toMatchObject({ text: CLAUSES })
  await expect(server.admin.run(DRAFT, { text: 'Mine' })).rejects.toMatchObject({
    code: 'conflict',
  })
  const page = await (await withCookies(server, server.admin.session).request('/admin/nda')).text()
  expect([page.includes('Locked.'), page.includes('<textarea')]).toEqual([true, false])
})

test.skipIf(!POSTGRES_URL)('a published NDA holds at once on another node', async () => {
  const docs = await folderWith({ 'a.md': 'Hello.' })
  const one = await startServer({ docs })
  const other = await startServer({ docs, storage: one.storage })
  const admin = await one.person(ADMIN.email, { roles: ['admin'] })
  await admin.run(PUBLISH, await admin.run(DRAFT, { text: 'Hush.' }))
  expect(await other.client.run(op.NdaDocument)).toMatchObject({ text: 'Hush.' })
})

test.each([
  ['Nguyễn Đức, Şebnem Işık, Дмитрий Ёж', 'Nguyễn Đức, Şebnem Işık, Дмитрий Ёж', false],
  ['山田 😀', '[U+5C71][U+7530] [U+1F600]', true],
  ['a\u202eb ש', 'a[U+202E]b [U+05E9]', true],
])('a receipt shows %s, or says that it cannot', async (value, shown, isNoted) => {
  const terms = `${value}\n${'A clause that goes on. '.repeat(400)}The end.`
  const { text, totalPages, attached } = await readPdf(
    await setReceipt({
      title: 'Receipt',
      summary: 'Summary',
      facts: [{ label: 'Signer', value }],
      text: terms,
      reference: 'r',
      issuedAt: new Date(),
    }),
  )
  expect(text).toContain(`Signer ${shown}`)
  expect(text.includes('font lacks')).toBe(isNoted)
  expect([text.match(/clause/g).length, text.includes('end.')]).toEqual([400, true])
  expect(text).toContain(`Page 2 of ${totalPages}`)
  expect(Buffer.from(attached['agreement.txt'].content).toString()).toBe(terms)
})
