import { mkdir, rename, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { layOut } from '../../src/documents/passages.js'
import { buildSearchIndex } from '../../src/documents/search/search-index.js'
import {
  AskDocument,
  GetDocumentDocument,
  SearchDocumentsDocument,
} from '../generated/operations.js'
import { times } from '../support/client.js'
import { folderWith } from '../support/files.js'
import { secretOf } from '../support/mailbox.js'
import { ADMIN, BOB, question, startServer } from '../support/server.js'

const idsFound = async (client, variables) =>
  (await client.run(SearchDocumentsDocument, variables)).map(({ document }) => document.id)

test('finds other forms of a word, and gives the best passage of each document', async () => {
  const docs = await folderWith({
    'keys.md':
      '## Offices\n\nThe doors are blue.\n\n## Encryption\n\nWe encrypt disks.\n\n## More\n\nTapes are encrypted, labelled, boxed and sent away.',
    'misc.md':
      'Lunch is at noon, the café is upstairs, parking is free, and one memo mentions encrypting.',
  })
  const { client } = await startServer({ docs })

  expect(await client.run(SearchDocumentsDocument, { query: 'Encrypted?' })).toMatchObject([
    { document: { id: 'keys' }, passage: 'We encrypt disks.' },
    { document: { id: 'misc' } },
  ])
  expect(await idsFound(client, { query: 'CAFE' })).toEqual(['misc'])
  expect(await idsFound(client, { query: ' constructor __proto__ (* ' })).toEqual([])
})

test('gives 5 hits, at most 50, and refuses nonsense', async () => {
  const docs = await folderWith(Object.fromEntries(times(60, (n) => [`${n}.md`, 'Backups.'])))
  const { client } = await startServer({ docs })

  expect(await idsFound(client, { query: 'backup' })).toHaveLength(5)
  expect(await idsFound(client, { query: 'backup', limit: 1000 })).toHaveLength(50)
  for (const variables of [{ query: 'backup', limit: 0 }, { query: 'a'.repeat(1001) }]) {
    await expect(idsFound(client, variables)).rejects.toMatchObject({ code: 'invalid_input' })
  }
})

test('each viewer reads, finds and is quoted only what they may', async () => {
  const files = {
    'open.md': 'Badgers dig.',
    'members/inner.md': 'Badgers sleep.',
    'restricted/core.md': 'Badgers bite.',
  }
  const { app, client, visitor, signup, login, mailbox } = await startServer({
    docs: await folderWith(files),
    admin: ADMIN,
  })
  await signup(BOB)
  await app.magicLinks.request(BOB)
  const member = await app.magicLinks.verifyLink(secretOf((await mailbox.next()).link))
  const all = ['members-inner', 'open', 'restricted-core']
  const viewers = [
    [await visitor(), ['open']],
    [client.as(await signup()), ['open']],
    [client.as(member), ['members-inner', 'open']],
    [client.as(await login(ADMIN)), all],
  ]

  for (const [viewer, ids] of viewers) {
    const read = await Promise.all(all.map((id) => viewer.run(GetDocumentDocument, { id })))
    const { citations } = await viewer.run(AskDocument, question('badgers'))
    expect(read.flatMap((document) => document?.id ?? [])).toEqual(ids)
    expect((await idsFound(viewer, { query: 'badgers' })).sort()).toEqual(ids)
    expect(citations.map(({ documentId }) => documentId).sort()).toEqual(ids)
  }
})

test('hidden documents change no score that a visitor gets', () => {
  const sentence = fc.string({
    unit: fc.constantFrom('audit ', 'key ', 'log ', 'data ', 'backup '),
    minLength: 1,
  })
  const corpus = (visibility) =>
    fc
      .array(sentence)
      .map((texts) =>
        texts.map((text, n) =>
          layOut({ id: `${visibility}${n}`, title: '', url: 'https://x.example', visibility }, [
            { kind: 'paragraph', text },
          ]),
        ),
      )
  fc.assert(
    fc.property(
      corpus('public'),
      corpus('members'),
      corpus('restricted'),
      sentence,
      (open, members, restricted, query) => {
        const rank = (documents) => buildSearchIndex(documents)({ user: null }, query)
        expect(rank([...restricted, ...open, ...members])).toEqual(rank(open))
      },
    ),
  )
})

test('follows the folder as files are added, edited, hidden and removed', async () => {
  const docs = await folderWith({ 'a.md': 'Otters swim.' })
  const { app, client, logs } = await startServer({ docs })
  const finds = (query, ids) => expect.poll(() => idsFound(client, { query })).toEqual(ids)

  await writeFile(join(docs, 'b.md'), 'Herons wade.')
  await finds('herons', ['b'])
  await writeFile(join(docs, 'b.md'), '---\nvisibility: oops\n---\nHerons wade.')
  await finds('herons', [])
  expect(logs.map(({ msg }) => msg)).toContainEqual(
    expect.stringMatching(/^Skipped b.md: its visibility "oops"/),
  )
  await mkdir(join(docs, 'restricted'))
  await rename(join(docs, 'a.md'), join(docs, 'restricted/a.md'))
  await finds('otters', [])
  await rm(join(docs, 'b.md'))
  await expect
    .poll(app.documents.report)
    .toEqual([{ path: 'restricted/a.md', documentId: 'restricted-a', problem: null }])
})

test('a folder that does not exist stops start-up', async () => {
  await expect(startServer({ docs: 'no/such/folder' })).rejects.toMatchObject({
    code: 'invalid_config',
    message: expect.stringContaining('ANTEROOM_DOCS'),
  })
})
