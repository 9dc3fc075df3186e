import { posix } from 'node:path'
import type { Block } from '../../document.js'
import { tidy } from '../html.js'

const JUNK =
  /^(microsoft (word|powerpoint|excel)\b|untitled|\(?(anonymous|unspecified)|(document|presentation|slide|title)\s?\d*$)|\.(docx?|pdf|odt|rtf|pptx?|xlsx?|html?|indd|tex|dvi|md)$|_.*_|:[\\/]/i
const VERSION = /^(v?\d+|final|draft|copy|current|signed|rev)$/
const COVER_BLOCKS = 8
const MAX_LENGTH = 150

const wordsOf = (text: string): string[] =>
  text
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.filter((word) => !VERSION.test(word)) ?? []

/** The share of words that two names have in common. */
function likeness(one: string, other: string): number {
  const [a, b] = [new Set(wordsOf(one)), new Set(wordsOf(other))]
  return [...a].filter((word) => b.has(word)).length / Math.max(1, a.size, b.size)
}

/** The title on which two of the file's name, its Title field and its cover agree. */
export function titleOf(path: string, field: unknown, blocks: Block[]): string | undefined {
  const name = posix.parse(path).name
  const text = typeof field === 'string' && field.length <= MAX_LENGTH ? tidy(field) : ''
  const stated = JUNK.test(text) ? '' : text
  const cover = blocks
    .slice(0, COVER_BLOCKS)
    .filter(({ page, kind, text }) => page === 1 && kind !== 'row' && text.length <= MAX_LENGTH)
    .filter(({ kind, text }) => kind === 'heading' || !text.endsWith('.'))
    .map((block) => block.text.replace(/ \([^()]*\d{4}\)$/, ''))
  const nearest = (to: string): string | undefined =>
    cover
      .filter((line) => likeness(line, to) >= 0.6)
      .sort((a, b) => likeness(b, to) - likeness(a, to))[0]
  const isOnCover = nearest(stated) !== undefined
  return isOnCover || likeness(stated, name) >= 0.6 ? stated : nearest(name)
}
