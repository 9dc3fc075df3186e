import { messageOf } from '../core/errors.js'
import type { Searchable } from '../search/passage.js'
import type { RecordKind } from './records/kinds.js'

/** From the most open to the strictest. */
export const VISIBILITIES = ['public', 'members', 'restricted', 'staff'] as const
export type Visibility = (typeof VISIBILITIES)[number]

export function strictest(levels: (Visibility | undefined)[]): Visibility {
  return VISIBILITIES.findLast((level) => levels.includes(level)) ?? 'public'
}

export interface Document {
  id: string
  title: string
  url: string
  visibility: Visibility
  /** Plain text, without markup. This is what is searched and quoted. */
  text: string
  updatedAt: Date
}

export interface Style {
  /** http, https or mailto; or else an anchor or a path, as the file has it. */
  href?: string
  strong?: true
  emphasis?: true
  code?: true
}

/** A link to the web or to a mailbox, and not to an anchor or another file. */
export const ABSOLUTE_LINK = /^(https?:\/\/|mailto:)/i

/** A styled part of a block's text. A block's spans are in order, and do not overlap. */
export type Span = Style & { start: number; end: number }

/** A picture, which stands before the character at `at` of its block's text. */
export interface Image {
  at: number
  /** A path or URL as the file has it, a `data:` URL, or the name of a part of a Word file. */
  src: string
  alt: string
}

/** What any block may have. One without text holds anchors or images, or ends a section. */
interface BlockDetails {
  text: string
  /** The names by which the file's links lead here, beside a heading's own. */
  anchors?: string[]
  images?: Image[]
  /** The page of a PDF on which it starts, counted from 1. */
  page?: number
  /** Where in its text each following page starts. */
  pageBreaks?: number[]
}

/** What every reader turns a file into. The database stores these, so a change needs a migration. */
export type Block = BlockDetails &
  (
    | { kind: 'heading'; level: number; anchor?: string }
    | { kind: 'paragraph' | 'code'; spans?: Span[] }
    | ({ kind: 'item'; spans?: Span[] } & ListPlace)
    | {
        kind: 'row'
        spans?: Span[]
        columns: string[]
        isHeader: boolean
        /** Where each cell but the last ends. Only for a row whose own text has the separator. */
        cellEnds?: number[]
      }
  )

/** What a reader makes of a file. */
export interface Reading {
  blocks: Block[]
  /** What was left out, or is in doubt. Each completes "It is published, but …". */
  warnings: string[]
  /** If the file says it better than its opening heading does. */
  title?: string
}

export interface ListPlace {
  /** In a numbered list. */
  number?: number
  /** How many lists are around its own. */
  depth?: number
  /** For an item's later paragraphs. */
  continues?: true
}

/** A block, with the place where it starts in the document's text. */
export type PlacedBlock = Block & { start: number }

export interface RecordData {
  kind: RecordKind
  fields: Record<string, string>
  /** The id of its report or evidence. Shown only as one of the viewer's own listings. */
  link?: string
  /** Of an FAQ that was saved in the database. */
  approval?: Approval
}

export const VERDICTS = ['yes', 'no', 'not_applicable'] as const
export type Verdict = (typeof VERDICTS)[number]

/** What an FAQ has as an entry of the answer library. The database stores these. */
export interface Approval {
  userId: string | null
  /** In ISO 8601. */
  at: string
  /** Other ways to ask its question. */
  wordings: string[]
  verdict: Verdict | null
  sources: ApprovedSource[]
  /** The name of the topic that it answers. */
  topic: string | null
  /** Its approver lets it be more open than its sources were then. */
  openBeyondSources: boolean
  /** Its answer is kept as it was typed, and is not Markdown. */
  isPlainText: boolean
}

/** A quote that an entry rests on, as things were when it was approved. */
export interface ApprovedSource extends Audience {
  documentId: string
  title: string
  quote: string
  /** Of the passage around the quote. */
  passageHash: string
}

/** What an owner says of a document beyond its level. */
export interface Sharing {
  /** A grant for any of these opens a restricted document. */
  groups: string[]
  /** Whether its title shows to those who may not read it. */
  listed: boolean
  sendToModel: boolean
  downloadable: boolean
}

/** All that decides who, and which model, may read a document. */
export interface Audience extends Pick<Sharing, 'groups' | 'sendToModel'> {
  visibility: Visibility
}

export interface Original {
  name: string
  /** Null if the file is no longer the one that was published. */
  read(): Promise<Uint8Array | null>
}

export interface StoredDocument extends Document, Sharing {
  /** What it is listed under on the front page. */
  category?: string
  description?: string | null
  order?: number | null
  featured?: boolean
  /** Of an upload: which of its files this is, counted from 1, and when that came. */
  version?: { number: number; at: Date }
  /** One of those that are served until the owner names a folder. */
  isSample?: boolean
  /** The id that 0.1.0 gave it, by cutting its long path. That still leads here. */
  formerId?: string
  /** An entry of the answer library that is not shown among the FAQs. Only its question finds it. */
  libraryOnly?: boolean
  /** It is offered as a file, and has no text. */
  downloadOnly?: boolean
  /** Finds a picture beside its file that its readers may see. */
  findImage?: (src: string) => Original | undefined
  /** A record has none, since its file holds others too. */
  original?: Original
  /** Set when it is a certification, a subprocessor or the like. */
  record?: RecordData
  blocks: PlacedBlock[]
  passages: Passage[]
}

/** The unit of search: a section, or part of a long one. */
export interface Passage extends Searchable {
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

export class NoText extends UnreadableFile {}

export function problemOf(error: unknown): string {
  return error instanceof UnreadableFile ? error.message : `it cannot be read (${messageOf(error)})`
}

export function toDocument(stored: StoredDocument): Document {
  const { id, title, url, visibility, updatedAt } = stored
  return {
    id,
    title,
    url,
    visibility,
    updatedAt,
    // Joined only if it is read, which few callers of a search do.
    get text() {
      return stored.text
    },
  }
}

/** Where each cell starts and ends. The row's text is trimmed, so an empty outer cell has no space. */
export function cellsOf({ text, cellEnds }: Extract<Block, { kind: 'row' }>): [number, number][] {
  const ends = cellEnds ?? [...text.matchAll(/(?:^| )\|(?= |$)/g)].map(({ index }) => index)
  let start = 0
  return [...ends, text.length].map((end) => {
    const range: [number, number] = [Math.min(start, end), end]
    start = text.indexOf('|', end) + 2
    return range
  })
}
