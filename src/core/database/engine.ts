import { randomBytes } from 'node:crypto'
import { rm, writeFile } from 'node:fs/promises'
import { PGlite } from '@electric-sql/pglite'
import { AnteroomError, messageOf } from '../errors.js'
import type { Log } from '../observability/log.js'
import { Outage } from '../observability/outage.js'

/** The embedded PostgreSQL, started again when it has crashed, as its own supervisor would. */
export type Engine = Pick<PGlite, 'query' | 'exec' | 'transaction' | 'close'>

const RETRY_MS = 1000
// One file of the write-ahead log.
const ROOM_BYTES = 16 * 1024 * 1024
// How PGlite's main loop reports an ordinary SQL error.
const LONG_JUMP = 100

/**
 * PostgreSQL aborts when it cannot write its log, as on a full disk. PGlite ignores that and calls
 * the dead engine again, without end. This stops the loop, and fails every statement from then on.
 */
class Instance extends PGlite {
  hasCrashed = false
  private isWatched = false

  async start(): Promise<void> {
    const { exitCode } = process
    await this.waitReady.catch((error: unknown) => {
      process.exitCode = exitCode
      this.abandon()
      const message = `The embedded database cannot start. Is its disk full? ${messageOf(error)}`
      throw new AnteroomError('service_unavailable', message, { cause: error })
    })
  }

  // Not after `start`, since starting runs statements too.
  override execProtocolRawSync(message: Uint8Array): Uint8Array {
    if (!this.isWatched) this.watch()
    return super.execProtocolRawSync(message)
  }

  private watch(): void {
    const { mod } = this
    if (!mod) return
    this.isWatched = true
    const step = mod._PostgresMainLoopOnce.bind(mod)
    mod._PostgresMainLoopOnce = () => {
      try {
        step()
      } catch (error) {
        if ((error as { status?: unknown }).status !== LONG_JUMP) this.abandon()
        throw error
      }
    }
  }

  /** Nothing in its memory can be trusted, so it must write no more. The next start replays the log. */
  private abandon(): void {
    this.hasCrashed = true
    const { mod } = this
    if (!mod) return
    // All that PGlite's loop calls, also while it handles an error.
    Object.assign(mod, {
      stackSave: refuse,
      stackRestore: refuse,
      _pq_buffer_remaining_data: refuse,
      _PostgresSendReadyForQueryIfNecessary: refuse,
      _pgl_pq_flush: refuse,
    })
    const files = mod.FS as unknown as { streams: (object | null)[]; close(stream: object): void }
    for (const stream of files.streams) if (stream) files.close(stream)
  }
}

function refuse(): never {
  throw new Outage('The embedded database has stopped. Is its disk full?')
}

export async function startEngine(folder: string, log: Log): Promise<Engine> {
  let instance = new Instance(folder)
  await instance.start()
  let restarting: Promise<void> | undefined
  let triedAt = -Infinity
  let isClosed = false

  async function restart(): Promise<void> {
    try {
      // A start keeps the process busy for a while, so it is tried only when it can work.
      const probe = `${folder}.room`
      await writeFile(probe, randomBytes(ROOM_BYTES)).finally(() => rm(probe, { force: true }))
      const next = new Instance(folder)
      await next.start()
      instance = next
      log.warn('The embedded database had stopped, and has recovered')
    } catch (error) {
      log.error({ reason: messageOf(error) }, 'The embedded database cannot start again yet')
    }
    triedAt = performance.now()
    restarting = undefined
  }

  async function running(): Promise<PGlite> {
    if (!instance.hasCrashed) return instance
    if (!isClosed && performance.now() - triedAt > RETRY_MS) restarting ??= restart()
    await restarting
    // If it is still the one that crashed, it refuses the statement.
    return instance
  }

  return {
    query: async (...args) => (await running()).query(...args),
    exec: async (...args) => (await running()).exec(...args),
    transaction: async (work) => (await running()).transaction(work),
    async close() {
      isClosed = true
      await restarting
      if (!instance.hasCrashed) await instance.close()
    },
  }
}
