export interface TextRange {
  start: number
  end: number
}

const MAX_SENTENCE_LENGTH = 700
const POSSIBLE_END = /[.!?]["'”’)\]]*\s+(?=["'“‘([]?[\p{Lu}\p{Lo}\p{N}])|[。！？]\s*/gu
const ABBREVIATION =
  /(^|[\s(])(\p{L}|(\p{L}\.)+\p{L}|inc|ltd|co|corp|no|vs|cf|art|sec|st|mr|mrs|ms|dr|approx)$/iu
const LIST_NUMBER = /^(\d+(\.\d+)*|[ivx]+)$/i

/** Intl.Segmenter breaks "U.S. Federal" in two, and takes quadratic time on Node 20. */
export function splitSentences(text: string): TextRange[] {
  const spans: TextRange[] = []
  let start = 0
  for (const { index, 0: ending } of text.matchAll(POSSIBLE_END)) {
    const before = text.slice(Math.max(start, index - 16), index)
    if (ending.startsWith('.') && (ABBREVIATION.test(before) || LIST_NUMBER.test(before))) continue
    pushCapped(spans, text, { start, end: index + ending.trimEnd().length })
    start = index + ending.length
  }
  if (start < text.length) pushCapped(spans, text, { start, end: text.length })
  return spans
}

/** Text without full stops is cut at a clause or a word, so that no quote is a whole page. */
function pushCapped(spans: TextRange[], text: string, { start: first, end }: TextRange): void {
  let start = first
  while (end - start > MAX_SENTENCE_LENGTH) {
    const window = text.slice(start, start + MAX_SENTENCE_LENGTH)
    const gaps = [window.lastIndexOf('; ') + 1, window.lastIndexOf(' ')]
    const gap = gaps.find((at) => at > MAX_SENTENCE_LENGTH / 2)
    const length = gap ?? window.replace(/\p{Cs}$/u, '').length
    spans.push({ start, end: start + length })
    start += gap === undefined ? length : length + 1
  }
  if (start < end) spans.push({ start, end })
}
