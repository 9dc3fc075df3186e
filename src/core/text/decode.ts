import { isUtf8 } from 'node:buffer'
import iconv from 'iconv-lite'
import { toNfc } from './characters.js'

export interface DecodedText {
  /** In NFC, with LF line ends and no byte-order mark. */
  text: string
  /** Bytes that are not Unicode are read as Windows-1252. This says how far that can be trusted. */
  guess: 'none' | 'likely' | 'unlikely'
}

// Western text has an accent here and there. Runs of them mean Cyrillic, Chinese or the like.
const RUN_OF_HIGH_BYTES = /[\xa1-\xff]{4}/
// Windows-1252 does not use these, and Shift-JIS punctuation starts with the first.
const UNASSIGNED_BYTE = /^[\x81\x8d\x8f\x90\x9d]$/
const UTF8_OR_STRAY_BYTE =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g

/** The one place where a text file's bytes become a string. */
export function decodeText(bytes: Buffer, declared = ''): DecodedText {
  // A declaration is often stale, so the bytes come first. Browsers read Latin-1 as Windows-1252.
  const usable =
    iconv.encodingExists(declared) && !/^(utf|iso-8859-1$|latin1|us-ascii)/i.test(declared)
  const encoding = detectUnicode(bytes) ?? (usable ? declared : null)
  const { text, guess } = encoding
    ? { text: iconv.decode(bytes, encoding), guess: 'none' as const }
    : decodeByGuess(bytes)
  return {
    text: toNfc(text.replace(/^\ufeff+/, '').replace(/\r\r\n|\r\n?/g, '\n')),
    guess,
  }
}

function detectUnicode(bytes: Buffer): iconv.Encoding | null {
  const mark = bytes.subarray(0, 4).toString('hex')
  if (mark === 'fffe0000' || mark === '0000feff') return 'utf-32'
  if (mark.startsWith('fffe') || mark.startsWith('feff')) return 'utf-16'

  // Without a mark, UTF-16 shows in the zero byte that accompanies each Latin letter.
  const head = bytes.subarray(0, 512)
  if (head.filter((byte) => byte === 0).length > head.length / 3) return 'utf-16'
  return isUtf8(bytes) ? 'utf-8' : null
}

/** One pasted byte must not garble the rest of a UTF-8 file, so each sequence is read by itself. */
function decodeByGuess(bytes: Buffer): DecodedText {
  const raw = bytes.toString('latin1')
  const western = iconv.decode(bytes, 'windows-1252')
  let utf8LessStrays = 0
  let unassigned = 0
  const text = raw.replace(UTF8_OR_STRAY_BYTE, (sequence, utf8: string | undefined, at: number) => {
    utf8LessStrays += utf8 ? 1 : -1
    if (UNASSIGNED_BYTE.test(sequence)) unassigned++
    return utf8
      ? bytes.toString('utf8', at, at + utf8.length).replace('\ufeff', '')
      : western.charAt(at)
  })
  if (utf8LessStrays >= 0) return { text, guess: 'likely' }
  return {
    text: western,
    guess: unassigned > 0 || RUN_OF_HIGH_BYTES.test(raw) ? 'unlikely' : 'likely',
  }
}
