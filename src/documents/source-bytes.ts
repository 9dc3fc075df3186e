// A document's file travels as base64. As bytes, the drivers convert it one by one, and 10 MB hold
// the event loop for seconds.
import type { Query } from '../core/database/connection.js'
import type { Transaction } from '../core/database/open.js'

export async function writeSource(
  tx: Transaction,
  revision: string,
  bytes: Uint8Array,
): Promise<void> {
  const base64 = Buffer.from(bytes).toString('base64')
  await tx.$executeRaw`UPDATE documents SET source = decode(${base64}, 'base64') WHERE revision = ${revision}`
}

/** Null if there is none, or if that revision has been replaced. */
export async function readSource(query: Query, revision: string): Promise<Buffer | null> {
  const [row] = await query<{ base64: string | null }>(
    `SELECT encode(source, 'base64') AS base64 FROM documents WHERE revision = $1`,
    [revision],
  )
  return row?.base64 == null ? null : Buffer.from(row.base64, 'base64')
}
