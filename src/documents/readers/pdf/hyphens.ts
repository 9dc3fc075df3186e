import { isEnglishWord } from '../../../search/words/dictionary.js'
import type { Line } from './pieces.js'

export type Joiner = (text: string, next?: string) => string

const PREFIX = /^(anti|co|de|e|multi|non|pre|re|semi)$/
// These are words too, but after a hyphen they are nearly always the end of one.
const SUFFIX = /^(able|ally|ant|ate|ed|er|ion|ions|ism|less|ness|or|ship|ting)$/

/** Gives a line as it runs on into the next, without a hyphen that is only the typesetter's. */
export function createLineJoiner(lines: Line[]): Joiner {
  let known: Set<string> | undefined
  const listed = new Map<string, boolean>()

  function isListed(word: string): boolean {
    if (!listed.has(word)) listed.set(word, isEnglishWord(word))
    return listed.get(word) === true
  }

  /** The document's own spelling counts first, and then the dictionary's. */
  function isCompound(written: string, tail: string, words: Set<string>): boolean {
    const head = written.toLowerCase()
    if (words.has(`${head}-${tail}`)) return true
    if (words.has(head + tail) || isListed(head + tail)) return false
    // As in "SaaS-based".
    if (/.\p{Lu}$/u.test(written)) return true
    const isWord = (part: string): boolean => words.has(part) || isListed(part)
    return !SUFFIX.test(tail) && (PREFIX.test(head) || isWord(head)) && isWord(tail)
  }

  return (text, next) => {
    if (text.endsWith('\u00ad')) return text.slice(0, -1)
    if (next === undefined) return text
    const isOneWord = /^\p{L}{8,}$/u.test(text)
    if (!isOneWord && !/[-‐‑]$/.test(text)) return `${text} `
    const words = (known ??= new Set(lines.flatMap(wordsOf)))
    const head = /(\p{L}+)[-‐‑]$/u.exec(text.slice(-40))?.[1]
    const tail = /^\p{Ll}+/u.exec(next)?.[0]
    // A word that is wider than its cell is broken with no hyphen.
    const isBroken = isOneWord && tail && !words.has(tail) && words.has(text.toLowerCase() + tail)
    if (!head) return isBroken || /\d[-‐‑]$/.test(text) ? text : `${text} `
    // As in "short- and long-term".
    if (/^(and|or|to) \p{L}+-\p{L}/u.test(next) && !isListed(head.toLowerCase() + (tail ?? '')))
      return `${text} `
    return !tail || isCompound(head, tail, words) ? text : text.slice(0, -1)
  }
}

/** With each pair that a hyphen joins. A line's first word may be the rest of one, and is left out. */
function wordsOf({ text }: Line): string[] {
  const words = text.toLowerCase().match(/[\p{L}‐‑-]+/gu) ?? []
  return words.flatMap((word, at) => {
    const parts = word.split(/[-‐‑]/)
    const pairs = parts.slice(1).map((part, before) => `${parts[before] ?? ''}-${part}`)
    return at > 0 ? [word, ...pairs] : pairs
  })
}
