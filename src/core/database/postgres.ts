import { PrismaPg } from '@prisma/adapter-pg'
import pg from 'pg'
import { AnteroomError, messageOf } from '../errors.js'
import type { Log } from '../log.js'
import { migrate } from './migrate.js'
import type { Driver } from './open.js'

const CONNECT_TIMEOUT_MS = 5000

export async function openPostgres(connectionString: string, log: Log): Promise<Driver> {
  const pool = new pg.Pool({ connectionString, connectionTimeoutMillis: CONNECT_TIMEOUT_MS })
  // Unheard, the loss of an idle connection would end the process.
  pool.on('error', (error) => {
    log.warn({ err: error }, 'A database connection was lost')
  })

  try {
    const client = await pool.connect().catch((error: unknown) => {
      const message = `The database in DATABASE_URL cannot be reached: ${messageOf(error)}`
      throw new AnteroomError('invalid_config', message)
    })
    await migrate({
      exec: (script) => client.query(script),
      query: (sql, values) => client.query(sql, values),
    }).finally(() => {
      client.release()
    })
  } catch (error) {
    await pool.end()
    throw error
  }
  return { adapter: new PrismaPg(pool), pool, close: () => pool.end() }
}
