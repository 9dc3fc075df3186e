import { readdirSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { times } from '../support/client.js'
import { freshStorage } from '../support/database.js'
import { lacksModel, startWithMeaning, untilMode } from '../support/search-model.js'
import { startServer } from '../support/server.js'

const FILES = {
  'people.md':
    '# People\n\nEvery candidate passes a criminal record check.\n\n## Leaving\n\nAccounts are disabled on the last day.',
  'office.md': '# Office\n\nVisitors wear a badge.',
}
const VETTING = 'Do you vet new hires?'

const filesIn = ({ dataDir }) =>
  readdirSync(join(dataDir, 'cache/passages'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
const embedded = ({ logs }) => logs.flatMap((line) => line.embedded ?? [])

describe.skipIf(lacksModel)('vectors', () => {
  test('are private, survive a restart, and follow each edit', async () => {
    const first = await startWithMeaning(FILES, { url: 'https://trust.example' })
    const { storage, docs } = first
    const answer = await first.ask(VETTING)
    await first.app.close()
    expect(embedded(first)).toEqual([3])
    expect(filesIn(storage).map((path) => statSync(path).mode & 0o777)).toEqual(
      times(3, () => 0o600),
    )
    expect(statSync(join(storage.dataDir, 'cache/passages')).mode & 0o777).toBe(0o700)

    const second = await startWithMeaning(undefined, {
      storage,
      docs,
      url: 'https://trust.example',
    })
    expect(await second.ask(VETTING)).toEqual(answer)
    writeFileSync(join(docs, 'people.md'), FILES['people.md'].replace('last', 'final'))
    await expect.poll(() => embedded(second)).toEqual([0, 1])
    rmSync(join(docs, 'people.md'))
    await expect.poll(() => filesIn(storage)).toHaveLength(1)
  })

  test('of a deleted document are forgotten while the model is off, too', async () => {
    const { app, storage, docs } = await startWithMeaning(FILES)
    await app.close()
    rmSync(join(docs, 'people.md'))
    await startServer({ storage, docs })
    await expect.poll(() => filesIn(storage)).toHaveLength(1)
  })

  test('that are damaged, or deleted under a running server, are made again', async () => {
    const { app, storage, docs } = await startWithMeaning(FILES)
    await app.close()
    const [cut, garbled] = filesIn(storage)
    truncateSync(cut, 100)
    writeFileSync(garbled, 'x', { flag: 'r+' })
    const server = await startWithMeaning(undefined, { storage, docs })
    await expect.poll(() => embedded(server)).toEqual([2])

    rmSync(join(storage.dataDir, 'cache'), { recursive: true })
    expect(await server.found('badge')).toEqual(['office'])
    await expect.poll(async () => (await server.found(VETTING))[0]).toBe('people')
    await expect.poll(() => filesIn(storage)).toHaveLength(3)
  })

  test('that cannot be written are kept in memory', async () => {
    const storage = await freshStorage()
    writeFileSync(join(storage.dataDir, 'cache'), 'A file is in the way.')
    const { found, logs } = await startWithMeaning(FILES, { storage })
    expect((await found(VETTING))[0]).toBe('people')
    expect(logs.map(({ msg }) => msg)).toContainEqual(
      expect.stringMatching(/^Vectors cannot be written/),
    )
  })

  test('that are still being made hold up no question, and show only to those who may read them', async () => {
    const { app, client, person, found } = await startWithMeaning(FILES)
    const admin = await person('admin@example.com', { roles: ['admin'] })
    const content = times(
      3000,
      (n) => `## Part ${n}\n\nOtter number ${n} swims. It eats fish.`,
    ).join('\n\n')
    const { id } = await app.documents.create({
      content,
      published: true,
      visibility: 'restricted',
    })

    expect((await found(VETTING))[0]).toBe('people')
    expect(await admin.run(op.SearchDocumentsDocument, { query: 'otter 2999' })).toMatchObject([
      { passage: expect.stringContaining('2999') },
    ])
    expect([
      await client.run(op.SearchModeDocument),
      await admin.run(op.SearchModeDocument),
    ]).toEqual(['MEANING', 'WARMING'])
    expect(app.system.searchStatus().detail).toMatch(/has read \d+ of 3003 passages/)
    await app.documents.delete(id)
    await untilMode(app, 'meaning')
  })
})
