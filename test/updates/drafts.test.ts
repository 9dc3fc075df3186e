import { rename, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { POSTGRES_URL, withSql } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { ADMIN, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'
import { SAVE } from './support.js'

const DRAFTS = '{ updates(drafts: true) { nodes { id visibility body } } }'
const SUBPROCESSOR = `mutation ($input: SubprocessorInput!) { saveSubprocessor(input: $input) { id } }`
const HEAD = 'Our subprocessors have changed:\n'

async function expectDrafts(owner, expected) {
  await vi.waitFor(async () => {
    const { nodes } = await owner.run(DRAFTS)
    const found = nodes.map(({ visibility, body }) => `${visibility} ${body.replace(HEAD, '')}`)
    expect(found.sort()).toEqual(expected)
  }, 10_000)
}

test('changes by mutation gather in one draft for each audience, and the samples in none', async () => {
  const server = await startServer()
  if (POSTGRES_URL) await startServer({ storage: server.storage })
  const owner = await server.person(ADMIN.email, { roles: ['admin'] })
  const lumen = 'PUBLIC - Added: Lumen. Location: Spain.'
  for (const [input, expected] of [
    [{ id: 'l', name: 'Lumen', location: 'Italy' }, ['PUBLIC - Added: Lumen. Location: Italy.']],
    [{ id: 'l', location: 'Spain' }, [lumen]],
    [{ id: 'q', name: 'Quill' }, [`${lumen}\n- Added: Quill.`]],
    [{ id: 'q', visibility: 'RESTRICTED' }, [lumen, 'RESTRICTED - Added: Quill.']],
  ]) {
    await owner.run(SUBPROCESSOR, { input: { published: true, ...input } })
    await expectDrafts(owner, expected)
  }
  await owner.run('mutation { deleteDocument(id: "q") }')
  await expectDrafts(owner, [lumen])

  const [{ id }] = (await owner.run(DRAFTS)).nodes
  await owner.run(SAVE, { input: { id, body: 'My own words.' } })
  await owner.run(SUBPROCESSOR, { input: { id: 'l', location: 'Malta' } })
  await expectDrafts(owner, [
    'PUBLIC - Changed: Lumen. Location: Malta (was Spain).',
    'PUBLIC My own words.',
  ])
  expect((await owner.run('{ updates { nodes { id } } }')).nodes).toEqual([])
})

test('the folder is compared across a stop, but not across an upgrade or a short absence', async () => {
  const csv = (...rows) => ['Name,Location', ...rows].join('\n')
  const root = await folderWith({
    'docs/subprocessors.csv': csv('Lumen,Italy', 'Quill,Peru'),
    'docs/certifications.csv': 'Name,Status\nISO 27001,Certified',
  })
  const docs = join(root, 'docs')
  const { fired, plugins } = recorder('update_drafted')
  const { storage, app } = await startServer({ docs: false })
  await app.close()
  await withSql(storage, (sql) => sql(`DELETE FROM facts WHERE key = 'records_seen'`))
  await (await startServer({ storage, docs, plugins })).app.close()
  expect(fired).toEqual([])

  await writeFile(join(docs, 'subprocessors.csv'), csv('Lumen,Spain', 'Nimbus,Chile'))
  const server = await startServer({ storage, docs, plugins })
  const owner = await server.person(ADMIN.email, { roles: ['admin'] })
  const changes = `- Changed: Lumen. Location: Spain (was Italy).
- Removed: Quill.
- Added: Nimbus. Location: Chile.`
  await expectDrafts(owner, [`PUBLIC ${changes}`])

  const served = (count) =>
    vi.waitFor(
      async () => expect(await owner.run('{ certifications { id } }')).toHaveLength(count),
      10_000,
    )
  await rename(docs, `${docs}-away`)
  await served(0)
  await rename(`${docs}-away`, docs)
  // No watcher sees a folder come back, and a start reads it at once.
  await server.app.close()
  const last = await startServer({ storage, docs, plugins })
  expect(fired).toHaveLength(1)

  const second = await last.person('second@example.com', { roles: ['admin'] })
  await rm(join(docs, 'certifications.csv'))
  await vi.waitFor(
    () => {
      passTime(5)
      expect(fired).toHaveLength(2)
    },
    { timeout: 10_000, interval: 250 },
  )
  await expectDrafts(second, [
    `PUBLIC ${changes}\n\nOur certifications have changed:\n- Removed: ISO 27001.`,
  ])
})
