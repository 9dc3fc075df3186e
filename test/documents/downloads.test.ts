import { link, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { times } from '../support/client.js'
import { folderWith } from '../support/files.js'
import { ADA, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

const PATH = '/documents/hello/original'
const FILES = { 'hello.md': 'Visitors wear badges.' }

test('a network, or a user, can download 120 files an hour', async () => {
  const { from, person } = await startServer({ docs: await folderWith(FILES) })
  const statusFor = async (who) => (await who.request(PATH)).status
  const ada = await person(ADA.email)
  const adaFrom = (ip) => ada.with({ 'x-forwarded-for': ip })
  for (const caller of [() => from('10.0.0.1'), (index) => adaFrom(`10.0.0.${index + 1}`)]) {
    const statuses = await Promise.all(times(120, (index) => statusFor(caller(index))))
    expect([...new Set(statuses), await statusFor(caller(120))]).toEqual([200, 429])
  }
  expect(await statusFor(from('10.0.0.2'))).toBe(200)
  passTime(3700)
  expect(await statusFor(from('10.0.0.1'))).toBe(200)
})

test('a file that has just changed is not sent under what was known of it', async () => {
  const docs = await folderWith(FILES)
  // A write through a second name is not reported to the folder's watcher.
  const twin = join(await folderWith(), 'twin')
  await link(join(docs, 'hello.md'), twin)
  const { client } = await startServer({ docs })
  expect(await (await client.request(PATH)).text()).toContain('badges')

  await writeFile(twin, '---\nvisibility: restricted\n---\nWe will buy herons.')
  const response = await client.request(PATH)
  // 404 if a scan has come round meanwhile.
  expect([409, 404]).toContain(response.status)
  expect(await response.text()).not.toContain('herons')
})
