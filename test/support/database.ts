import { randomBytes } from 'node:crypto'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { PGlite } from '@electric-sql/pglite'
import pg from 'pg'
import { inject, onTestFinished } from 'vitest'
import { folderWith } from './files.js'

/** With TEST_DATABASE_URL set, the whole suite runs on that PostgreSQL server. */
export const POSTGRES_URL = process.env.TEST_DATABASE_URL

export async function embeddedStorage() {
  const dataDir = await folderWith()
  cpSync(join(inject('scratch'), 'template'), dataDir, { recursive: true })
  return { dataDir }
}

/** The options for an empty database of this test's own. */
export async function freshStorage() {
  if (!POSTGRES_URL) return embeddedStorage()
  const name = `test_${randomBytes(6).toString('hex')}`
  const server = { databaseUrl: POSTGRES_URL }
  await withSql(server, (sql) => sql(`CREATE DATABASE ${name}`))
  onTestFinished(() => withSql(server, (sql) => sql(`DROP DATABASE ${name} WITH (FORCE)`)))
  const databaseUrl = new URL(name, POSTGRES_URL).href
  return { dataDir: await folderWith(), databaseUrl, secret: randomBytes(32).toString('hex') }
}

/** Runs SQL beside the product. An embedded database's server must be closed first. */
export async function withSql({ databaseUrl, dataDir }, use) {
  const client = databaseUrl ? new pg.Client(databaseUrl) : new PGlite(join(dataDir, 'database'))
  await client.connect?.()
  try {
    return await use(async (text) => (await client.query(text)).rows)
  } finally {
    await (client.end ? client.end() : client.close())
  }
}

/** Everything that someone who stole the database would see. */
export function dumpDatabase(storage) {
  return withSql(storage, async (sql) => {
    const dump = {}
    for (const { tablename } of await sql(
      `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`,
    )) {
      dump[tablename] = (await sql(`SELECT to_jsonb(t) AS row FROM ${tablename} t`)).map(
        ({ row }) => row,
      )
    }
    return dump
  })
}

/** Like a fresh one, but not yet migrated. */
export async function emptyStorage() {
  return POSTGRES_URL ? freshStorage() : { dataDir: await folderWith() }
}
