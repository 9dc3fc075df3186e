import DataLoader from 'dataloader'
import { SAME_TICK } from '../database/batches.js'
import type { Driver } from '../database/connection.js'
import { AnteroomError, messageOf } from '../errors.js'
import type { Background } from '../runtime/background.js'
import { coalesce } from '../runtime/coalesce.js'
import type { Log } from './log.js'

/** Gets rows into the audit log, and decides what happens when it takes none. */
export interface AuditWriter {
  /** For what has already happened. A row that cannot be written waits, and is tried again. */
  write(row: object): Promise<void>
  /** For what is about to be handed out. Rejects unless the row is stored. */
  writeOrRefuse(row: object): Promise<void>
  /** Makes the same trip without a row, so that the delay does not show whether one was due. */
  pass(): Promise<void>
  /** Rejects while the log takes no rows. */
  check(): Promise<void>
  /** On from the start. Turn it off only while there is certainly no webhook. */
  queueWebhooks(isOn: boolean): void
  close(): Promise<void>
}

const COLUMNS = 'action, "userId", "actorId", "ipHash", details, "createdAt"'
const RECORD = `INSERT INTO audit_events (${COLUMNS})
  SELECT ${COLUMNS} FROM jsonb_populate_recordset(NULL::audit_events, $1::text::jsonb)`
// One statement stores a row and queues its webhooks, so that neither can be there without the
// other, and a request makes no second trip. It takes no lock on an endpoint.
const RECORD_AND_QUEUE = `WITH recorded AS (${RECORD} RETURNING *)
  INSERT INTO webhook_deliveries
    ("webhookId", "messageId", action, "userId", "actorId", details, "createdAt", "nextAttemptAt")
  SELECT w.id, 'msg_' || gen_random_uuid(), action, "userId", "actorId", details, r."createdAt", r."createdAt"
  FROM webhooks w JOIN recorded r ON action = ANY(w.actions) WHERE w.state <> 'gone' ORDER BY r.id`
const PLAIN = { sql: RECORD, name: 'audit' }
const QUEUING = { sql: RECORD_AND_QUEUE, name: 'audit-and-queue' }
const MAX_WAITING = 10_000
const RETRY_SECONDS = 1

export function createAuditWriter(
  { query, transact }: Pick<Driver, 'query' | 'transact'>,
  log: Log,
  background: Background,
): AuditWriter {
  const waiting: object[] = []
  /** Set from a failure until the next success. */
  let refusedRow: object | undefined
  let statement = QUEUING

  async function insert(rows: object[]): Promise<void> {
    try {
      await query(statement.sql, [toJson(rows)], statement.name)
      if (rows.length > 0) refusedRow = undefined
    } catch (error) {
      if (!refusedRow) log.error({ reason: messageOf(error) }, 'The audit log cannot be written')
      refusedRow ??= rows[0]
      throw error
    }
  }

  const batches = new DataLoader<object[], null>(async (lists) => {
    await insert(lists.flat())
    return lists.map(() => null)
  }, SAME_TICK)

  async function catchUp(): Promise<void> {
    try {
      while (waiting.length > 0) {
        const rows = waiting.slice(0, SAME_TICK.maxBatchSize)
        await insert(rows)
        waiting.splice(0, rows.length)
      }
    } catch {
      // The failure is logged, and the rows wait for the next turn.
    }
  }
  const retry = coalesce(background, 'Writing the audit log', catchUp)
  background.every(RETRY_SECONDS, 'Writing the audit log', () => {
    if (waiting.length > 0) retry()
    return Promise.resolve()
  })

  // Rows hold no secret, address or name, so the server's log can stand in.
  function giveUp(event: object): void {
    log.error({ event }, 'An audit event could not be stored')
  }

  return {
    async write(row) {
      await batches.load([row]).catch(() => {
        if (waiting.length < MAX_WAITING) waiting.push(row)
        else giveUp(row)
      })
    },

    async writeOrRefuse(row) {
      await batches.load([row]).catch(() => {
        throw new AnteroomError(
          'service_unavailable',
          'The audit log cannot be written, and this has to be recorded. Try again shortly.',
        )
      })
    },

    async pass() {
      await batches.load([]).catch(() => null)
    },

    // A node that is not ready gets no requests, so it has to find out by itself when that is over.
    async check() {
      if (!refusedRow) return
      const trial = toJson([refusedRow])
      await transact(async (connection) => {
        await connection.query(statement.sql, [trial])
        await connection.exec('ROLLBACK TO SAVEPOINT trial')
      }, 'SAVEPOINT trial')
      refusedRow = undefined
    },

    queueWebhooks(isOn) {
      statement = isOn ? QUEUING : PLAIN
    },

    async close() {
      await catchUp()
      waiting.splice(0).forEach(giveUp)
    },
  }
}

/** Without what PostgreSQL cannot store, since one such row would hold up all the others. */
function toJson(rows: object[]): string {
  return JSON.stringify(rows, (_key, value: unknown) =>
    typeof value === 'string' ? value.replace(/[\0\p{Cs}]/gu, '') : value,
  )
}
