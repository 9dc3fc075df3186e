import { createPause } from '../../core/runtime/slices.js'
import type { Searchable } from '../passage.js'
import type { Analyze } from './analyzer.js'
import { type WrittenAnswer, writtenAnswersOf } from './questions.js'

/**
 * The passages of one audience. A search adds up the statistics of only the shards that the viewer
 * may read, so a hidden document cannot even shift the order of the results.
 */
export interface Shard<P extends Searchable = Searchable> {
  passages: P[]
  /** By the key of their question. */
  answers: Map<string, WrittenAnswer<P>[]>
  termIds: Map<string, number>
  /** Term t's passages, and its counts in them, lie from `offsets[t]` up to `offsets[t + 1]`. */
  offsets: Uint32Array
  positions: Uint16Array | Uint32Array
  counts: Uint8Array
  /** The passages' texts as term ids, end to end, for telling how near two words stand. */
  sequence: Uint16Array | Uint32Array
  sequenceStarts: Uint32Array
  lengths: Float32Array
  totalLength: number
}

const NEAREST_HEADING_WEIGHT = 2

/** Works in slices, so that requests are served while a large folder is indexed. */
export async function buildShard<P extends Searchable>(
  passages: P[],
  analyze: Analyze,
): Promise<Shard<P>> {
  const termIds = new Map<string, number>()
  const frequencies: number[] = []
  const idOf = (term: string): number => {
    if (!termIds.has(term)) termIds.set(term, frequencies.push(0) - 1)
    return termIds.get(term) ?? 0
  }
  const pause = createPause()

  const sequences: Uint32Array[] = []
  const tallies: Uint32Array[] = []
  const lengths = new Float32Array(passages.length)
  const answers: Shard<P>['answers'] = new Map()
  for (const [position, passage] of passages.entries()) {
    const { text, headings, document } = passage
    for (const [key, answer] of writtenAnswersOf(passage, text))
      if (!answers.get(key)?.push(answer)) answers.set(key, [answer])
    const tally = new Map<number, number>()
    const add = (source: string, weight: number): number[] => {
      const { terms, mentions } = analyze(source)
      const ids = terms.map(idOf)
      for (const id of [...ids, ...mentions.map(({ concept }) => idOf(concept))])
        tally.set(id, (tally.get(id) ?? 0) + weight)
      lengths[position] = (lengths[position] ?? 0) + ids.length * weight
      return ids
    }
    sequences.push(Uint32Array.from(add(text, 1)))
    for (const label of new Set([document.title, ...headings]))
      add(label, label === headings.at(-1) ? NEAREST_HEADING_WEIGHT : 1)

    const pairs = new Uint32Array(2 * tally.size)
    let at = 0
    for (const [id, count] of tally) {
      pairs[at++] = id
      pairs[at++] = count
      frequencies[id] = (frequencies[id] ?? 0) + 1
    }
    tallies.push(pairs)
    await pause()
  }

  const totalLength = lengths.reduce((sum, length) => sum + length, 0)
  return {
    passages,
    answers,
    termIds,
    ...joinSequences(sequences, termIds.size),
    lengths,
    totalLength,
    ...(await invert(tallies, frequencies)),
  }
}

function arrayBelow(bound: number, length: number): Uint16Array | Uint32Array {
  return bound <= 2 ** 16 ? new Uint16Array(length) : new Uint32Array(length)
}

function joinSequences(
  sequences: Uint32Array[],
  termCount: number,
): Pick<Shard, 'sequence' | 'sequenceStarts'> {
  const sequenceStarts = new Uint32Array(sequences.length + 1)
  sequences.forEach(
    ({ length }, at) => (sequenceStarts[at + 1] = (sequenceStarts[at] ?? 0) + length),
  )
  const sequence = arrayBelow(termCount, sequenceStarts.at(-1) ?? 0)
  for (const [at, one] of sequences.entries()) sequence.set(one, sequenceStarts[at])
  return { sequence, sequenceStarts }
}

async function invert(
  tallies: Uint32Array[],
  frequencies: number[],
): Promise<Pick<Shard, 'offsets' | 'positions' | 'counts'>> {
  const offsets = new Uint32Array(frequencies.length + 1)
  frequencies.forEach((frequency, id) => (offsets[id + 1] = (offsets[id] ?? 0) + frequency))
  const positions = arrayBelow(tallies.length, offsets.at(-1) ?? 0)
  const counts = new Uint8Array(positions.length)
  const next = offsets.slice()
  const pause = createPause()

  for (const [position, pairs] of tallies.entries()) {
    for (let at = 0; at < pairs.length; at += 2) {
      const id = pairs[at] ?? 0
      const slot = next[id] ?? 0
      next[id] = slot + 1
      positions[slot] = position
      counts[slot] = Math.min(255, pairs[at + 1] ?? 0)
    }
    await pause()
  }
  return { offsets, positions, counts }
}

/** Where a term's postings lie. Empty for a term that the shard does not have. */
export function postingsOf(
  { termIds, offsets }: Shard,
  term: string,
): { from: number; to: number } {
  const id = termIds.get(term)
  return id === undefined
    ? { from: 0, to: 0 }
    : { from: offsets[id] ?? 0, to: offsets[id + 1] ?? 0 }
}
