import type { Viewer } from '../core/caller.js'
import type { Audience, StoredDocument } from '../documents/document.js'
import { type Grant, mayRead } from '../documents/may-read.js'
import type { ReadableDocuments } from '../documents/readable.js'
import type { Reply } from './replies.js'

/** A document that an answer drew on, with who could read it then. */
export type Source = Pick<StoredDocument, 'id' | keyof Audience>

export interface Reader {
  viewer: Viewer
  grants: Grant[]
  readable: ReadableDocuments
}

export function toSource({ id, visibility, groups, sendToModel }: StoredDocument): Source {
  return { id, visibility, groups, sendToModel }
}

/** The documents behind a stored answer, or null unless the reader may read every one of them now. */
export function readableSources(
  { viewer, grants, readable }: Reader,
  { source, drawnOn }: Reply & { drawnOn: unknown },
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
