import type { Viewer } from '../../core/caller.js'
import { mayRead } from '../access.js'
import { type Passage, type StoredDocument, VISIBILITIES, type Visibility } from '../document.js'
import { termsOf } from './terms.js'

export interface Ranking {
  /** Best first. */
  hits: { passage: Passage; score: number }[]
  /** How rare each of the query's terms is among what the viewer may read. */
  weights: Map<string, number>
}

export type SearchIndex = (viewer: Viewer, query: string) => Ranking

/**
 * The passages of one audience. A search adds up the statistics of only the shards that the viewer
 * may read, so a hidden document cannot even shift the order of the results.
 */
interface Shard {
  visibility: Visibility
  passages: Passage[]
  lengths: number[]
  totalLength: number
  /** For each term: a passage's position, the term's count in it, and so on in pairs. */
  postings: Map<string, number[]>
}

const K1 = 1.2
const B = 0.75
const NEAREST_HEADING_WEIGHT = 2

/** BM25 over passages, each indexed together with its headings and its document's title. */
export function buildSearchIndex(documents: StoredDocument[]): SearchIndex {
  const shards = VISIBILITIES.map((visibility) => buildShard(visibility, documents))

  return (viewer, query) => {
    const readable = shards.filter((shard) => mayRead(viewer, shard))
    const sum = (of: (shard: Shard) => number): number =>
      readable.reduce((total, shard) => total + of(shard), 0)
    const passageCount = sum(({ passages }) => passages.length)
    const averageLength = sum(({ totalLength }) => totalLength) / passageCount

    const weights = new Map<string, number>()
    for (const term of termsOf(query)) {
      const frequency = sum(({ postings }) => (postings.get(term)?.length ?? 0) / 2)
      weights.set(term, Math.log(1 + (passageCount - frequency + 0.5) / (frequency + 0.5)))
    }
    const hits = readable.flatMap((shard) => scoreShard(shard, weights, averageLength))
    return { hits: hits.sort((a, b) => b.score - a.score), weights }
  }
}

function buildShard(visibility: Visibility, documents: StoredDocument[]): Shard {
  const passages = documents
    .filter((document) => document.visibility === visibility)
    .flatMap((document) => document.passages)
  const shard: Shard = { visibility, passages, lengths: [], totalLength: 0, postings: new Map() }

  passages.forEach((passage, position) => {
    let length = 0
    for (const [term, count] of countTerms(passage)) {
      const postings = shard.postings.get(term) ?? []
      postings.push(position, count)
      shard.postings.set(term, postings)
      length += count
    }
    shard.lengths.push(length)
    shard.totalLength += length
  })
  return shard
}

function countTerms({ text, headings, document }: Passage): Map<string, number> {
  const counts = new Map<string, number>()
  const add = (source: string, weight: number): void => {
    for (const term of termsOf(source)) counts.set(term, (counts.get(term) ?? 0) + weight)
  }
  add(text, 1)
  for (const label of new Set([document.title, ...headings])) {
    add(label, label === headings.at(-1) ? NEAREST_HEADING_WEIGHT : 1)
  }
  return counts
}

function scoreShard(
  shard: Shard,
  weights: Ranking['weights'],
  averageLength: number,
): Ranking['hits'] {
  const scores = new Float64Array(shard.passages.length)
  for (const [term, weight] of weights) {
    const postings = shard.postings.get(term) ?? []
    for (let at = 0; at < postings.length; at += 2) {
      const position = postings[at] ?? 0
      const count = postings[at + 1] ?? 0
      const dilution = K1 * (1 - B + (B * (shard.lengths[position] ?? 0)) / averageLength)
      scores[position] = (scores[position] ?? 0) + (weight * count * (K1 + 1)) / (count + dilution)
    }
  }
  const hits: Ranking['hits'] = []
  shard.passages.forEach((passage, position) => {
    const score = scores[position]
    if (score) hits.push({ passage, score })
  })
  return hits
}
