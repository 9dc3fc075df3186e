import { setImmediate as yieldToEventLoop } from 'node:timers/promises'

interface Waiting<Item, Result> {
  item: Item
  resolve: (result: Result) => void
  reject: (error: unknown) => void
}

const MAX_BATCH = 200

/**
 * For work that has to take turns anyway, such as writing to one row. An item waits for no
 * more than the batch before, and goes with all that gathered meanwhile.
 */
export function inBatches<Item, Result>(
  run: (items: Item[]) => Promise<Result[]>,
): (item: Item) => Promise<Result> {
  const waiting: Waiting<Item, Result>[] = []
  let isRunning = false

  async function drain(): Promise<void> {
    isRunning = true
    while (waiting.length > 0) {
      // What has been written to sockets leaves first. The embedded database would hold it up.
      await yieldToEventLoop()
      const batch = waiting.splice(0, MAX_BATCH)
      try {
        const results = await run(batch.map(({ item }) => item))
        for (const [index, { resolve }] of batch.entries()) resolve(results[index] as Result)
      } catch (error) {
        for (const { reject } of batch) reject(error)
      }
    }
    isRunning = false
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject })
      if (!isRunning) void drain()
    })
}

/** For a DataLoader whose calls in one turn of the event loop share a statement, and remember nothing. */
export const SAME_TICK = { cache: false, maxBatchSize: MAX_BATCH, batchScheduleFn: setImmediate }
