import type { ReadyModel } from '../meaning/indexer.js'
import type { Slot } from '../meaning/passage-vectors.js'
import type { QuestionMeaning } from '../meaning/question.js'
import { dot, type Vector } from '../model/vectors.js'
import type { Searchable } from '../passage.js'
import { bestOf, type Hit, standingsOf } from '../words/rank.js'
import type { Shard } from '../words/shard.js'
import type { MeaningSigns } from './signs.js'

/** An excerpt that is worth a close look, by its place in its passage. */
export interface Finalist<P> {
  passage: P
  index: number
  signs: MeaningSigns
}

// Each round looks more closely at fewer: all passages by their signs, these by their vectors, the
// excerpts of these, and at last these excerpts word by word.
const BY_SIGNS = 500
const PASSAGES = 32
const FINALISTS = 56
// The best by words always go on, since a name or a number means little to the model.
const BY_WORDS = 4
const WEIGHT = { words: 0.12, passage: 0.5 }

/** Null if the model has yet to read what the words point to. */
export async function findByMeaning<P extends Searchable>(
  shards: Shard<P>[],
  hits: Hit<P>[],
  question: QuestionMeaning,
  model: ReadyModel,
): Promise<{ passages: P[]; finalists: Finalist<P>[] } | null> {
  const slotOf = ({ shard, position }: Hit<P>): Slot =>
    model.vectors.slotsOf(shard)[position] as Slot
  const standing = standingsOf(hits)
  const byWords = hits.slice(0, BY_WORDS)
  if (byWords.some((hit) => !slotOf(hit).vector)) return null

  const nearest = shards
    .flatMap((shard) => {
      const slots = model.vectors.slotsOf(shard)
      const scores = new Float32Array(slots.length)
      const withWords = hits.flatMap((hit) => (hit.shard === shard ? hit.position : []))
      for (const at of [
        ...model.vectors.shortlistOf(shard)(question.vector, BY_SIGNS),
        ...withWords,
      ]) {
        const vector = slots[at]?.vector
        // One more, so that a passage that is compared is above one that is not.
        if (vector) scores[at] = 1 + dot(question.vector, vector)
      }
      for (const { shard: own, position, passage } of hits)
        if (own === shard && scores[position])
          scores[position] += WEIGHT.words * (standing.get(passage) ?? 0)
      return bestOf(shard, scores, PASSAGES)
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, PASSAGES)
  const chosen = [...new Map([...nearest, ...byWords].map((hit) => [hit.passage, slotOf(hit)]))]
  if (chosen.length === 0) return null

  const embeddings = await Promise.all(
    chosen.map(([, slot]) => model.vectors.excerptsOf(slot, model.embedder)),
  )
  if (chosen.some(([, { vector }]) => !vector)) {
    model.repair()
    return null
  }

  const { placement } = question
  const rough = chosen.flatMap(([passage, slot], at) => {
    const own = slot.vector as Vector
    const shared = {
      passageMeaning: dot(question.vector, own),
      generality: placement.pull * placement.generality(own),
    }
    return (embeddings[at] ?? []).map((embedding, index) => {
      const meaning = dot(question.vector, embedding)
      const score =
        meaning +
        WEIGHT.passage * shared.passageMeaning +
        WEIGHT.words * (standing.get(passage) ?? 0)
      return { passage, index, embedding, score, signs: { meaning, ...shared } }
    })
  })
  const best = byWords[0]?.passage
  const finalists = rough
    .sort((a, b) => b.score - a.score)
    .filter(({ passage }, place) => place < FINALISTS || passage === best)
    .map(({ passage, index, embedding, signs }) => ({
      passage,
      index,
      signs: {
        ...signs,
        likeWords: question.likeWords(embedding),
        topic: placement.pull * placement.agreement(embedding),
      },
    }))
  return { passages: chosen.map(([passage]) => passage), finalists }
}
