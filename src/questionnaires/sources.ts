import type { RelatedQuote } from '../chat/types.js'
import type { Viewer } from '../core/caller.js'
import type { Db } from '../core/database/open.js'
import type { Audience, StoredDocument, Visibility } from '../documents/document.js'
import { type Grant, grantsOf, mayRead } from '../documents/may-read.js'
import { layoutOf } from '../documents/quote-layout.js'
import type { ReadableBy, ReadableDocuments } from '../documents/readable.js'
import type { Reply } from './replies.js'

/** A document that an answer drew on, with who could read it then. */
export type Source = Pick<StoredDocument, 'id' | keyof Audience>

export interface Cited {
  documentId: string
  quote: string
}

export interface Reader {
  viewer: Viewer
  grants: Grant[]
  readable: ReadableDocuments
}

/** A quote with what stands around it. */
export interface SourceInContext extends RelatedQuote {
  visibility: Visibility
  before: string
  after: string
  /** The document no longer has it. */
  isGone: boolean
}

const CONTEXT_LENGTH = 240

export async function readerOf(db: Db, readableBy: ReadableBy, viewer: Viewer): Promise<Reader> {
  const [grants, readable] = await Promise.all([grantsOf(db, viewer), readableBy(viewer)])
  return { viewer, grants, readable }
}

export function inContext(document: StoredDocument, quote: string): SourceInContext {
  const { id: documentId, title, url, visibility } = document
  const known = { documentId, title, url, visibility, quote }
  const passage = document.passages.find(({ text }) => text.includes(quote))
  if (!passage) return { ...known, before: '', after: '', isGone: true }
  const start = passage.text.indexOf(quote)
  const [before, after] = [passage.text.slice(0, start), passage.text.slice(start + quote.length)]
  return {
    ...known,
    ...layoutOf(passage, quote),
    url: passage.url,
    before:
      before.length > CONTEXT_LENGTH
        ? before.slice(-CONTEXT_LENGTH).replace(/^\S{0,30}/, '…')
        : before,
    after:
      after.length > CONTEXT_LENGTH
        ? after.slice(0, CONTEXT_LENGTH).replace(/\S{0,30}$/, '…')
        : after,
    isGone: false,
  }
}

export function toSource({ id, visibility, groups, sendToModel }: StoredDocument): Source {
  return { id, visibility, groups, sendToModel }
}

/** The documents behind a stored answer, or null unless the reader may read every one of them now. */
export function readableSources(
  { viewer, grants, readable }: Reader,
  { source, drawnOn }: Pick<Reply, 'source'> & { drawnOn: unknown },
): StoredDocument[] | null {
  // As it was, too: a document may have lost its secrets on the way to being opened.
  const documents =
    (drawnOn as Source[] | null)?.map((then) =>
      mayRead(viewer, grants, then) ? readable.find(then.id) : null,
    ) ?? citedIn(source, readable)
  return documents.every((document) => document !== null) ? documents : null
}

/** An answer that 0.1.0 stored names its documents only in its lines of "[1] Title, URL". */
function citedIn(source: string, readable: ReadableDocuments): (StoredDocument | null)[] {
  const pageOf = (url: string): string => url.replace(/#.*/, '')
  return source
    .split('\n')
    .filter(Boolean)
    .map((line) => pageOf(line.slice(line.lastIndexOf(' ') + 1)))
    .map((page) => readable.list().find(({ url }) => pageOf(url) === page) ?? null)
}

/** The quotes of an answer that 0.1.0 stored, from its lines of "[1] …". */
export function quotesIn(
  { source, quote }: Pick<Reply, 'source' | 'quote'>,
  readable: ReadableDocuments,
): Cited[] {
  const quotes = quote.split(/(?:^|\n)\[\d+\] /).slice(1)
  return citedIn(source, readable).flatMap((document, at) =>
    document && quotes[at] ? { documentId: document.id, quote: quotes[at] } : [],
  )
}
