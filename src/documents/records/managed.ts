// The records as those who edit them see them: with drafts, and with where each comes from.
import { randomBytes } from 'node:crypto'
import type { Viewer } from '../../core/caller.js'
import type { Db, Transaction } from '../../core/database/open.js'
import type { Snapshot } from '../catalog.js'
import type { Audience, RecordData, Sharing, Visibility } from '../document.js'
import { toId } from '../ids.js'
import { grantsOf, mayRead } from '../may-read.js'
import { RECORD_KINDS, type RecordKind } from './kinds.js'

export interface ManagedRecord extends Sharing {
  id: string
  record: RecordData
  visibility: Visibility
  published: boolean
  /** The file in the folder that holds it, where alone it can be changed. */
  file: string | null
  isSample: boolean
  /** Of one in the database. */
  url?: string | null
}

export interface Holdings {
  /** Those that the viewer may read, or might if they were published. */
  records: ManagedRecord[]
  /** Of all that are in the database, to tell later whether any has changed. */
  revisions: string
  admits: (audience: Audience) => boolean
}

const RECORDS = { filename: null, libraryOnly: false }

export function nameOf({ fields }: RecordData): string {
  return fields.name ?? fields.question ?? ''
}

/** Always with a random end, since a number would show that a hidden namesake exists. */
export function newRecordId(kind: RecordKind, name: string): string {
  return `${toId(`${RECORD_KINDS[kind].slug}/${name}`)}-${randomBytes(4).toString('hex')}`
}

function joined(rows: { revision: string }[]): string {
  return rows
    .map(({ revision }) => revision)
    .sort()
    .join()
}

export async function readRevisions(tx: Transaction): Promise<string> {
  return joined(await tx.document.findMany({ where: RECORDS, select: { revision: true } }))
}

export async function readHoldings(db: Db, snapshot: Snapshot, viewer: Viewer): Promise<Holdings> {
  const grants = await grantsOf(db, viewer)
  const admits = (audience: Audience): boolean => mayRead(viewer, grants, audience)
  const rows = await db.document.findMany({
    where: RECORDS,
    omit: { blocks: true, source: true },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  })
  const served = new Map(snapshot.entries.map((entry) => [entry.stored.id, entry.served]))

  /** An FAQ is no more open than its sources. */
  function mayKnow({ id, record, ...audience }: ManagedRecord): boolean {
    const entry = served.get(id)
    const sources = (record.approval?.sources ?? []).flatMap((source) => [
      source,
      snapshot.byId.get(source.documentId) ?? source,
    ])
    return [audience, ...(entry ? [entry] : sources)].every(admits)
  }

  const stored = rows.flatMap((row): ManagedRecord[] => {
    const [record, visibility] = [row.record as RecordData | null, row.visibility as Visibility]
    return record ? [{ ...row, record, visibility, file: null, isSample: false }] : []
  })
  const inFiles = snapshot.files.flatMap(({ path, documentIds }) =>
    documentIds.flatMap((id): ManagedRecord[] => {
      const document = snapshot.byId.get(id)
      if (!document?.record) return []
      const { record, visibility, groups, listed, sendToModel, downloadable } = document
      const sharing = { visibility, groups, listed, sendToModel, downloadable }
      return [
        { id, record, ...sharing, published: true, file: path, isSample: !!document.isSample },
      ]
    }),
  )
  return { records: [...stored, ...inFiles].filter(mayKnow), revisions: joined(rows), admits }
}
