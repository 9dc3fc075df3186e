import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runCommand } from '../support/command.js'
import { emptyStorage, withSql } from '../support/database.js'
import { folderWith } from '../support/files.js'
import { ADA, startServer } from '../support/server.js'

test('rows that refer to later ones of their table are restored, however many lie between', async () => {
  const secret = 'a-secret-that-guards-only-made-up-data'
  const storage = { ...(await emptyStorage()), secret }
  const { app } = await startServer({ storage, docs: false })
  await app.accounts.create({ email: ADA.email })
  await app.close()
  await withSql(storage, (sql) =>
    sql(`INSERT INTO delegations (id, "userId", "issuerId", "issuerKeyId", "parentId", "createdAt")
      SELECT n::text, id, id, repeat('x', 100000), NULLIF(20, n)::text, now() FROM users, generate_series(1, 20) n`),
  )
  const path = join(await folderWith(), 'backup.gz')
  expect(await runCommand(['backup', path], { storage }).ended).toMatchObject({ status: 0 })

  const target = { ...(await emptyStorage()), secret }
  expect(await runCommand(['restore', path], { storage: target }).ended).toMatchObject({
    status: 0,
  })
  expect(await withSql(target, (sql) => sql('SELECT id FROM delegations'))).toHaveLength(20)
})
