import type { ReadyModel } from '../meaning/indexer.js'
import type { QuestionMeaning } from '../meaning/question.js'
import { leastDistance, packedSigns } from '../model/shortlist.js'
import { dot, type Embedding, wordMatcher } from '../model/vectors.js'
import { isForeign } from '../ranking/language.js'
import { conflicts } from './compare.js'
import { nameOf } from './gist.js'
import type { Known, KnownQuestions } from './known.js'
import type { Asked } from './asked.js'
import { coverage, isIn, overlap, type Wording } from './wording.js'

interface Scored {
  asked: Asked
  wording: Wording
  embedding?: Embedding
  score: number
}

const MAX_NEAR = 3
const SHORTLIST = 16
const MAX_SUBJECTS = 16
const WEIGHTS = { vector: 0.5, topics: 0.2, words: 0.3 }
const MIN_SCORE = 0.36
const MIN_OVERLAP = 0.45
// A suggestion that is this far behind the first would only distract from it.
const MAX_GAP = 0.2
// A question that repeats this much of another, and brings in a word like none of its own, asks something else.
const SAME_FRAME = 0.6
const LIKE_WORD = 0.3

/** The nearest first. Each is scored on its own, so no other question has any effect on it. */
export async function findNear(
  all: Known[],
  question: Wording,
  text: string,
  { known, model }: { known: KnownQuestions; model?: ReadyModel },
): Promise<{ asked: Asked; isContrary: boolean }[]> {
  // The reader keeps its last questions, so the search that follows does not embed this one again.
  const reading = model?.readQuestion({ text }, [])
  const byWords = nearestByWords(all, question, known)
  const leading = byWords.slice(0, 3).map(({ asked }) => ({ text: asked.wordings[0] ?? '' }))
  const isReadable = model && (model.embedder.isMultilingual || !isForeign(text, leading))
  const meaning = isReadable ? await reading : undefined
  const finalists = new Set([
    ...byWords,
    ...(model && meaning ? nearestByMeaning(all, meaning, model) : []),
  ])

  const scored = all
    .filter((one) => finalists.has(one))
    .flatMap(({ asked, wordings }) => {
      const embeddings = meaning ? model?.wordings.of(asked)?.embeddings : undefined
      return wordings
        .map((wording, at): Scored => {
          const embedding = embeddings?.[at]
          const score = scoreOf(overlap(question, wording), meaning, embedding)
          return { asked, wording, embedding, score }
        })
        .sort(byScore)
        .slice(0, 1)
    })
    .sort(byScore)
  const least = Math.max(MIN_SCORE, (scored[0]?.score ?? 0) - MAX_GAP)
  return scored
    .filter(({ score }) => score >= least)
    .slice(0, MAX_NEAR)
    .map((one) => ({
      asked: one.asked,
      isContrary: conflicts(question.gist, one.wording.gist) || addsSubject(question, one, meaning),
    }))
}

const byScore = (a: Scored, b: Scored): number => b.score - a.score

function scoreOf(words: number, meaning?: QuestionMeaning | null, embedding?: Embedding): number {
  if (!meaning || !embedding) return (words * MIN_SCORE) / MIN_OVERLAP
  return (
    WEIGHTS.vector * dot(meaning.own.vector, embedding) +
    WEIGHTS.topics * meaning.placement.agreement(embedding) +
    WEIGHTS.words * words
  )
}

/** Those with the highest values above 0. Of equals, the first. */
function best(all: Known[], valueOf: (one: Known) => number): Known[] {
  const top: { one: Known; value: number }[] = []
  for (const one of all) {
    const value = valueOf(one)
    if (value <= (top[SHORTLIST - 1]?.value ?? 0)) continue
    top.splice(top.findLastIndex((other) => other.value >= value) + 1, 0, { one, value })
    top.length = Math.min(top.length, SHORTLIST)
  }
  return top.map(({ one }) => one)
}

function nearestByWords(all: Known[], question: Wording, known: KnownQuestions): Known[] {
  const subjects = question.subjects.toSorted((a, b) => b.weight - a.weight).slice(0, MAX_SUBJECTS)
  const sums = new Map<Known, number>()
  for (const { keys, weight } of subjects) {
    const counted = new Set<Known>()
    for (const key of keys) for (const one of known.having(key)) counted.add(one)
    for (const one of counted) sums.set(one, (sums.get(one) ?? 0) + weight)
  }
  return best(all, (one) => {
    const sum = sums.get(one)
    // Of those that have the same words, the one with the fewest others.
    return sum ? sum + 0.1 / (1 + (one.wordings[0]?.subjects.length ?? 0)) : 0
  })
}

function nearestByMeaning(all: Known[], { own }: QuestionMeaning, model: ReadyModel): Known[] {
  const signs = packedSigns([own.vector])
  return best(all, ({ asked }) => {
    const vectors = model.wordings.of(asked)
    return vectors ? 1 - leastDistance(signs, vectors.signs) : 0
  })
}

/** Without the model nothing tells a new subject from another word for the same, so any new word counts. */
function addsSubject(
  question: Wording,
  { wording, embedding }: Scored,
  meaning?: QuestionMeaning | null,
): boolean {
  if (coverage(wording, question.keys) < SAME_FRAME) return false
  const added = question.subjects.filter((one) => one.weight === 1 && !isIn(one, wording.keys))
  return added.some(({ name }) => {
    const word = meaning?.own.words.find(({ text }) => nameOf(text) === name)
    return !word || !embedding || wordMatcher(word.vector)(embedding.wordSigns) < LIKE_WORD
  })
}
