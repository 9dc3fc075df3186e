import { LRUCache } from 'lru-cache'
import type { Embedder } from '../model/embedder.js'
import { blend, type Embedding, type Encoded, wordMatcher } from '../model/vectors.js'
import type { QueryTerm, SearchQuery } from '../words/query.js'
import { termsOf } from '../words/terms.js'
import type { Placement, PlaceQuestion } from './topics.js'

export interface QuestionMeaning {
  /** With the turns before, and moved towards its topics. */
  vector: Float32Array
  placement: Placement
  /** The question alone, as the model gave it. */
  own: Encoded
  /** From 0 to 1: how much of the question's words, by rarity, the text has words of like meaning for. */
  likeWords(text: Embedding): number
}

/** Null when the model cannot say in time. Search then goes by words. */
export type ReadQuestion = (
  query: SearchQuery,
  terms: QueryTerm[],
) => Promise<QuestionMeaning | null>

const MAX_WAITING = 200
const MAX_WAIT_MS = 2000
// By the number of subjects that a follow-up has of its own: the more, the less it leans back.
const CONTEXT_WEIGHTS = [1.5, 0.7, 0.5, 0.25]
const MAX_WORDS = 16
// A word that is this alike is as good as the same, so that one very close word cannot carry a text.
const SAME_WORD = 0.45

export function createQuestionReader(embedder: Embedder, place: PlaceQuestion): ReadQuestion {
  // A promise, so that many who ask the same at once share one run.
  const recent = new LRUCache<string, Promise<Encoded>>({ max: 64 })
  let waiting = 0

  function encode(text: string): Promise<Encoded> {
    const known = recent.get(text)
    if (known) return known
    if (waiting >= MAX_WAITING) return Promise.reject(new Error('The search model is busy.'))
    waiting++
    const encoded = embedder.embedQuestion(text).finally(() => waiting--)
    recent.set(text, encoded)
    return encoded
  }

  return async ({ text, context }, terms) => {
    const encoded = await inTime(Promise.all([text, ...(context ? [context] : [])].map(encode)))
    if (!encoded?.[0]) return null
    const subjects = terms.filter(({ fromContext, isLight }) => !fromContext && !isLight).length
    const weights = [1, CONTEXT_WEIGHTS[Math.min(subjects, CONTEXT_WEIGHTS.length - 1)] ?? 0]
    const own = blend(encoded.map(({ vector }, at) => [vector, weights[at] ?? 0]))
    const placement = place(own, `${text} ${context ?? ''}`)

    const rarities = new Map(terms.map(({ typed, rarity }) => [typed, rarity]))
    const words = encoded
      .flatMap((one, at) =>
        one.words.map(({ text: word, vector }) => ({
          vector,
          weight: (weights[at] ?? 0) * (rarities.get(termsOf(word)[0] ?? '') ?? 0),
        })),
      )
      .filter(({ weight }) => weight > 0)
      .sort((a, b) => b.weight - a.weight)
      .slice(0, MAX_WORDS)
      .map(({ vector, weight }) => ({ weight, match: wordMatcher(vector) }))
    const total = words.reduce((sum, { weight }) => sum + weight, 0)

    return {
      placement,
      own: encoded[0],
      vector: blend([
        [own, 1],
        [placement.vector, placement.pull],
      ]),
      likeWords: ({ wordSigns }) =>
        words.reduce(
          (sum, { weight, match }) =>
            sum + (weight / total) * Math.min(1, match(wordSigns) / SAME_WORD),
          0,
        ),
    }
  }
}

function inTime<T>(work: Promise<T>): Promise<T | null> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, MAX_WAIT_MS, null)
    void work
      .catch(() => null)
      .then((result) => {
        clearTimeout(timer)
        resolve(result)
      })
  })
}
