import type { Core } from '../core/core.js'
import { randomToken } from '../core/crypto/crypto.js'
import type { Transaction } from '../core/database/open.js'
import type { Block, RecordData, StoredDocument, Visibility } from './document.js'
import { layOut } from './passages.js'
import { blocksOf } from './records/record.js'

const VERSION = { key: 'documents_version' }

/** Tells every node that the documents in the database have changed. Also makes writers take turns. */
export async function bumpVersion(tx: Transaction): Promise<string> {
  const value = randomToken(12)
  await tx.fact.upsert({ where: VERSION, create: { ...VERSION, value }, update: { value } })
  return value
}

export async function readVersion({ query }: Core): Promise<string> {
  const [fact] = await query<{ value: string }>(
    'SELECT value FROM facts WHERE key = $1',
    [VERSION.key],
    'read-fact',
  )
  return fact?.value ?? ''
}

/** Returns a function that loads the published documents of the database, reusing the unchanged. */
export function createStoredLoader({ config, db }: Core): () => Promise<StoredDocument[]> {
  let byRevision = new Map<string, StoredDocument>()

  return async () => {
    const published = await db.document.findMany({
      where: { published: true },
      select: { revision: true },
      orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
    })
    const missing = published
      .map(({ revision }) => revision)
      .filter((revision) => !byRevision.has(revision))
    for (const row of await db.document.findMany({
      where: { revision: { in: missing } },
      omit: { source: true },
    })) {
      const {
        id,
        title,
        updatedAt,
        revision,
        filename,
        groups,
        listed,
        sendToModel,
        downloadable,
      } = row
      const read = async (): Promise<Uint8Array | null> =>
        (await db.document.findUnique({ where: { revision }, select: { source: true } }))?.source ??
        null
      const original = filename
        ? { name: filename === 'document.md' ? `${id}.md` : filename, read }
        : undefined
      const url = new URL(row.url ?? `/documents/${id}`, config.url).href
      const record = (row.record as RecordData | null) ?? undefined
      const category = row.category ?? undefined
      const metadata = {
        id,
        title,
        url,
        category,
        updatedAt,
        record,
        visibility: row.visibility as Visibility,
      }
      byRevision.set(
        row.revision,
        layOut(
          { ...metadata, original, groups, listed, sendToModel, downloadable },
          // From its fields, since a record stored by 0.1.0 has bars between them.
          record ? blocksOf(record) : (row.blocks as Block[]),
        ),
      )
    }
    const known = byRevision
    byRevision = new Map(
      published.flatMap(({ revision }) =>
        known.has(revision) ? [[revision, known.get(revision) as StoredDocument]] : [],
      ),
    )
    return [...byRevision.values()]
  }
}
