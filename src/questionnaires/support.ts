import { subjectsOf } from '../chat/providers/quotes/expected-answer.js'
import { type Analyze, createAnalyzer } from '../search/words/analyzer.js'
import { LIGHT_TERMS } from '../search/words/query.js'
import { isUnspaced } from '../search/words/terms.js'

const MIN_SHARE = 2 / 3
let analyze: Analyze | undefined

/**
 * Whether a quote has most of a question's words, or their synonyms. In the chat, a near miss is a
 * lead that the visitor can judge. In a file that is sent off, it would pass for the company's answer.
 */
export function speaksTo(question: string, quote: string): boolean {
  analyze ??= createAnalyzer([])
  const [asked, given] = [analyze(subjectsOf(question)), analyze(quote)]
  const present = new Set([...given.terms, ...given.mentions.map(({ concept }) => concept)])
  const isCovered = asked.terms.flatMap((term, at) => {
    // Half of the character pairs in a script without spaces are no word.
    if (LIGHT_TERMS.has(term) || (isUnspaced(term) && !present.has(term))) return []
    const concepts = asked.mentions.filter(
      ({ start, length }) => at >= start && at < start + length,
    )
    return [present.has(term) || concepts.some(({ concept }) => present.has(concept))]
  })
  return isCovered.filter(Boolean).length >= MIN_SHARE * isCovered.length
}
