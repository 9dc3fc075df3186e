import { closest, distance } from 'fastest-levenshtein'

/** Counts as people do for limits: an emoji or a rare Chinese character is one, not two. */
export function characterCount(text: string): number {
  return text.length - (text.match(/[\u{10000}-\u{10FFFF}]/gu)?.length ?? 0)
}

/**
 * Sorting a run of accents takes quadratic time, so one that no script has is parted by a joiner, as
 * in Unicode's stream-safe format.
 */
export function toNfc(text: string): string {
  return text.replace(/(?:(?!\u034f)\p{M}){30}(?=(?!\u034f)\p{M})/gu, '$&\u034f').normalize('NFC')
}

/** A hint to append to a message about an unknown name. */
export function didYouMean(name: string, known: readonly string[]): string {
  const nearest = closest(name, known)
  return distance(name, nearest) <= 3 ? ` Did you mean ${nearest}?` : ''
}
