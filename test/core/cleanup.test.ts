import { randomBytes } from 'node:crypto'
import { readdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import * as op from '../generated/operations.js'
import { dumpDatabase, embeddedStorage, withSql } from '../support/database.js'
import { ADA, PASSWORD, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

const DAY = 86_400

test('accounts that were never verified and are long unused go, but only when asked', async () => {
  const audit = { retentionDays: 1 }
  const session = { refreshTtlSeconds: 45 * DAY }
  const { app, storage, signup, client } = await startServer({ audit, session })
  const join = (name) => signup({ email: `${name}@example.com`, password: PASSWORD })
  const [gone, active] = [await join('gone'), await join('active')]
  const create = (name, fields) => app.accounts.create({ email: `${name}@example.com`, ...fields })
  await create('verified', { emailVerified: true })
  await create('editor', { roles: ['editor'] })
  await app.accounts.ban({ userId: (await create('banned')).id })
  const once = await create('once', { emailVerified: true })
  await app.accounts.update({ userId: once.id }, { emailVerified: false })
  passTime(40 * DAY)
  await client.run(op.RefreshDocument, active.tokens)
  await app.close()

  // With the option off. Every session and audit event has expired, and goes.
  passTime(50 * DAY)
  const { fired, plugins } = recorder('user_deleted')
  await (await startServer({ storage, audit, plugins })).app.close()
  expect(fired).toEqual([])

  passTime(DAY)
  await (await startServer({ storage, plugins, removeUnverifiedAfterDays: 60 })).app.close()
  expect(fired).toEqual([{ name: 'user_deleted', userId: gone.user.id }])
  expect((await dumpDatabase(storage)).users).toHaveLength(5)
})

test('old mail files go, and the embedded database uses freed space again', async () => {
  const storage = await embeddedStorage()
  const mailbox = join(storage.dataDir, 'mailbox')
  const fill = () =>
    withSql(storage, async (sql) => {
      await sql(`INSERT INTO facts SELECT 'filler' || n, '${randomBytes(20_000).toString('hex')}'
        FROM generate_series(1, 50) n`)
      await sql(`DELETE FROM facts WHERE key LIKE 'filler%'`)
      return Number((await sql(`SELECT pg_total_relation_size('facts') AS size`))[0].size)
    })

  const { app } = await startServer({ storage })
  await app.system.sendTestMail(ADA.email)
  passTime(29 * DAY)
  await app.system.sendTestMail(ADA.email)
  await app.close()
  await writeFile(join(mailbox, 'notes.txt'), '')
  const [, ...kept] = (await readdir(mailbox)).sort()
  const size = await fill()

  passTime(2 * DAY)
  await (await startServer({ storage })).app.close()
  expect((await readdir(mailbox)).sort()).toEqual(kept)
  expect(await fill()).toBeLessThan(size * 1.2)
})
