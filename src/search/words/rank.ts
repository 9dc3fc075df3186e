import type { Searchable } from '../passage.js'
import type { WeightedQuery } from './query.js'
import { postingsOf, type Shard } from './shard.js'

export interface RankOptions {
  limit: number
  /** Keeps only the best passage of each document. */
  onePerDocument?: boolean
}

export interface Hit<P> {
  shard: Shard
  /** Among the shard's passages. */
  position: number
  passage: P
  score: number
}

const K1 = 1.2
const B = 0.75
// Nearness is dear to compute, so only the leading passages get it.
const RERANKED = 30
const NEARNESS_WEIGHT = 0.5
const NEARNESS_WINDOW = 5

// One shard's scores are read before the next is scored, so one array serves every search.
let scratch = new Float32Array()

/** BM25 over passages with their headings, and then a bonus where the query's words stand together. */
export function rankByWords<P extends Searchable>(
  shards: Shard<P>[],
  weighted: WeightedQuery,
  options: RankOptions,
): Hit<P>[] {
  const sum = (of: (shard: Shard) => number): number =>
    shards.reduce((total, shard) => total + of(shard), 0)
  const averageLength =
    sum(({ totalLength }) => totalLength) / sum(({ passages }) => passages.length)

  const wanted = Math.max(options.limit, RERANKED)
  const leaders = shards
    .flatMap((shard) =>
      bestOf(shard, scoreShard(shard, weighted, averageLength), wanted, options.onePerDocument),
    )
    .sort((a, b) => b.score - a.score)
    .slice(0, wanted)
  for (const hit of leaders.slice(0, RERANKED)) hit.score += nearness(hit, weighted)
  return leaders.sort((a, b) => b.score - a.score).slice(0, options.limit)
}

/** Each passage's score, over the best one's. */
export function standingsOf<P>(hits: { passage: P; score: number }[]): Map<P, number> {
  return new Map(hits.map(({ passage, score }) => [passage, score / (hits[0]?.score ?? score)]))
}

function scoreShard(shard: Shard, { weights }: WeightedQuery, averageLength: number): Float32Array {
  const { positions, counts, lengths } = shard
  if (scratch.length < lengths.length) scratch = new Float32Array(lengths.length)
  const scores = scratch.subarray(0, lengths.length).fill(0)
  const perWord = (K1 * B) / averageLength
  for (const [term, weight] of weights) {
    const { from, to } = postingsOf(shard, term)
    for (let at = from; at < to; at++) {
      const position = positions[at] ?? 0
      const count = counts[at] ?? 0
      const dilution = K1 * (1 - B) + perWord * (lengths[position] ?? 0)
      scores[position] = (scores[position] ?? 0) + (weight * count * (K1 + 1)) / (count + dilution)
    }
  }
  return scores
}

/** Keeps a short sorted list, since sorting every match would cost more than scoring it. */
export function bestOf<P extends Searchable>(
  shard: Shard<P>,
  scores: Float32Array,
  count: number,
  onePerDocument = false,
): Hit<P>[] {
  const best: Hit<P>[] = []
  let floor = 0
  for (
    let position = 0;
    (position = nextAbove(scores, position, floor)) < scores.length;
    position++
  ) {
    const score = scores[position] ?? 0
    const passage = shard.passages[position]
    if (!passage) continue

    const rival = onePerDocument
      ? best.find((one) => one.passage.document === passage.document)
      : undefined
    if (rival && rival.score >= score) continue
    if (rival) best.splice(best.indexOf(rival), 1)
    best.splice(best.findLastIndex((one) => one.score >= score) + 1, 0, {
      shard,
      position,
      passage,
      score,
    })
    if (best.length > count) best.pop()
    if (best.length === count) floor = best.at(-1)?.score ?? 0
  }
  return best
}

function nextAbove(scores: Float32Array, from: number, floor: number): number {
  let position = from
  while (position < scores.length && (scores[position] ?? 0) <= floor) position++
  return position
}

/** For each two neighbouring words of the query: the closer they stand in the passage, the more. */
function nearness({ shard, position }: Hit<unknown>, { terms, weights }: WeightedQuery): number {
  const sequence = shard.sequence.subarray(
    shard.sequenceStarts[position],
    shard.sequenceStarts[position + 1],
  )
  let bonus = 0
  terms.slice(1).forEach(({ term: second }, index) => {
    const first = terms[index]?.term ?? ''
    const [a, b] = [shard.termIds.get(first), shard.termIds.get(second)]
    let [lastA, lastB, gap] = [-Infinity, -Infinity, Infinity]
    for (let at = 0; at < sequence.length; at++) {
      if (sequence[at] === a) lastA = at
      else if (sequence[at] === b) lastB = at
      else continue
      gap = Math.min(gap, Math.abs(lastA - lastB))
    }
    if (gap <= NEARNESS_WINDOW)
      bonus += Math.min(weights.get(first) ?? 0, weights.get(second) ?? 0) / gap
  })
  return NEARNESS_WEIGHT * bonus
}
