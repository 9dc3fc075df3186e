import { setMaxListeners } from 'node:events'

export interface Shutdown {
  signal: AbortSignal
  /** Steps run in reverse order, so a part closes before what it was built on. */
  add(step: () => Promise<void>): void
  /** Runs the steps once, however often it is called. */
  run: () => Promise<void>
}

export function createShutdown(): Shutdown {
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  const steps: (() => Promise<void>)[] = []
  let finished: Promise<void> | undefined

  async function runSteps(): Promise<void> {
    controller.abort()
    const failures: unknown[] = []
    for (const step of steps.toReversed())
      await step().catch((error: unknown) => failures.push(error))
    if (failures.length > 0) throw new AggregateError(failures, 'Shutdown did not go cleanly.')
  }

  return {
    signal: controller.signal,
    add: (step) => void steps.push(step),
    run: () => (finished ??= runSteps()),
  }
}
