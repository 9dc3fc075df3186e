import { PrismaPg } from '@prisma/adapter-pg'
import type pg from 'pg'
import { AnteroomError, messageOf } from '../errors.js'
import type { Log } from '../observability/log.js'
import { asOutage } from '../observability/outage.js'
import type { Driver, Query, Transact } from './connection.js'
import { WatchedPool } from './watched-pool.js'

export async function connectPostgres(connectionString: string, log: Log): Promise<Driver> {
  const pool = new WatchedPool(connectionString, log)
  await pool.query('SELECT 1').catch(async (error: unknown) => {
    await pool.end()
    const message = `The database in DATABASE_URL cannot be reached. ${messageOf(error)}`
    throw new AnteroomError('invalid_config', message)
  })

  const transact: Transact = async (work, opening = '') => {
    const client = await pool.connect()
    try {
      const results = [await client.query(`BEGIN; ${opening}`)].flat()
      const result = await work(
        { exec: (script) => client.query(script), query: queryOn(client) },
        results.at(-1)?.rows ?? [],
      )
      await client.query('COMMIT')
      client.release()
      return result
    } catch (error) {
      // Ending the connection rolls back, also when it is too broken to be told to.
      client.release(true)
      throw error
    }
  }
  return {
    adapter: new PrismaPg(pool),
    pool,
    query: queryOn(pool),
    transact,
    close: () => pool.end(),
  }
}

function queryOn(target: pg.Pool | pg.PoolClient): Query {
  return async <Row>(text: string, values?: unknown[], name?: string) => {
    const { rows } = await target.query({ text, values, name }).catch((error: unknown) => {
      // An error of the socket, and not of the statement.
      if (error instanceof Error && 'syscall' in error) asOutage('The database')(error)
      throw error
    })
    return rows as Row[]
  }
}
