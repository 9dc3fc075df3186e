import type { PGlite } from '@electric-sql/pglite'
import { PrismaPGlite } from 'pglite-prisma-adapter'
import type { Driver } from './connection.js'
import type { Engine } from './engine.js'

type Adapter = Awaited<ReturnType<PrismaPGlite['connect']>>

/**
 * Prisma's way to the embedded database. The stock adapter reports a COMMIT that failed as a
 * success, and leaves a ROLLBACK that failed as an unhandled rejection, which ends the process.
 */
export function prismaAdapterFor(engine: Engine): Driver['adapter'] {
  const stockFor = (client: Engine): PrismaPGlite => new PrismaPGlite(client as PGlite)

  const startTransaction: Adapter['startTransaction'] = async (isolationLevel) => {
    let outcome: Promise<unknown> | undefined
    const watched = await stockFor({
      ...engine,
      transaction: (work) =>
        (outcome = engine.transaction((tx) => {
          const rollback = tx.rollback.bind(tx)
          return work(Object.assign(tx, { rollback: () => rollback().catch(() => undefined) }))
        })),
    }).connect()
    const transaction = await watched.startTransaction(isolationLevel)
    const commit = transaction.commit.bind(transaction)
    transaction.commit = async () => {
      await commit()
      await outcome
    }
    return transaction
  }

  const stock = stockFor(engine)
  return {
    provider: stock.provider,
    adapterName: stock.adapterName,
    connect: async () => Object.assign(await stock.connect(), { startTransaction }),
  }
}
