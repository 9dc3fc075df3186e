import { createHash, randomUUID } from 'node:crypto'
import { readdir, readFile } from 'node:fs/promises'
import { AnteroomError, messageOf } from '../errors.js'
import { packagePath } from '../package-files.js'

/** One connection, as both drivers offer it. */
export interface SqlConnection {
  exec(script: string): Promise<unknown>
  query(sql: string, values?: string[]): Promise<{ rows: Record<string, unknown>[] }>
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
const READ_HISTORY = 'SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL'
const RECORD = `INSERT INTO _prisma_migrations
  (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)`

/** Applies what is pending, all or nothing. Nodes that start together take turns. */
export async function migrate(connection: SqlConnection): Promise<void> {
  await connection.exec('BEGIN')
  try {
    await connection.exec(`SELECT pg_advisory_xact_lock(hashtext('anteroom:migrate'))`)
    await connection.exec(CREATE_HISTORY)
    for (const name of await findPending(connection)) {
      const script = await readFile(packagePath('prisma/migrations', name, 'migration.sql'), 'utf8')
      await connection.exec(script)
      const checksum = createHash('sha256').update(script).digest('hex')
      await connection.query(RECORD, [randomUUID(), checksum, name])
    }
    await connection.exec('COMMIT')
  } catch (error) {
    await connection.exec('ROLLBACK')
    const message = `The database could not be migrated and is unchanged: ${messageOf(error)}`
    throw new AnteroomError('migration_failed', message, { cause: error })
  }
}

async function findPending(connection: SqlConnection): Promise<string[]> {
  const entries = await readdir(packagePath('prisma/migrations'), { withFileTypes: true })
  const known = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name)
  const { rows } = await connection.query(READ_HISTORY)
  const applied = rows.map((row) => String(row.migration_name))

  const foreign = applied.find((name) => !known.includes(name))
  if (foreign) {
    throw new Error(
      `it has the migration ${foreign}, from a newer Anteroom or another program. Upgrade Anteroom, or give it a database of its own.`,
    )
  }
  return known.filter((name) => !applied.includes(name)).sort()
}
