import { createReadStream } from 'node:fs'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import type { SqlConnection, Transact } from '../database/connection.js'
import {
  appliedMigrations,
  applyMigrations,
  knownMigrations,
  lockMigrations,
} from '../database/migrate.js'
import { AnteroomError, messageOf } from '../errors.js'
import { type BackupHeader, headerSchema, quoted, type BackupSummary } from './format.js'

export interface Backup {
  header: BackupHeader
  /** All or nothing, and only into an empty database. */
  restore(transact: Transact): Promise<BackupSummary>
}

const BATCH_CHARACTERS = 1_000_000
const LIST_COUNTERS = `
  SELECT table_name::text AS "table", column_name::text AS "column" FROM information_schema.columns
  WHERE table_schema = current_schema() AND column_default LIKE 'nextval(%'`
const LIST_SELF_REFERRING = `
  SELECT relname::text AS name FROM pg_constraint JOIN pg_class c ON c.oid = conrelid WHERE confrelid = conrelid`

export async function openBackup(path: string): Promise<Backup> {
  const lines = linesOf(path)
  const header = readHeader(path, (await lines.next()).value)
  const known = await knownMigrations()
  const foreign = header.migrations.find((name, index) => known[index]?.name !== name)
  if (foreign)
    throw unusable(
      path,
      `a newer Anteroom made it (it has the migration ${foreign}). Upgrade first`,
    )

  return {
    header,
    restore: (transact) =>
      transact(async (connection) => {
        await lockMigrations(connection)
        if ((await appliedMigrations(connection)).length > 0) {
          const message =
            'This database has been used already, and nothing was changed. Restore into an empty one, before any server starts on it.'
          throw new AnteroomError('conflict', message)
        }
        // The rows go into the tables as they were then, and are migrated as any database is.
        await applyMigrations(connection, known.slice(0, header.migrations.length))
        const summary = await insertRows(connection, lines).catch((error: unknown) => {
          throw error instanceof AnteroomError ? error : unusable(path, messageOf(error))
        })
        await advanceCounters(connection)
        await applyMigrations(connection, known.slice(header.migrations.length))
        await connection.exec('ANALYZE')
        return summary
      }),
  }
}

function readHeader(path: string, line: string | undefined): BackupHeader {
  try {
    return headerSchema.parse(JSON.parse(line ?? ''))
  } catch {
    throw unusable(path, 'it is not a backup that this Anteroom can read')
  }
}

async function insertRows(
  { query }: SqlConnection,
  lines: AsyncIterable<string>,
): Promise<BackupSummary> {
  const summary = { rows: 0, users: 0 }
  const batch: string[] = []
  let [table, size] = ['', 0]
  let promised: number | undefined
  // Each of these goes in by one statement, since a row may come before the one that it refers to.
  const whole = (await query<{ name: string }>(LIST_SELF_REFERRING)).map(({ name }) => name)

  async function flush(): Promise<void> {
    if (batch.length === 0) return
    summary.rows += batch.length
    if (table === 'users') summary.users += batch.length
    // The rows stay text, so that no number is rounded on the way.
    const sql = `INSERT INTO ${quoted(table)} SELECT * FROM jsonb_populate_recordset(NULL::${quoted(table)}, $1::text::jsonb)`
    await query(sql, [`[${batch.splice(0).join()}]`])
    size = 0
  }

  for await (const line of lines) {
    if (line.startsWith('[')) {
      await flush()
      ;[table, promised] = JSON.parse(line) as [string, number?]
      continue
    }
    batch.push(line)
    size += line.length
    if (size > BATCH_CHARACTERS && !whole.includes(table)) await flush()
  }
  if (promised !== summary.rows || batch.length > 0) throw new Error('it is incomplete')
  return summary
}

async function advanceCounters({ query }: SqlConnection): Promise<void> {
  for (const { table, column } of await query<{ table: string; column: string }>(LIST_COUNTERS)) {
    const sql = `SELECT setval(pg_get_serial_sequence($1, $2), max(${quoted(column)})) FROM ${quoted(table)}`
    await query(sql, [quoted(table), column])
  }
}

/** Not readline, which also ends a line at U+2028, and swallows a stream's errors. */
async function* linesOf(path: string): AsyncGenerator<string, undefined> {
  const text = pipeline(createReadStream(path), createGunzip(), () => undefined).setEncoding('utf8')
  let rest = ''
  try {
    for await (const chunk of text as AsyncIterable<string>) {
      const [first = '', ...others] = chunk.split('\n')
      const lines = [rest + first, ...others]
      rest = lines.pop() ?? ''
      yield* lines
    }
  } catch (error) {
    throw unusable(path, `it is missing, damaged or not a backup (${messageOf(error)})`)
  }
}

function unusable(path: string, reason: string): AnteroomError {
  return new AnteroomError('invalid_input', `Nothing was restored from ${path}: ${reason}.`)
}
