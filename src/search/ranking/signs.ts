import { LRUCache } from 'lru-cache'
import type { Excerpt, Searchable } from '../passage.js'
import { type Analyze, termSetOf } from '../words/analyzer.js'
import type { QueryTerm } from '../words/query.js'
import { standingsOf } from '../words/rank.js'
import { exactThingsIn } from './exact.js'
import { expectedAnswerTo } from './expected-answer.js'

/** What the search model says of an excerpt. */
export interface MeaningSigns {
  /** How like the question it is, and how like it its whole passage is. */
  meaning: number
  passageMeaning: number
  /** It has words that mean what the question's do. */
  likeWords: number
  /** It is about the question's topic. */
  topic: number
  /** Its passage is about security at large. */
  generality: number
}

/** What its words say. Each is from 0 to 1. */
export interface WordSigns {
  /** The share of the question's words, by rarity, that stand in or around it. */
  coverage: number
  /** Its passage's BM25 score, over the best. */
  standing: number
  /** It gives a place for "where", a time for "how long", and so on. */
  expectedKind: number
  /** It only says what the document is for, or where else to look. */
  preamble: number
  /** It is what the company demands of its vendors, and the question is not about those. */
  vendorRule: number
  /** It has the name or the number that the question is about. */
  exact: number
  /** It has the words of the turns before. */
  context: number
}

export type Signs = WordSigns & Partial<MeaningSigns>

export interface Asked {
  text: string
  terms: QueryTerm[]
  /** By words, best first. */
  hits: { passage: Searchable; score: number }[]
}

/** A passage's excerpts and terms, whatever the question. */
interface Analysed {
  excerpts: Excerpt[]
  inTitle: Set<string>
  inPassage: Set<string>
  byExcerpt: ({ inCore: Set<string>; inLabel: Set<string> } | undefined)[]
}

// A question's term counts fully in the sentence, and less the further away it stands.
const CREDIT = { sentence: 1, label: 0.8, title: 0.6, passage: 0.3 }
const SYNONYM_CREDIT = 0.75

const OPENING_HEADING = /\b(purpose|scope|background|overview|introduction)\b/i
const SAYS_NOTHING =
  /\b(this|the) (policy|document|section|plan|procedure)s? (\w+ )?(defines|describes|applies|outlines|establishes|covers|is to|explains)|\bpurpose of this\b|\b(can be found|for more (information|details)|please (see|refer)|learn more|read more)\b/i
const VENDORS =
  /\b(vendors?|suppliers?|sub-?processors?|subcontractors?|third[- ]part(y|ies)|providers?|partners?|outsourc\w+|supply chain)\b/i
const DEMANDS =
  /\b(must|shall|should|requires?|required|obtain\w*|asks?|request\w*|review\w*|assess\w*|evaluat\w+|expect\w*|checks?|collects?|verif\w+)\b/i

export interface SignReader {
  excerptsOf(passage: Searchable): Excerpt[]
  /** Returns a function that gives the signs of a passage's nth excerpt for this question. */
  signsFor(asked: Asked): (passage: Searchable, index: number) => WordSigns
}

export function createSignReader(analyze: Analyze): SignReader {
  // Questions keep meeting the same few passages, and analysing them is much of the work of an answer.
  const recent = new LRUCache<Searchable, Analysed>({ max: 500 })

  function analysed(passage: Searchable): Analysed {
    const known = recent.get(passage) ?? {
      excerpts: passage.excerpts(),
      inTitle: termSetOf([passage.document.title, ...passage.headings].join(' '), analyze),
      inPassage: termSetOf(passage.text, analyze),
      byExcerpt: [],
    }
    recent.set(passage, known)
    return known
  }

  return {
    excerptsOf: (passage) => analysed(passage).excerpts,

    signsFor({ text, terms, hits }) {
      const own = terms.filter(({ fromContext }) => !fromContext)
      // "How long are they kept?" has no subject but the earlier question's.
      const [asked, context] = own.some(({ isLight }) => !isLight)
        ? [own, terms.filter(({ fromContext }) => fromContext)]
        : [terms.filter(({ fromContext, isLight }) => !fromContext || !isLight), []]
      const expected = expectedAnswerTo(text)
      const exact = exactThingsIn(
        asked,
        hits.map(({ passage }) => passage),
      )
      const asksOfVendors = VENDORS.test(text)
      const standing = standingsOf(hits)

      return (passage, index) => {
        const { excerpts, inTitle, inPassage, byExcerpt } = analysed(passage)
        const { quote, core, label } = excerpts[index] as Excerpt
        const heading = passage.headings.at(-1) ?? ''
        const { inCore, inLabel } = (byExcerpt[index] ??= {
          inCore: termSetOf(core, analyze),
          inLabel: termSetOf(`${label} ${heading}`, analyze),
        })
        const places: Place[] = [
          [inCore, CREDIT.sentence],
          [inLabel, CREDIT.label],
          [inTitle, CREDIT.title],
          [inPassage, CREDIT.passage],
        ]
        const stated = `${label} ${quote}`
        const isAboutVendors = VENDORS.test(`${stated} ${heading || passage.document.title}`)
        return {
          coverage: coverageOf(asked, places),
          context: coverageOf(context, places),
          standing: standing.get(passage) ?? 0,
          expectedKind: expected?.gives.test(quote)
            ? expected.heading?.test(heading)
              ? 1
              : 0.5
            : 0,
          preamble: Number(OPENING_HEADING.test(heading) || SAYS_NOTHING.test(core)),
          vendorRule: Number(!asksOfVendors && isAboutVendors && DEMANDS.test(stated)),
          exact: Number(
            exact.length > 0 && exact.every((term) => inCore.has(term) || inLabel.has(term)),
          ),
        }
      }
    },
  }
}

export function joinSigns(words: WordSigns, meaning: MeaningSigns | undefined): Signs {
  if (!meaning) return words
  // The model does not know that MFA is 2FA, or what a typo was meant to be. The vocabulary does.
  return Object.assign(words, meaning, { likeWords: Math.max(meaning.likeWords, words.coverage) })
}

type Place = [terms: Set<string>, credit: number]

function coverageOf(asked: QueryTerm[], places: Place[]): number {
  let [matched, total] = [0, 0]
  for (const term of asked) {
    total += term.rarity
    matched +=
      term.rarity * Math.max(...places.map(([terms, credit]) => credit * presenceIn(terms, term)))
  }
  return total > 0 ? matched / total : 0
}

function presenceIn(terms: Set<string>, { term, concepts }: QueryTerm): number {
  if (terms.has(term)) return 1
  return concepts.some((concept) => terms.has(concept)) ? SYNONYM_CREDIT : 0
}
