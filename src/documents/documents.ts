import type { Viewer } from '../core/caller.js'
import { AnteroomError } from '../core/errors.js'
import { characterCount } from '../core/text.js'
import { mayRead } from './access.js'
import type { Catalog } from './catalog.js'
import { type Document, type StoredDocument, toDocument } from './document.js'
import type { RecordKind } from './records/kinds.js'
import type { Query } from './search/query.js'
import { rank, type Ranking } from './search/rank.js'

export interface SearchHit {
  document: Document
  passage: string
}

/** The documents as one viewer may see them. Nothing else reads documents. */
export interface Shelf {
  find(id: string): StoredDocument | null
  list(): StoredDocument[]
  records(kind: RecordKind): StoredDocument[]
  rank(query: Query, limit: number): Ranking
  search(query: string, limit?: number): SearchHit[]
}

export type OpenShelf = (viewer: Viewer) => Promise<Shelf>

const MAX_HITS = 50
const MAX_QUERY_LENGTH = 1000

export function createShelves(catalog: Catalog): OpenShelf {
  return async (viewer) => {
    const { byId, shards: all } = await catalog.current()
    const shards = all.filter((shard) => mayRead(viewer, shard))
    const list = (): StoredDocument[] => shards.flatMap(({ documents }) => documents)

    return {
      list,
      records: (kind) => list().filter(({ record }) => record?.kind === kind),
      rank: (query, limit) => rank(shards, catalog.analyze, query, { limit }),

      find(id) {
        const document = byId.get(id.normalize('NFC'))
        return document && mayRead(viewer, document) ? document : null
      },

      search(text, limit = 5) {
        if (!(limit >= 1)) throw new AnteroomError('invalid_input', 'limit must be at least 1.')
        if (characterCount(text) > MAX_QUERY_LENGTH) {
          throw new AnteroomError(
            'invalid_input',
            `query can have at most ${MAX_QUERY_LENGTH} characters.`,
          )
        }
        const { hits } = rank(
          shards,
          catalog.analyze,
          { text },
          { limit: Math.min(limit, MAX_HITS), onePerDocument: true },
        )
        return hits.map(({ passage }) => ({
          document: toDocument(passage.document),
          passage: passage.text,
        }))
      },
    }
  }
}
