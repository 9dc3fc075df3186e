import { isEnglishWord } from '../words/dictionary.js'

// None of these is a common word of another language.
const FUNCTION_WORDS =
  /\b(the|and|are|you|your|our|with|that|this|does|what|how|which|where|when|who|have|must|from|there|they|can|any)\b/gi
// English prose has one of them in about every 35 letters, and other languages quote a few.
const MAX_LETTERS_EACH = 150

function readsAsEnglish(text: string): boolean {
  const letters = text.replace(/\P{L}+/gu, '')
  const isLatin = letters.replace(/\P{sc=Latin}+/gu, '').length > letters.length / 2
  return isLatin && (text.match(FUNCTION_WORDS)?.length ?? 0) * MAX_LETTERS_EACH >= letters.length
}

/** Notes, tables and records have few such words too, and are told by their vocabulary. */
function hasEnglishWords(text: string): boolean {
  const words = [...new Set(text.toLowerCase().match(/\p{L}{4,}/gu))].slice(0, 8)
  return words.filter(isEnglishWord).length > 0.6 * words.length
}

/**
 * A model for English would only blur what the words find in another language. A few keywords do not
 * show their language, so the passages that have them decide.
 */
export function isForeign(question: string, bestByWords: { text: string }[]): boolean {
  if (readsAsEnglish(question)) return false
  if (bestByWords.length === 0) return !/\p{sc=Latin}/u.test(question)
  const found = bestByWords.map(({ text }) => text).join(' ')
  return !readsAsEnglish(found) && !hasEnglishWords(`${question} ${found}`)
}
