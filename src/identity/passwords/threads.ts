import { availableParallelism } from 'node:os'
import { performance } from 'node:perf_hooks'
import pLimit from 'p-limit'

// Signing tokens, reading files and looking up names use the same pool of threads, and get the last.
const POOL_THREADS = Number(process.env.UV_THREADPOOL_SIZE) || 4
const CORES = availableParallelism()
// One more than the cores, so that none idles while the next hash is handed over.
const WHEN_QUIET = Math.max(1, Math.min(POOL_THREADS - 1, CORES + 1))
const WHEN_BUSY = Math.max(1, Math.min(WHEN_QUIET, CORES - 1))
const BUSY_SHARE = 0.6
const GROUP_SIZE = 8
const SAMPLE_MS = 100

// For the whole process, as the pool is.
const limit = pLimit(WHEN_BUSY)
const done: (() => void)[] = []
let lastSample = performance.eventLoopUtilization()

/** Hashes use every core while the server has little else to do, and otherwise leave it one. */
export async function inHashingThread<T>(work: () => Promise<T>): Promise<T> {
  return limit(work).finally(() => {
    adjust()
    return leaveInGroup()
  })
}

/**
 * A hash empties the processor's caches, so the rest of a login costs several times more alone than
 * in a group. While others wait for a thread anyway, those that are done wait for a few of them.
 */
function leaveInGroup(): Promise<void> {
  return new Promise((leave) => {
    if (done.push(leave) < GROUP_SIZE && limit.pendingCount > 0) return
    for (const one of done.splice(0)) one()
  })
}

function adjust(): void {
  const { active, idle, utilization } = performance.eventLoopUtilization(lastSample)
  if (active + idle < SAMPLE_MS) return
  lastSample = performance.eventLoopUtilization()
  limit.concurrency = utilization > BUSY_SHARE ? WHEN_BUSY : WHEN_QUIET
}
