/** From the most open to the strictest. */
export const VISIBILITIES = ['public', 'members', 'restricted'] as const
export type Visibility = (typeof VISIBILITIES)[number]

export interface Document {
  id: string
  title: string
  url: string
  visibility: Visibility
  /** Plain text, without markup. This is what is searched and quoted. */
  text: string
  updatedAt: Date
}

/** What every reader turns a file into. */
export type Block =
  | { kind: 'heading'; text: string; level: number; anchor?: string }
  | { kind: 'paragraph' | 'item' | 'code'; text: string }
  | { kind: 'row'; text: string; columns: string[]; isHeader: boolean }

/** A block, with the place where it starts in the document's text. */
export type PlacedBlock = Block & { start: number }

export interface StoredDocument extends Document {
  blocks: PlacedBlock[]
  passages: Passage[]
}

/** The unit of search: a section, or part of a long one. */
export interface Passage {
  document: StoredDocument
  /** The headings above it, outermost first. */
  headings: string[]
  /** The document's URL, with the section's anchor. */
  url: string
  blocks: PlacedBlock[]
  text: string
}

export const CELL_SEPARATOR = ' | '

/** Why a file cannot be published. The message completes "It was skipped because …". */
export class UnreadableFile extends Error {}

export function toDocument(stored: StoredDocument): Document {
  const { id, title, url, visibility, text, updatedAt } = stored
  return { id, title, url, visibility, text, updatedAt }
}
