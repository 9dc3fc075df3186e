import type { Embedder, ModelInput } from '../model/embedder.js'
import { createShortlist } from '../model/shortlist.js'
import { blend, dot, quantize, signsOf, type Vector } from '../model/vectors.js'
import { termsOf } from '../words/terms.js'
import { keyOf, type VectorCache } from './cache.js'
import type { Topic } from './topic-list.js'

/** Where a question lies among the topics. */
export interface Placement {
  /** How like its nearest topic it is. */
  nearness: number
  /** From 0 to 1: how far the topics may steer it. Nothing, for a question on another subject. */
  pull: number
  /** The middle of its nearest topics. */
  vector: Float32Array
  /** From 0 to 1: how far a text is about those same topics, and not about their neighbours. */
  agreement(text: Vector): number
  /** How like security prose in general a text is. Such a text is near every question. */
  generality(text: Vector): number
}

export type PlaceQuestion = (question: Float32Array, text: string) => Placement

// A topic that is this much less alike counts e times less.
const SPREAD = { question: 0.04, text: 0.05 }
const NEARNESS = { none: 0.33, full: 0.63 }
const NEAREST = 8
// A text is compared exactly with this many topics. The others would add next to nothing.
const NEAR_A_TEXT = 32
const MAX_TERMS = 32
// The model makes little of "RTO" or "DSAR", so a topic that has the question's rare words gains this.
const SAME_WORDS = 0.2

export async function embedTopics(
  list: Topic[],
  embedder: Embedder,
  cache: VectorCache,
): Promise<PlaceQuestion> {
  const keys = new Set<string>()
  const topics: { questions: Vector[]; middle: Float32Array; terms: Set<string> }[] = []
  for (const { name, questions, statements } of list) {
    const inputs = [
      ...questions.map((text): ModelInput => ({ text, role: 'query', withWords: false })),
      ...statements.map((text): ModelInput => ({ text, role: 'passage', withWords: false })),
    ]
    const key = keyOf(inputs)
    keys.add(key)
    const vectors =
      (await cache.read(embedder.id, key)) ??
      (await cache.write(embedder.id, key, await embedder.embed(inputs)))
    topics.push({
      terms: new Set(termsOf([name, ...questions, ...statements].join(' '))),
      questions: vectors.slice(0, questions.length),
      middle: blend(vectors.map(({ values, scale }) => [values, scale])),
    })
  }
  await cache.keepOnly(keys)

  const general = blend(topics.map(({ middle }) => [middle, 1]))
  // Comparing a text with every topic is the dearest step of a search, and needs no question.
  const totals = new WeakMap<Vector, number>()
  const weightOf = (middle: Float32Array, text: Vector): number =>
    Math.exp(dot(middle, text) / SPREAD.text)
  const shortlist = createShortlist(topics.map(({ middle }) => signsOf(middle)))
  function totalOf(text: Vector): number {
    let total = totals.get(text)
    if (total === undefined) {
      const near = shortlist(text.values, NEAR_A_TEXT)
      total = near.reduce((sum, at) => sum + weightOf(topics[at]?.middle ?? general, text), 0)
      totals.set(text, total)
    }
    return total
  }

  const rarityOf = (term: string): number =>
    Math.log(topics.length / (1 + topics.filter(({ terms }) => terms.has(term)).length))

  return (question, text) => {
    const asked = [...new Set(termsOf(text))]
      .slice(0, MAX_TERMS)
      .map((term) => ({ term, rarity: rarityOf(term) }))
    const allRarity = asked.reduce((sum, { rarity }) => sum + rarity, 0) || 1
    const quantized = quantize(question)
    const nearest = topics
      .map(({ questions, middle, terms }) => {
        const shared = asked.reduce(
          (sum, { term, rarity }) => sum + (terms.has(term) ? rarity : 0),
          0,
        )
        return {
          questions,
          middle,
          likeness: dot(middle, quantized) / 2 + (SAME_WORDS * shared) / allRarity,
        }
      })
      .sort((a, b) => b.likeness - a.likeness)
      .slice(0, NEAR_A_TEXT)
      // The other half is its likeness to the topic's nearest wording.
      .map(({ questions, middle, likeness }) => ({
        middle,
        likeness: likeness + Math.max(...questions.map((one) => dot(question, one))) / 2,
      }))
      .sort((a, b) => b.likeness - a.likeness)
      .slice(0, NEAREST)
    const nearness = nearest[0]?.likeness ?? 0
    const weighted = nearest.map(({ middle, likeness }): [Float32Array, number] => [
      middle,
      Math.exp((likeness - nearness) / SPREAD.question),
    ])
    const total = weighted.reduce((sum, [, weight]) => sum + weight, 0)
    return {
      nearness,
      pull: Math.min(1, Math.max(0, (nearness - NEARNESS.none) / (NEARNESS.full - NEARNESS.none))),
      vector: blend(weighted),
      generality: (text) => dot(general, text),
      // The Bhattacharyya coefficient of the two distributions over the topics.
      agreement: (text) =>
        Math.min(
          1,
          weighted.reduce(
            (sum, [middle, weight]) =>
              sum + Math.sqrt(((weight / total) * weightOf(middle, text)) / totalOf(text)),
            0,
          ),
        ),
    }
  }
}
