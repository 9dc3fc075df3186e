import { createHash, randomUUID } from 'node:crypto'
import { readdir, readFile } from 'node:fs/promises'
import { AnteroomError, messageOf } from '../errors.js'
import { packagePath } from '../runtime/package-files.js'
import type { SqlConnection, Transact } from './connection.js'

export interface Migration {
  name: string
  script: string
  checksum: string
}

// The table that the Prisma CLI keeps, so that `prisma migrate status` agrees with us.
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`
const RECORD = `INSERT INTO _prisma_migrations
  (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)`

/** Applies what is pending, all or nothing. */
export async function migrate(transact: Transact): Promise<void> {
  try {
    await transact(async (connection) => {
      await lockMigrations(connection)
      const [known, applied] = [await knownMigrations(), await appliedMigrations(connection)]
      const foreign = applied.find((name) => !known.some((one) => one.name === name))
      if (foreign) {
        throw new Error(
          `it has the migration ${foreign}, from a newer Anteroom or another program. Upgrade Anteroom, or give it a database of its own.`,
        )
      }
      await applyMigrations(
        connection,
        known.filter(({ name }) => !applied.includes(name)),
      )
    })
  } catch (error) {
    const message = `The database could not be migrated and is unchanged: ${messageOf(error)}`
    throw new AnteroomError('migration_failed', message, { cause: error })
  }
}

/** Nodes that start together take turns. */
export async function lockMigrations(connection: SqlConnection): Promise<void> {
  await connection.exec(`SELECT pg_advisory_xact_lock(hashtext('anteroom:migrate'))`)
}

export async function applyMigrations(
  connection: SqlConnection,
  migrations: Migration[],
): Promise<void> {
  await connection.exec(CREATE_HISTORY)
  for (const { name, script, checksum } of migrations) {
    await connection.exec(script)
    await connection.query(RECORD, [randomUUID(), checksum, name])
  }
}

/** Those of this release, in order. */
export async function knownMigrations(): Promise<Migration[]> {
  const entries = await readdir(packagePath('prisma/migrations'), { withFileTypes: true })
  const names = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name)
  return Promise.all(
    names.sort().map(async (name) => {
      const script = await readFile(packagePath('prisma/migrations', name, 'migration.sql'), 'utf8')
      return { name, script, checksum: createHash('sha256').update(script).digest('hex') }
    }),
  )
}

export async function appliedMigrations({ query }: SqlConnection): Promise<string[]> {
  const history = await query(`SELECT 1 WHERE to_regclass('_prisma_migrations') IS NOT NULL`)
  if (history.length === 0) return []
  const rows = await query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
  )
  return rows.map(({ name }) => name)
}
