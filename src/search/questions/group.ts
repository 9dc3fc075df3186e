import { LRUCache } from 'lru-cache'
import { createPause } from '../../core/runtime/slices.js'
import type { Embedder } from '../model/embedder.js'
import { leastDistance, packedSigns } from '../model/shortlist.js'
import { blend, dot, unpack, type Vector } from '../model/vectors.js'
import { conflicts } from './compare.js'
import { overlap, type Wording } from './wording.js'

type Embedded = Vector & { signs: Int32Array }

interface Group {
  /** Its first question, which each of the others is like. So a group cannot drift. */
  wording: Wording
  vector?: Embedded
  members: number[]
}

const MAX_KEPT = 4000
const AT_ONCE = 8
const MIN_LIKENESS = 0.68
const MIN_OVERLAP = 0.75
const WORDS_WEIGHT = 0.3
// Vectors that differ in more of their signs than this are not worth comparing.
const MAX_DISTANCE = 0.36

export function createGrouper(
  read: (text: string) => Wording,
  embedderNow: () => Embedder | undefined,
): (texts: string[]) => Promise<number[][]> {
  // Never on disk: visitors' questions are kept no longer than their log.
  const kept = new LRUCache<string, Embedded>({ max: MAX_KEPT })

  /** Those that the model could not read are left out. */
  async function vectorsOf(texts: string[]): Promise<Map<string, Embedded>> {
    const embedder = embedderNow()
    if (!embedder) return new Map()
    const keyOf = (text: string): string => `${embedder.id} ${text}`
    for (let at = 0; at < texts.length; at += AT_ONCE) {
      const some = texts.slice(at, at + AT_ONCE).filter((text) => !kept.get(keyOf(text)))
      if (some.length === 0) continue
      // The worker takes visitors' questions between any two of these.
      const packed = await embedder
        .embed(some.map((text) => ({ text, role: 'query', withWords: false })))
        .catch(() => null)
      if (!packed) break
      for (const [index, { values, scale }] of (unpack(packed) ?? []).entries())
        kept.set(keyOf(some[index] ?? ''), { values, scale, signs: packedSigns([values]) })
    }
    return new Map(
      texts.flatMap((text) => {
        const vector = kept.get(keyOf(text))
        return vector ? [[text, vector] as const] : []
      }),
    )
  }

  return async (texts) => {
    const vectors = await vectorsOf(texts)
    const [groups, pause] = [[] as Group[], createPause()]
    for (const [at, text] of texts.entries()) {
      const [wording, vector] = [read(text), vectors.get(text)]
      const group = nearestGroup(groups, wording, vector)
      if (group) group.members.push(at)
      else groups.push({ wording, vector, members: [at] })
      await pause()
    }
    return groups.map(({ members }) => members)
  }
}

function nearestGroup(groups: Group[], wording: Wording, vector?: Embedded): Group | undefined {
  const unit = vector && blend([[vector.values, 1]])
  /** 1 is just alike enough. */
  function likenessTo(other: Group): number {
    if (other.wording.key === wording.key) return Infinity
    if (!unit || !other.vector) return overlap(wording, other.wording) / MIN_OVERLAP
    if (leastDistance(vector.signs, other.vector.signs) > MAX_DISTANCE) return 0
    const words = overlap(wording, other.wording)
    // The model makes much the same of all texts in a language that it does not know.
    if (words === 0 && !(wording.bag && other.wording.bag)) return 0
    const meaning = dot(unit, other.vector)
    return Math.max(meaning, meaning + WORDS_WEIGHT * (words - meaning)) / MIN_LIKENESS
  }

  let nearest: Group | undefined
  let most = 1
  for (const group of groups) {
    const likeness = likenessTo(group)
    if (likeness <= most || conflicts(wording.gist, group.wording.gist)) continue
    ;[nearest, most] = [group, likeness]
  }
  return nearest
}
