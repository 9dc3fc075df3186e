import { randomUUID } from 'node:crypto'
import type { Core } from '../core/core.js'
import { Prisma } from '../core/database/generated/client.js'
import { hasCode } from '../core/errors.js'
import { toPublicError } from '../core/observability/log.js'
import { isOutage } from '../core/observability/outage.js'
import { secondsFromNow } from '../core/runtime/clock.js'
import { type Lease, OwnBudgetSpent, type RunParts, runQuestionnaire } from './run.js'
import { type Problem, type RunState, toJson, UNDER_WAY } from './stored.js'

/** Takes the questionnaires that are under way and that no node has, and runs them here. */
export interface Runner {
  /** Looks now, and not only in a few seconds. */
  wake(): void
  /** Breaks off this node's call for a run whose lease has been taken from it. */
  drop(id: string): void
}

interface Ending {
  state: RunState
  problem?: Problem
  waitSeconds?: number
}

const LOOK_SECONDS = 3
const LEASE_SECONDS = 30
const MAX_RUNS = 4
// Room can come before the day ends: a cap is raised, or a reservation is settled for less.
const MAX_WAIT_SECONDS = 60
const MISSING_PARENT = 'P2003'

export function createRunner(core: Core, parts: RunParts): Runner {
  const { config, db, log, background, closing } = core
  const runs = new Map<Lease, AbortController>()
  closing.addEventListener('abort', () => {
    for (const run of runs.values()) run.abort()
  })

  async function renew(): Promise<void> {
    for (const [lease, run] of [...runs]) {
      const data = { busyUntil: secondsFromNow(LEASE_SECONDS) }
      if ((await db.questionnaire.updateMany({ where: lease, data })).count === 0) run.abort()
    }
  }

  async function take(): Promise<void> {
    if (closing.aborted) return
    const now = new Date()
    const free = { state: { in: UNDER_WAY }, busyUntil: { lte: now }, expiresAt: { gt: now } }
    const found = await db.questionnaire.findMany({
      where: free,
      select: { id: true },
      orderBy: { busyUntil: 'asc' },
      take: MAX_RUNS,
    })
    for (const { id } of found) {
      if (runs.size >= MAX_RUNS) return
      const leaseId = randomUUID()
      const data = { leaseId, busyUntil: secondsFromNow(LEASE_SECONDS) }
      if ((await db.questionnaire.updateMany({ where: { id, ...free }, data })).count > 0)
        background.run('Answering a questionnaire', () => hold({ id, leaseId }))
    }
  }

  async function hold(lease: Lease): Promise<void> {
    const run = new AbortController()
    if (closing.aborted) run.abort()
    runs.set(lease, run)
    try {
      const ending = await runQuestionnaire(core, parts, lease, run.signal).then(
        (): Ending => ({ state: 'done' }),
        // Given back as it is, so that another node can go on at once.
        (error: unknown): Ending => (run.signal.aborted ? { state: 'running' } : endingOf(error)),
      )
      const { state, problem, waitSeconds = 0 } = ending
      await db.questionnaire.updateMany({
        where: lease,
        data: {
          state,
          problem: problem ? toJson(problem) : Prisma.DbNull,
          leaseId: null,
          busyUntil: secondsFromNow(waitSeconds),
        },
      })
    } finally {
      runs.delete(lease)
    }
    await take()
  }

  function endingOf(error: unknown): Ending {
    // The lease runs out, and then it is tried again.
    if (isOutage(error)) throw error
    // It has been deleted.
    if (hasCode(error, MISSING_PARENT)) return { state: 'stopped' }
    const { code, message, retryAfter } = toPublicError(error, log)
    const problem = { code, message, retryAfter }
    if (error instanceof OwnBudgetSpent) return { state: 'out_of_budget', problem }
    if (code !== 'ai_budget_exhausted' && code !== 'service_unavailable')
      return { state: 'stopped', problem }
    const waitSeconds = Math.min(retryAfter ?? Infinity, MAX_WAIT_SECONDS)
    return { state: 'waiting', problem, waitSeconds }
  }

  // The embedded database has no other node, so a lease in it was left by a crash.
  if (!config.databaseUrl)
    background.run('Freeing questionnaires', () =>
      db.questionnaire.updateMany({
        where: { leaseId: { not: null } },
        data: { leaseId: null, busyUntil: new Date() },
      }),
    )
  // Not at once, since a command that opens the database for a moment should take no run.
  background.every(LOOK_SECONDS, 'Looking for questionnaires', () => renew().then(take))

  return {
    wake() {
      background.run('Looking for questionnaires', take)
    },
    drop(id) {
      for (const [lease, run] of runs) if (lease.id === id) run.abort()
    },
  }
}
