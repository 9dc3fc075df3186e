import type { Update as UpdateRow } from '../core/database/generated/client.js'
import { type Audience, VISIBILITIES, type Visibility } from '../documents/document.js'

export type { UpdateRow }

export const WRITE_UPDATES = 'updates:write'
export const FEED_PATH = '/updates/feed.atom'
export const CONFIRM_PATH = '/auth/updates/confirm'
export const UNSUBSCRIBE_PATH = '/auth/updates/unsubscribe'
export const MAX_TITLE_LENGTH = 200
export const MAX_BODY_LENGTH = 20_000
/** Held by whatever changes a draft. */
export const DRAFTS_LOCK = 'update-drafts'

export interface Update {
  id: string
  revision: number
  title: string
  /** Plain text. */
  body: string
  visibility: Visibility
  groups: string[]
  /** Changes of records are still added to it. */
  isGathering: boolean
  updatedAt: Date
  /** Null for a draft. */
  publishedAt: Date | null
}

export const updatePath = (id: string): string => `/updates/${id}`

/** A level that is not known is the strictest. */
export function audienceOf(row: { visibility: string; groups: string[] }): Audience {
  const visibility = VISIBILITIES.find((level) => level === row.visibility) ?? 'staff'
  return { visibility, groups: row.groups, sendToModel: false }
}

export function toUpdate(row: UpdateRow): Update {
  const { id, revision, title, body, updatedAt, publishedAt } = row
  const { visibility, groups } = audienceOf(row)
  const isGathering = row.gathered !== null
  return { id, revision, title, body, visibility, groups, isGathering, updatedAt, publishedAt }
}
