import { existsSync } from 'node:fs'
import { mkdir, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { lockFolder } from '../../src/core/database/folder-lock.js'
import { MeDocument, LogoutDocument } from '../generated/operations.js'
import { times } from '../support/client.js'
import {
  dumpDatabase,
  embeddedStorage,
  freshStorage,
  POSTGRES_URL,
  withSql,
} from '../support/database.js'
import { folderWith } from '../support/files.js'
import { ADA, ADMIN, recorder, startServer } from '../support/server.js'
import { passTime } from '../support/time.js'

const naming = (text) => ({ code: 'invalid_config', message: expect.stringContaining(text) })

test('the generated secret is private, and is not replaced when it goes missing', async () => {
  const storage = await embeddedStorage()
  await (await startServer({ storage })).app.close()
  const file = join(storage.dataDir, 'secret')
  expect((await stat(file)).mode & 0o777).toBe(0o600)

  await rm(file)
  await expect(startServer({ storage })).rejects.toMatchObject(naming(file))
  expect(existsSync(file)).toBe(false)
})

test('a secret that does not match the database stops start-up, and harms nothing', async () => {
  const { app, storage, signup } = await startServer()
  await signup()
  await app.close()

  await expect(startServer({ storage, secret: 'x'.repeat(32) })).rejects.toMatchObject(
    naming('ANTEROOM_SECRET does not match'),
  )
  await expect((await startServer({ storage })).login()).resolves.toHaveProperty('tokens')
})

test('a database from a newer release is refused', async () => {
  const { app, storage } = await startServer()
  await app.close()
  await withSql(storage, (sql) =>
    sql(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', 'x', '9999_future', now())`,
    ),
  )
  await expect(startServer({ storage })).rejects.toMatchObject({
    code: 'migration_failed',
    message: expect.stringContaining('9999_future'),
  })
})

test.each(['short', 'long'.repeat(40)])(
  'of several that lock the folder %s at once, one holds it',
  async (name) => {
    const folder = join(await folderWith(), name)
    await mkdir(folder)
    const attempts = await Promise.allSettled(times(3, () => lockFolder(folder)))
    const holders = attempts.filter(({ status }) => status === 'fulfilled')
    expect(holders).toHaveLength(1)

    await holders[0].value()
    await (
      await lockFolder(folder)
    )()
  },
)

test('what has expired is removed, once a day', async () => {
  const { fired, plugins } = recorder('daily_cleanup')
  const { app, storage, signup } = await startServer({ plugins })
  await signup()
  await app.magicLinks.issue({ email: ADA.email })
  await app.close()
  passTime(15 * 86_400)
  for (let start = 0; start < 2; start++)
    await (await startServer({ storage, plugins })).app.close()

  expect(fired).toHaveLength(2)
  expect(await dumpDatabase(storage)).toMatchObject({
    sessions: [],
    one_time_tokens: [],
    rate_limits: [],
    users: [{ email: ADA.email }],
  })
})

test.runIf(POSTGRES_URL)('nodes that start together share one schema, key and admin', async () => {
  const storage = await freshStorage()
  const [one, other] = await Promise.all(times(2, () => startServer({ storage, admin: ADMIN })))
  const session = await one.login(ADMIN)

  expect(await other.client.as(session).run(MeDocument)).toMatchObject({ roles: ['admin'] })
  await other.client.as(session).run(LogoutDocument)
  await expect(one.client.as(session).run(MeDocument)).rejects.toMatchObject({
    code: 'token_invalid',
  })
})

test.runIf(POSTGRES_URL)('/readyz follows the database, and /healthz does not', async () => {
  const { client, storage } = await startServer()
  const name = new URL(storage.databaseUrl).pathname.slice(1)
  const status = async (path) => (await client.request(path)).status

  await withSql({ databaseUrl: POSTGRES_URL }, async (sql) => {
    await sql(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`)
    await sql(
      `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`,
    )
    expect([await status('/healthz'), await status('/readyz')]).toEqual([200, 503])
    await sql(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`)
    expect(await status('/readyz')).toBe(200)
  })
})
