import type { Passage } from '../../../documents/document.js'
import type { QueryTerm } from '../../../search/words/query.js'
import type { Ranking } from '../../../search/words/rank.js'
import type { Excerpt } from './excerpts.js'
import type { ExpectedAnswer } from './expected-answer.js'
import { readPassage } from './readings.js'

const MAX_QUOTES = 3
// A question's term counts fully in the sentence, and less the further away it stands.
const CREDIT = { sentence: 1, label: 0.8, title: 0.6, passage: 0.3 }
const SYNONYM_CREDIT = 0.75
// Among excerpts that cover the question: a better passage, the kind of answer asked for, and
// the start of a section, where writers put the point.
const BONUS = { passage: 0.5, kind: 0.3, opening: 0.05, context: 0.5 }
// The share of the question, by the rarity of its terms, that the best excerpt must cover.
const MIN_COVERAGE = 0.5
// The share for an excerpt whose passage lacks the question's rarest word, which is usually its point.
const MIN_COVERAGE_WITHOUT_KEY = 0.7
// A sentence that only says where else to look is a poor answer.
const POINTS_ELSEWHERE =
  /\b(can be found|for more (information|details)|please (see|refer)|learn more|read more)\b/i
const POINTER_PENALTY = 0.7
// A long question is measured by this many of its terms: no one sentence repeats them all.
const TERMS_THAT_COUNT = 4
// A longer sentence than this, in terms, matches more questions by chance, and is marked down.
const USUAL_LENGTH = 15
const MIN_SHARE_OF_BEST = 0.8
const MAX_OVERLAP = 0.7

interface Scored {
  excerpt: Excerpt
  terms: Set<string>
  /** Whether any word of the question stands in the sentence itself. */
  isDirect: boolean
  isGoodEnough: boolean
  score: number
}

/** The few excerpts that best match the question, or none if no excerpt matches well. */
export function selectExcerpts(ranking: Ranking<Passage>, kind?: ExpectedAnswer): Excerpt[] {
  const candidates = ranking.hits.flatMap(({ passage, score }) =>
    scoreExcerpts(passage, score / (ranking.hits[0]?.score ?? score), ranking, kind),
  )
  const chosen: Scored[] = []
  const good = candidates.filter(({ isGoodEnough }) => isGoodEnough)
  for (const candidate of good.sort((a, b) => b.score - a.score)) {
    const floor = (chosen[0]?.score ?? 0) * MIN_SHARE_OF_BEST
    if (chosen.length === MAX_QUOTES || candidate.score < floor) break
    // A heading's match may choose the first quote, but is too little to add another.
    if (chosen.length > 0 && !candidate.isDirect) continue
    if (!chosen.some((earlier) => repeats(candidate, earlier))) chosen.push(candidate)
  }
  return chosen.map(({ excerpt }) => excerpt)
}

function scoreExcerpts(
  passage: Passage,
  standing: number,
  { terms: all, readTerms }: Ranking<Passage>,
  kind?: ExpectedAnswer,
): Scored[] {
  const own = all.filter(({ fromContext }) => !fromContext)
  // "How long are they kept?" has no subject but the earlier question's.
  const [asked, context] = own.some(({ isLight }) => !isLight)
    ? [own, all.filter(({ fromContext }) => fromContext)]
    : [all.filter(({ fromContext, isLight }) => !fromContext || !isLight), []]
  const heading = passage.headings.at(-1) ?? ''
  const { inTitle, inPassage, excerpts } = readPassage(passage, readTerms)

  const [key] = asked.toSorted((a, b) => b.rarity - a.rarity)
  const hasKey = key !== undefined && presenceIn(inPassage, key) + presenceIn(inTitle, key) > 0
  const needed = hasKey ? MIN_COVERAGE : MIN_COVERAGE_WITHOUT_KEY

  return excerpts.map(({ excerpt, terms, inLabel }): Scored => {
    const places: [Set<string>, number][] = [
      [terms, CREDIT.sentence],
      [inLabel, CREDIT.label],
      [inTitle, CREDIT.title],
      [inPassage, CREDIT.passage],
    ]
    const coverage = coverageOf(asked, places)
    const fitsKind = kind?.gives.test(excerpt.quote)
      ? 1 + Number(kind.heading?.test(heading) ?? 0)
      : 0
    const bonus =
      BONUS.passage * standing +
      BONUS.kind * fitsKind +
      BONUS.opening * Number(excerpt.opensPassage) +
      BONUS.context * coverageOf(context, places)
    const wordCount = [...terms].filter((term) => !term.startsWith('#')).length
    const wordiness = Math.max(1, wordCount / USUAL_LENGTH) ** 0.25
    const isDirect = asked.some((term) => presenceIn(terms, term) > 0)
    // Every row shares its table's header, so that alone does not single one out.
    const isGoodEnough = coverage >= needed && (isDirect || excerpt.columns.length === 0)
    const penalty = POINTS_ELSEWHERE.test(excerpt.core) ? POINTER_PENALTY : 1
    return {
      excerpt,
      terms,
      isDirect,
      isGoodEnough,
      score: (penalty * coverage * (1 + bonus)) / wordiness,
    }
  })
}

function coverageOf(asked: QueryTerm[], places: [Set<string>, number][]): number {
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0)
  const needed = sum(
    asked
      .map(({ rarity }) => rarity)
      .sort((a, b) => b - a)
      .slice(0, TERMS_THAT_COUNT),
  )
  const matched = sum(
    asked.map(
      (term) =>
        term.rarity *
        Math.max(...places.map(([terms, credit]) => credit * presenceIn(terms, term))),
    ),
  )
  return needed > 0 ? matched / needed : 0
}

function presenceIn(terms: Set<string>, { term, concepts }: QueryTerm): number {
  if (terms.has(term)) return 1
  return concepts.some((concept) => terms.has(concept)) ? SYNONYM_CREDIT : 0
}

/** Policies copy whole sentences from each other, and one copy is enough. */
function repeats(a: Scored, b: Scored): boolean {
  const [one, other] = [a.excerpt, b.excerpt]
  if (one.passage === other.passage && one.start < other.end && other.start < one.end) return true
  if (one.passage.document.record && other.passage.document.record) return false
  const shared = [...a.terms].filter((term) => b.terms.has(term)).length
  return shared / (a.terms.size + b.terms.size - shared) > MAX_OVERLAP
}
