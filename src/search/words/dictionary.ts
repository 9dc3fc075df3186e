import { readFileSync } from 'node:fs'
import wordListPath from 'word-list'

let words: Buffer | undefined

/** The list is searched as it is: a Set of its 275,000 words would take ten times the memory. */
export function isEnglishWord(word: string): boolean {
  words ??= readFileSync(wordListPath)
  return words.includes(`\n${word}\n`)
}
