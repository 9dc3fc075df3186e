import type { SqlConnection } from './connection.js'

export async function readFact(sql: SqlConnection, key: string): Promise<string | undefined> {
  const [fact] = await sql.query<{ value: string }>('SELECT value FROM facts WHERE key = $1', [key])
  return fact?.value
}

export async function writeFact(sql: SqlConnection, key: string, value: string): Promise<void> {
  await sql.query(
    'INSERT INTO facts (key, value) VALUES ($1, $2) ON CONFLICT (key) DO UPDATE SET value = $2',
    [key, value],
  )
}
