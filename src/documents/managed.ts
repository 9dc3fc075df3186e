import type { Document } from '../core/database/generated/client.js'
import type { Display } from './display.js'
import type { RecordData, Sharing, Visibility } from './document.js'
import type { RecordKind } from './records/kinds.js'

/** A document or record that lives in the database, published or not. */
export interface ManagedDocument extends Sharing, Display {
  id: string
  kind: RecordKind | 'document'
  title: string
  category: string | null
  visibility: Visibility
  published: boolean
  /** The text that it was made from. Null for a record, a PDF or a Word file. */
  content: string | null
  filename: string | null
  downloadOnly: boolean
  /** Counts its files, from 1. */
  version: number
  versionAt: Date
  /** What was left out of its file, or is in doubt. */
  warnings: string[]
  updatedAt: Date
}

export const BULK = { blocks: true, source: true } as const
export type DocumentRow = Omit<Document, keyof typeof BULK>

/** The level that its file, or its folder in a zip, asked for. */
export function ownLevelOf({ ownVisibility }: DocumentRow): Visibility {
  return (ownVisibility as Visibility | null) ?? 'public'
}

export function toManaged(
  { id, title, published, updatedAt, ...row }: DocumentRow,
  content: string | null,
): ManagedDocument {
  const kind = (row.record as RecordData | null)?.kind ?? 'document'
  return {
    id,
    kind,
    title,
    published,
    content,
    updatedAt,
    visibility: row.visibility as Visibility,
    category: row.category,
    description: row.description,
    order: row.order,
    featured: row.featured,
    groups: row.groups,
    listed: row.listed,
    sendToModel: row.sendToModel,
    downloadable: row.downloadable,
    filename: row.filename,
    downloadOnly: row.downloadOnly,
    version: row.version,
    versionAt: row.versionAt ?? updatedAt,
    warnings: row.warnings,
  }
}
