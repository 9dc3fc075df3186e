import type { Log } from '../observability/log.js'
import { isOutage } from '../observability/outage.js'

/** Work that no reply waits for, but that shutdown does. */
export interface Background {
  run(name: string, work: () => Promise<unknown>): void
  every(seconds: number, name: string, work: () => Promise<unknown>): void
  close(): Promise<void>
}

export function createBackground(log: Log): Background {
  const running = new Set<Promise<unknown>>()
  const timers: NodeJS.Timeout[] = []

  function run(name: string, work: () => Promise<unknown>): void {
    const task = work()
      .catch((error: unknown) => {
        if (isOutage(error))
          log.warn({ task: name }, 'Work in the background is waiting for a store that is down')
        else log.error({ err: error }, `${name} failed`)
      })
      .finally(() => running.delete(task))
    running.add(task)
  }

  return {
    run,
    every(seconds, name, work) {
      timers.push(setInterval(run, seconds * 1000, name, work).unref())
    },
    async close() {
      timers.forEach(clearInterval)
      // A task may start another, as issuing a link starts its delivery.
      while (running.size > 0) await Promise.all(running)
    },
  }
}
