import { readdir, readFile, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { RefreshDocument } from '../generated/operations.js'
import { runCommand } from '../support/command.js'
import { dumpDatabase, embeddedStorage, emptyStorage, freshStorage } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { ADA, BOB, startServer } from '../support/server.js'

const AWKWARD = 'a\u2028b "q" \\ \\x00 \' 😀\n[1]'

async function backedUp(storage) {
  const server = await startServer({ storage })
  const session = await server.signup()
  await server.app.documents.create({ title: 'Odd', content: AWKWARD, published: true })
  const file = join(await folderWith(), 'backup.gz')
  const made = await runCommand(['backup', file], { storage }).ended
  const secret = storage.secret ?? (await readFile(join(storage.dataDir, 'secret'), 'utf8')).trim()
  return { ...server, session, file, made, secret }
}

const restore = (file, storage) => runCommand(['restore', file], { storage }).ended

async function contentsOf(storage) {
  const tables = Object.entries(await dumpDatabase(storage)).filter(
    ([name]) => name !== '_prisma_migrations',
  )
  return Object.fromEntries(tables.map(([name, rows]) => [name, rows.map(JSON.stringify).sort()]))
}

// On PostgreSQL, these two are the move from the embedded database, and a plain restore.
test.for([embeddedStorage, freshStorage])(
  'a backup of a running server restores whole (%#)',
  { timeout: 120_000 },
  async (makeStorage) => {
    const { app, storage, session, file, made, secret } = await backedUp(await makeStorage())
    await app.close()
    expect(made).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/users: 1[^]*needs the secret/),
    })
    expect((await stat(file)).mode & 0o777).toBe(0o600)
    expect(String(gunzipSync(await readFile(file)))).not.toContain(secret)

    const target = { ...(await emptyStorage()), secret }
    expect(await restore(file, target)).toMatchObject({ status: 0 })
    expect(await contentsOf(target)).toEqual(await contentsOf(storage))
    const { client, signup, logs } = await startServer({ storage: target })
    expect(await client.run(RefreshDocument, session.tokens)).toMatchObject({
      user: { email: ADA.email },
    })
    expect(await (await client.request('/documents/odd/original')).text()).toBe(AWKWARD)
    // The audit log's counter must have moved past the restored rows.
    await signup(BOB)
    expect(logs.filter(({ level }) => level === 'error')).toEqual([])
  },
)

test(
  'what cannot be restored whole is refused, and changes nothing',
  { timeout: 180_000 },
  async () => {
    const { app, storage, file, secret } = await backedUp(await freshStorage())
    await app.close()
    const bytes = await readFile(file)
    const lines = String(gunzipSync(bytes)).trimEnd().split('\n')
    const target = { ...(await emptyStorage()), secret }
    const refusal = (pattern) => ({ status: 1, stderr: expect.stringMatching(pattern) })

    for (const [content, reason] of [
      [bytes.subarray(0, -20), /damaged/],
      [gzipSync(`${lines.slice(0, -3).join('\n')}\n`), /incomplete/],
      [gzipSync(`${lines.join('\n').replace('0002_', '0002_newer_')}\n`), /newer Anteroom/],
      ['Plain text', /not a backup/],
    ]) {
      await writeFile(`${file}.bad`, content)
      expect(await restore(`${file}.bad`, target)).toMatchObject(refusal(reason))
    }
    expect(await restore(file, { ...target, secret: 'x'.repeat(32) })).toMatchObject(
      refusal(/ANTEROOM_SECRET/),
    )
    expect(await restore(file, storage)).toMatchObject(refusal(/used already/))
    expect(await runCommand(['backup', file], { storage }).ended).toMatchObject(
      refusal(/exists already/),
    )
    expect((await readdir(join(file, '..'))).sort()).toEqual(['backup.gz', 'backup.gz.bad'])
    expect(await restore(file, target)).toMatchObject({ status: 0 })
  },
)
