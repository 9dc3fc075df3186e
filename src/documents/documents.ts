import type { Viewer } from '../core/caller.js'
import { AnteroomError } from '../core/errors.js'
import { characterCount } from '../core/text.js'
import { mayRead } from './access.js'
import type { Catalog } from './catalog.js'
import { type Document, type StoredDocument, toDocument } from './document.js'
import type { Ranking } from './search/search-index.js'

export interface SearchHit {
  document: Document
  passage: string
}

export interface FileReport {
  path: string
  /** Null when the file is not published. */
  documentId: string | null
  /** Why it is not published, or a doubt about how it was read. */
  problem: string | null
}

/** Everything that reads a document takes the viewer. */
export interface Documents {
  find(viewer: Viewer, id: string): StoredDocument | null
  list(viewer: Viewer): Document[]
  rank(viewer: Viewer, query: string): Ranking
  search(viewer: Viewer, query: string, limit?: number): SearchHit[]
  report(): FileReport[]
}

const MAX_HITS = 50
const MAX_QUERY_LENGTH = 1000

export function createDocuments(catalog: Catalog): Documents {
  return {
    find(viewer, id) {
      const document = catalog.current().byId.get(id.normalize('NFC'))
      return document && mayRead(viewer, document) ? document : null
    },

    list: (viewer) =>
      [...catalog.current().byId.values()]
        .filter((document) => mayRead(viewer, document))
        .map(toDocument),

    rank: (viewer, query) => catalog.current().search(viewer, query),

    search(viewer, query, limit = 5) {
      if (!(limit >= 1)) throw new AnteroomError('invalid_input', 'limit must be at least 1.')
      if (characterCount(query) > MAX_QUERY_LENGTH) {
        const message = `query can have at most ${MAX_QUERY_LENGTH} characters.`
        throw new AnteroomError('invalid_input', message)
      }
      const best = new Map<string, SearchHit>()
      for (const { passage } of catalog.current().search(viewer, query).hits) {
        if (best.size >= Math.min(limit, MAX_HITS)) break
        const { document, text } = passage
        if (!best.has(document.id))
          best.set(document.id, { document: toDocument(document), passage: text })
      }
      return [...best.values()]
    },

    report: () =>
      catalog.current().outcomes.map((outcome) => ({
        path: outcome.path,
        documentId: outcome.document?.id ?? null,
        problem: outcome.document ? (outcome.warning ?? null) : outcome.problem,
      })),
  }
}
