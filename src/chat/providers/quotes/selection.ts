import type { Ranking } from '../../../documents/search/search-index.js'
import { termsOf } from '../../../documents/search/terms.js'
import type { AnswerKind } from './answer-kinds.js'
import { type Excerpt, excerptsOf } from './excerpts.js'

const MAX_QUOTES = 3
// A question's term counts fully in the sentence, and less the further away it stands.
const CREDIT = { sentence: 1, label: 0.8, title: 0.6, passage: 0.3 }
// Among excerpts that cover the question: a better passage, the kind of answer asked for, and
// the start of a section, where writers put the point.
const BONUS = { passage: 0.5, kind: 0.3, opening: 0.05 }
// The share of the question, by the rarity of its terms, that the best excerpt must cover.
const MIN_COVERAGE = 0.5
// A long question is measured by this many of its terms: no one sentence repeats them all.
const TERMS_THAT_COUNT = 4
// A longer sentence than this, in terms, matches more questions by chance, and is marked down.
const USUAL_LENGTH = 15
const MIN_SHARE_OF_BEST = 0.75
const MAX_OVERLAP = 0.7

interface Scored {
  excerpt: Excerpt
  terms: Set<string>
  coverage: number
  score: number
}

/** The few excerpts that best match the question, or none if no excerpt matches well. */
export function selectExcerpts({ hits, weights }: Ranking, kind?: AnswerKind): Excerpt[] {
  const needed = [...weights.values()]
    .sort((a, b) => b - a)
    .slice(0, TERMS_THAT_COUNT)
    .reduce((sum, weight) => sum + weight, 0)

  const candidates = hits.flatMap(({ passage, score: passageScore }) => {
    const heading = passage.headings.at(-1) ?? ''
    const inTitle = new Set(termsOf([passage.document.title, ...passage.headings].join(' ')))
    const inPassage = new Set(termsOf(passage.text))
    const standing = passageScore / (hits[0]?.score ?? passageScore)

    return excerptsOf(passage).map((excerpt): Scored => {
      const terms = new Set(termsOf(excerpt.core))
      const inLabel = new Set(termsOf(`${excerpt.label} ${heading}`))
      let matched = 0
      for (const [term, weight] of weights) {
        if (terms.has(term)) matched += weight * CREDIT.sentence
        else if (inLabel.has(term)) matched += weight * CREDIT.label
        else if (inTitle.has(term)) matched += weight * CREDIT.title
        else if (inPassage.has(term)) matched += weight * CREDIT.passage
      }
      const coverage = matched / needed
      const fitsKind = kind?.gives.test(excerpt.quote)
        ? 1 + Number(kind.heading?.test(heading) ?? 0)
        : 0
      const bonus =
        BONUS.passage * standing +
        BONUS.kind * fitsKind +
        BONUS.opening * Number(excerpt.opensPassage)
      const wordiness = Math.max(1, terms.size / USUAL_LENGTH) ** 0.25
      return { excerpt, terms, coverage, score: (coverage * (1 + bonus)) / wordiness }
    })
  })

  const chosen: Scored[] = []
  const good = candidates.filter(({ coverage }) => coverage >= MIN_COVERAGE)
  for (const candidate of good.sort((a, b) => b.score - a.score)) {
    const floor = (chosen[0]?.score ?? 0) * MIN_SHARE_OF_BEST
    if (chosen.length === MAX_QUOTES || candidate.score < floor) break
    // A heading's match may choose the first quote, but is too little to add another.
    if (chosen.length > 0 && ![...weights.keys()].some((term) => candidate.terms.has(term)))
      continue
    if (!chosen.some((earlier) => repeats(candidate, earlier))) chosen.push(candidate)
  }
  return chosen.map(({ excerpt }) => excerpt)
}

/** Policies copy whole sentences from each other, and one copy is enough. */
function repeats(a: Scored, b: Scored): boolean {
  const [one, other] = [a.excerpt, b.excerpt]
  if (one.passage === other.passage && one.start < other.end && other.start < one.end) return true
  const shared = [...a.terms].filter((term) => b.terms.has(term)).length
  return shared / (a.terms.size + b.terms.size - shared) > MAX_OVERLAP
}
