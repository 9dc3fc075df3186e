import type { Searchable } from '../passage.js'
import { IDENTIFIER_MARK, isCode } from '../words/analyzer.js'
import { isEnglishWord } from '../words/dictionary.js'
import type { QueryTerm } from '../words/query.js'
import { termsOf } from '../words/terms.js'

const PASSAGES_TO_READ = 5
// Of the question's words, by rarity. "Is data in AWS encrypted at rest?" is not about AWS.
const MIN_SHARE = 0.4

/** The terms of a question's codes, or else of the names and numbers that it is mostly about. */
export function exactThingsIn(asked: QueryTerm[], bestByWords: Searchable[]): string[] {
  const codes = asked.flatMap(({ concepts }) => concepts.filter(isCode))
  if (codes.length > 0) return codes
  const texts = bestByWords.slice(0, PASSAGES_TO_READ).map(({ text }) => text)
  const things = asked.flatMap(({ term, concepts, rarity, isLight }) => {
    const identifier = concepts.find((concept) => concept.startsWith(IDENTIFIER_MARK))
    // A word of the vocabulary has others that stand for it.
    const isThing = identifier ?? (concepts.length === 0 && !isLight && isName(term, texts))
    return isThing ? [{ term: identifier ?? term, rarity }] : []
  })
  const weightOf = (terms: { rarity: number }[]): number =>
    terms.reduce((sum, { rarity }) => sum + rarity, 0)
  return weightOf(things) >= MIN_SHARE * weightOf(asked) ? things.map(({ term }) => term) : []
}

/** People type names in lower case, so the documents decide. A capital that opens a sentence shows nothing. */
function isName(term: string, texts: string[]): boolean {
  if (!/^[a-z\d]{3,}$/.test(term)) return false
  // A stem may end in a letter that its word does not have.
  const likely = new RegExp(`(?:(^|[.!?] )|\\b)(${term.slice(0, -1)}\\w*)( [a-z])?`, 'gim')
  const uses = texts
    .flatMap((text) => [...text.matchAll(likely)])
    .map(([, opening, word = '', next]) => ({
      word,
      opensSentence: opening !== undefined && next !== undefined,
    }))
    .filter(({ word }) => termsOf(word)[0] === term)
  return (
    uses.every(({ word }) => /[A-Z]|\d{3}/.test(word)) &&
    uses.some(({ word, opensSentence }) => !opensSentence || !isEnglishWord(word.toLowerCase()))
  )
}

/** "Do you meet CC6.8?" is answered by nothing that lacks the code, however like it CC6.1 looks. */
export function isAboutACode(terms: QueryTerm[]): boolean {
  const own = terms.filter(({ fromContext, isLight }) => !fromContext && !isLight)
  const inCodes = own.filter(({ concepts }) => concepts.some(isCode))
  return inCodes.length > 0 && 2 * inCodes.length >= own.length
}
