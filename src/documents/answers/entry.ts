import type { Asked } from '../../search/questions/matcher.js'
import type { StoredDocument } from '../document.js'

/** An entry as it is stored, and as it is served. */
export interface Entry {
  stored: StoredDocument
  served: StoredDocument
}

/** Every FAQ is an entry of the answer library, whether it is in a file or in the database. */
export function isEntry({ record }: StoredDocument): boolean {
  return record?.kind === 'faq'
}

/** What a visitor or a form is given: plain text, without the question. */
export function answerOf({ blocks, text }: StoredDocument): string {
  const first = blocks.slice(1).find((block) => block.text)
  return first ? text.slice(first.start) : ''
}

export type AskedEntry = Asked & { entry: StoredDocument }

const asked = new WeakMap<StoredDocument, AskedEntry>()

/** The same object each time, so that the matcher can keep what it has worked out. */
export function askedOf(entry: StoredDocument): AskedEntry {
  const known = asked.get(entry) ?? {
    entry,
    wordings: [entry.title, ...(entry.record?.approval?.wordings ?? [])],
  }
  asked.set(entry, known)
  return known
}

export function approvedAtOf({ record, updatedAt }: StoredDocument): Date {
  return record?.approval ? new Date(record.approval.at) : updatedAt
}
