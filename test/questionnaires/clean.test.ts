import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runCommand } from '../support/command.js'
import { freshStorage } from '../support/database.js'
import { folderWith } from '../support/files.js'

test('anteroom answer --clean keeps every edit of an earlier output', async () => {
  const edited = `Question,Response,Answer,Source,Quote,Needs a person
Are keys rotated?,Corrected,Yes. [1],[1] Policy,[1] Words,No
Are logs kept?,,Typed here,,,Yes
`
  const folder = await folderWith({
    'q.csv': 'Question,Response\nAre keys rotated?,\nAre logs kept?,',
    'q-answered.csv': edited,
  })
  const settings = {
    storage: await freshStorage(),
    env: { ANTEROOM_DOCS: await folderWith({ 'a.md': '# A\n\nText.' }) },
  }
  const at = (name) => join(folder, name)
  const read = (name) => readFile(at(name), 'utf8')
  const clean = (...flags) =>
    runCommand(['answer', at('q.csv'), '--clean', ...flags], settings).ended
  const sent =
    '\ufeffQuestion,Response\r\nAre keys rotated?,Corrected\r\nAre logs kept?,Typed here\r\n'

  expect(await clean()).toMatchObject({ status: 0, stderr: expect.stringContaining('row 2.') })
  expect([await read('q-clean.csv'), await read('q-answered.csv')]).toEqual([sent, edited])

  await writeFile(at('q-answered.csv'), edited)
  expect(await clean()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('changed after'),
  })

  await clean('-o', at('q-answered.csv'))
  expect([await read('q-answered.csv'), await read('q-answered-with-sources.csv')]).toEqual([
    sent,
    edited,
  ])
})
