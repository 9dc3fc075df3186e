import { isUtf8 } from 'node:buffer'
import { closest, distance } from 'fastest-levenshtein'
import iconv from 'iconv-lite'

export interface DecodedText {
  /** In NFC, with LF line ends and no byte-order mark. */
  text: string
  /** True when the bytes were not Unicode and were taken for Windows-1252. */
  guessed: boolean
}

/** The one place where a text file's bytes become a string. */
export function decodeText(bytes: Buffer): DecodedText {
  const encoding = detectEncoding(bytes)
  const text = iconv
    .decode(bytes, encoding)
    .replace(/\r+\n?/g, '\n')
    .normalize('NFC')
  return { text, guessed: encoding === 'windows-1252' }
}

function detectEncoding(bytes: Buffer): iconv.Encoding {
  const mark = bytes.subarray(0, 4).toString('hex')
  if (mark === 'fffe0000' || mark === '0000feff') return 'utf-32'
  if (mark.startsWith('fffe') || mark.startsWith('feff')) return 'utf-16'

  // Without a mark, UTF-16 shows in the zero byte that accompanies each Latin letter.
  const head = bytes.subarray(0, 512)
  if (head.filter((byte) => byte === 0).length > head.length / 3) return 'utf-16'
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252'
}

/** Counts as people do for limits: an emoji or a rare Chinese character is one, not two. */
export function characterCount(text: string): number {
  return text.length - (text.match(/[\u{10000}-\u{10FFFF}]/gu)?.length ?? 0)
}

/** A hint to append to a message about an unknown name. */
export function didYouMean(name: string, known: readonly string[]): string {
  const nearest = closest(name, known)
  return distance(name, nearest) <= 3 ? ` Did you mean ${nearest}?` : ''
}
