import { mkdir, rename, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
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
    .toEqual([
      { path: 'restricted/a.md', documentIds: ['restricted-a'], problem: null, warnings: [] },
    ])
})

test('a folder that does not exist stops start-up', async () => {
  await expect(startServer({ docs: 'no/such/folder' })).rejects.toMatchObject({
    code: 'invalid_config',
    message: expect.stringContaining('ANTEROOM_DOCS'),
  })
})

test('knows the words of the field and your own, forgives typos, and prefers words that stand together', async () => {
  const docs = await folderWith({
    'mfa.md': 'Staff must use multi-factor authentication.',
    'vendors.md': 'Each subprocessor signs a contract.',
    'widgets.md': 'Gizmos are tested yearly.',
    'crypto.md': 'Encryption protects the archive.',
    'a-apart.md': 'The key holder walks many long corridors before each staff rotation.',
    'b-together.md': 'The holder walks many long corridors before each staff key rotation.',
    'iso.md': 'We hold ISO 27001.',
  })
  const { client } = await startServer({ docs, search: { synonyms: [['gizmo', 'widget thing']] } })
  const expected = {
    '2FA': 'mfa',
    vendors: 'vendors',
    'widget things': 'widgets',
    encrpytion: 'crypto',
    archve: 'crypto',
    'key rotation': 'b-together',
    27002: undefined,
  }
  for (const [query, id] of Object.entries(expected))
    expect((await idsFound(client, { query }))[0], query).toBe(id)
})

test('finds and quotes text in other languages', async () => {
  const files = {
    'zh.md': '客户数据存储在法兰克福。员工每年接受安全培训。',
    'ja.md': 'バックアップは毎日暗号化されます。従業員は研修を受けます。',
    'ko.md': '비밀번호는 암호화되어 저장됩니다.',
    'de.md': 'Die Protokolle werden zwölf Monate aufbewahrt.',
    'ru.md': 'Журналы хранятся один год.',
  }
  const asker = await (await startServer({ docs: await folderWith(files) })).visitor()
  const expected = {
    '我的数据存储在哪里？': '客户数据存储在法兰克福。',
    'バックアップは暗号化されていますか？': 'バックアップは毎日暗号化されます。',
    비밀번호: files['ko.md'],
    'Wo werden Protokolle aufbewahrt?': files['de.md'],
    ЖУРНАЛЫ: files['ru.md'],
  }
  for (const [asked, quote] of Object.entries(expected)) {
    expect((await asker.run(AskDocument, question(asked))).citations, asked).toMatchObject([
      { quote },
    ])
  }
})

test('hidden documents change nothing that a visitor finds, not even a correction', async () => {
  const open = {
    'a.md': 'Audits run yearly. Keys rotate.',
    'b.md': 'Keys are logged. Budget is set.',
  }
  const hidden = {
    'restricted/c.md': 'Audits, audits and audits. Badger.',
    'members/d.md': '---\nid: a\n---\nKeys.',
  }
  const results = []
  for (const files of [open, { ...open, ...hidden }]) {
    const { app } = await startServer({
      docs: await folderWith(files),
      url: 'https://trust.example',
    })
    const ask = (content) => app.chat.ask({ user: null }, { messages: [{ role: 'user', content }] })
    results.push(await Promise.all(['audits logged', 'keys', 'budger'].map(ask)))
  }
  expect(results[1]).toEqual(results[0])
  expect(results[0].map(({ refused }) => refused)).toEqual([false, false, false])
})
