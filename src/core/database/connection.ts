/** Runs one statement. With a name, PostgreSQL plans it once for each connection. */
export type Query = <Row = Record<string, unknown>>(
  sql: string,
  values?: unknown[],
  name?: string,
) => Promise<Row[]>

/** One connection, as both drivers offer it. */
export interface SqlConnection {
  exec(script: string): Promise<unknown>
  query: Query
}

/** Runs work on one connection, all or nothing. */
export type Transact = <T>(work: (connection: SqlConnection) => Promise<T>) => Promise<T>
