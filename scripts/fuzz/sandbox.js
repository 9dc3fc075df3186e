import { once } from 'node:events'
import { Worker } from 'node:worker_threads'

/** Tries inputs in a thread, which can be stopped when one hangs and cannot take much memory. */
export function createSandbox({ seconds, megabytes }) {
  let worker

  async function close() {
    await worker?.terminate()
    worker = undefined
  }

  /** Gives a `fault` for a hang or a crash, a `refusal` for a coded error, and else neither. */
  async function attempt(target, recipe) {
    if (!worker) {
      // The stack is as small as the main thread's, so that deep recursion fails here as it would there.
      const resourceLimits = { maxOldGenerationSizeMb: megabytes, stackSizeMb: 1 }
      worker = new Worker(new URL('worker.js', import.meta.url), { execArgv: [], resourceLimits })
      await once(worker, 'message')
    }
    worker.postMessage({ target, recipe })
    const signal = AbortSignal.timeout(seconds * 1000)
    try {
      return (await once(worker, 'message', { signal }))[0]
    } catch (error) {
      await close()
      return { fault: signal.aborted ? `it took more than ${seconds} s` : `it crashed: ${error}` }
    }
  }

  return { attempt, close }
}
