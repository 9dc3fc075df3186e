import DataLoader from 'dataloader'
import type { SignInMethod } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { SAME_TICK } from '../../core/database/batches.js'
import { inMs, readUserRow, USER_COLUMNS } from '../accounts/user-sql.js'
import type { UserRow } from '../accounts/users.js'

export interface FoundSession {
  method: SignInMethod
  signedInAt: Date
  expiresAtMs: number
  delegationId: string | null
  user: UserRow
}

type Row = UserRow &
  Pick<FoundSession, 'method' | 'expiresAtMs' | 'delegationId'> & {
    sessionId: string
    signedInAtMs: number
  }

// Joined so that each row is an index look-up, whatever the planner makes of the batch's size.
const FIND_SESSIONS = `
  SELECT s.id AS "sessionId", s.method, s."delegationId", ${inMs('s."signedInAt"')} AS "signedInAtMs",
    ${inMs('s."expiresAt"')} AS "expiresAtMs", ${USER_COLUMNS}
  FROM unnest($1::text[]) AS wanted (id),
    LATERAL (SELECT * FROM sessions WHERE id = wanted.id LIMIT 1) s,
    LATERAL (SELECT * FROM users WHERE id = s."userId" LIMIT 1) u`

/**
 * The requests of one turn of the event loop share a query. Nothing is remembered, and a request
 * never joins a query that has been sent, so each reads the database after it arrived.
 */
export function createSessionLookup({ query }: Core): (id: string) => Promise<FoundSession | null> {
  const loader = new DataLoader<string, FoundSession | null>(async (ids) => {
    const rows = await query<Row>(FIND_SESSIONS, [ids], 'find-sessions')
    const byId = new Map(rows.map((row) => [row.sessionId, row]))
    return ids.map((id) => toFound(byId.get(id)))
  }, SAME_TICK)
  return (id) => loader.load(id)
}

function toFound(row: Row | undefined): FoundSession | null {
  if (!row) return null
  const { method, expiresAtMs, delegationId, signedInAtMs } = row
  return {
    method,
    expiresAtMs,
    delegationId,
    signedInAt: new Date(signedInAtMs),
    user: readUserRow(row),
  }
}
