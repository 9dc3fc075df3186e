import { cp, rename, rm, symlink } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { folderWith } from '../support/files.js'
import { readable } from '../support/gated.js'
import { startServer } from '../support/server.js'

// The polls give up before the periodic scan, so only the watcher can pass these.
test('a folder that is swapped, by its link or by being made anew, is read at once', async () => {
  const root = await folderWith({ 'v1/one.md': 'One.', 'v2/deep/two.md': 'Two.' })
  const [docs, next] = [join(root, 'current'), join(root, 'next')]
  await symlink('v1', docs)
  const { client } = await startServer({ docs })

  await symlink('v2', next)
  await rename(next, docs)
  await expect.poll(() => readable(client), { timeout: 8000 }).toEqual(['deep-two'])
  await rm(docs)
  await expect.poll(() => readable(client), { timeout: 8000 }).toEqual([])
  await cp(join(root, 'v1'), docs, { recursive: true })
  await expect.poll(() => readable(client), { timeout: 8000 }).toEqual(['one'])
})
