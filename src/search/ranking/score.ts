import type { Excerpt } from '../passage.js'
import type { Signs } from './signs.js'

export interface Candidate<P> {
  passage: P
  excerpt: Excerpt
  signs: Signs
}

export interface Match<P> extends Candidate<P> {
  score: number
  /** The chance that it is the answer, if one of them is. */
  share: number
  /** False when it is hardly worth a reader's look. */
  isNear: boolean
}

/** What a whole ranking shows of whether the documents hold an answer. */
export interface AnswerSigns {
  /** The score of the best excerpt. */
  best: number
  /** The most that any excerpt is about the question's topic. */
  topicFound: number
  /** How like a known topic the question is. */
  topicKnown: number
  /** The same, as a reason to ask for more: any text on security scores well for a usual question. */
  usualQuestion: number
  /** The share of the question's words that stand in or around the best excerpt. */
  covered: number
}

export type Verdict = 'confident' | 'unsure' | 'off_subject'

/** A weighted sum of signs, and what it has to reach. */
export interface Test {
  weights: Partial<AnswerSigns>
  threshold: number
}

export interface Weights {
  excerpt: Partial<Signs>
  /** An excerpt that scores less is hardly ever the answer. */
  minScore: number
  confident: Test
  onSubject: Test
}

// Rules, which hold whatever the fitted weights are. The labelled questions have few cases of them.
export const RULES: Partial<Signs> = { vendorRule: -5, context: 2 }
const EXACT_BONUS = 8
const PASSAGE = { evenness: 0.7, weights: { passageMeaning: 5, standing: 1.5 } }
// Few buyers' questions are further from every topic, so the fit says nothing of those that are.
const MIN_FITTED_NEARNESS = 0.52

export function weigh<Name extends string>(
  signs: Partial<Record<Name, number>>,
  weights: Partial<Record<Name, number>>,
): number {
  let total = 0
  for (const name in weights) total += (weights[name] ?? 0) * (signs[name] ?? 0)
  return total
}

/** Best first. */
export function scoreCandidates<P>(
  candidates: Candidate<P>[],
  { excerpt: weights, minScore }: Pick<Weights, 'excerpt' | 'minScore'>,
): Match<P>[] {
  const matches = candidates.map(({ passage, excerpt, signs }) => {
    const score = weigh(signs, weights) + weigh(signs, RULES)
    // The bonus sets the order, and is no reason for confidence.
    return {
      passage,
      excerpt,
      signs,
      score,
      isNear: score >= minScore || signs.exact > 0,
      share: Math.exp(score + EXACT_BONUS * signs.exact),
    }
  })
  const total = matches.reduce((sum, { share }) => sum + share, 0)
  for (const match of matches) match.share /= total
  return matches.sort((a, b) => b.share - a.share)
}

/** Best first. Several good excerpts count for more than one, and so does the passage as a whole. */
export function sharesByPassage<P>(matches: Match<P>[]): Map<P, number> {
  const shares = new Map<P, number>()
  for (const { passage, share, signs } of matches) {
    const own = share ** PASSAGE.evenness * Math.exp(weigh(signs, PASSAGE.weights))
    shares.set(passage, (shares.get(passage) ?? 0) + own)
  }
  return new Map([...shares].sort(([, a], [, b]) => b - a))
}

export function answerSignsOf(matches: Match<unknown>[], topicKnown: number): AnswerSigns {
  return {
    best: matches[0]?.score ?? 0,
    covered: matches[0]?.signs.coverage ?? 0,
    topicFound: Math.max(0, ...matches.map(({ signs }) => signs.topic ?? 0)),
    topicKnown,
    usualQuestion: Math.max(topicKnown, MIN_FITTED_NEARNESS),
  }
}

export function verdictOf(
  matches: Match<unknown>[],
  topicKnown: number,
  { confident, onSubject }: Weights,
): Verdict {
  const signs = answerSignsOf(matches, topicKnown)
  const passes = ({ weights, threshold }: Test): boolean =>
    matches.length > 0 && weigh(signs, weights) >= threshold
  if (!passes(onSubject) && !matches[0]?.signs.exact) return 'off_subject'
  return passes(confident) ? 'confident' : 'unsure'
}
