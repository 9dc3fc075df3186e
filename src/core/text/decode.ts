import { isAscii, isUtf8 } from 'node:buffer'
import iconv from 'iconv-lite'
import { toNfc } from './characters.js'
import { detectEncoding } from './detect-encoding.js'

export interface DecodedText {
  /** In NFC, with LF line ends and no byte-order mark. */
  text: string
  /** How far the reading of bytes that are not Unicode can be trusted. Refuse an unlikely one. */
  guess: 'none' | 'likely' | 'unlikely'
  /** With a guess: the warning or the refusal, which names the encodings. */
  doubt?: string
}

// What a Western writer's UTF-8 holds. Pairs of Chinese or Korean bytes can pass for other letters.
const WESTERN_UTF8 = /^[\u00a0-\u00ff\u2010-\u2122\ufeff]$/
const IF_WRONG = 'save it as UTF-8 if letters look wrong'
const BETTER_KNOWN: Partial<Record<string, string>> = { GB18030: 'GBK (GB18030)', 'KOI8-U': 'KOI8' }
const UTF8_OR_STRAY_BYTE =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g

/** The one place where a text file's bytes become a string. */
export function decodeText(bytes: Buffer, declared = ''): DecodedText {
  // A declaration is often stale, so the bytes come first. Browsers read Latin-1 as Windows-1252.
  const usable =
    iconv.encodingExists(declared) && !/^(utf|iso-8859-1$|latin1|us-ascii)/i.test(declared)
  const encoding = detectUnicode(bytes) ?? (usable ? declared : null)
  const { text, ...trust }: DecodedText =
    decodeEscaped(bytes, encoding) ??
    (encoding ? { text: iconv.decode(bytes, encoding), guess: 'none' } : decodeByGuess(bytes))
  return { text: toNfc(text.replace(/^\ufeff+/, '').replace(/\r\r\n|\r\n?/g, '\n')), ...trust }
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

/** ISO-2022 has only ASCII bytes, and so passes for UTF-8. */
function decodeEscaped(bytes: Buffer, encoding: string | null): DecodedText | undefined {
  if (encoding !== 'utf-8' || !bytes.includes(0x1b) || !isAscii(bytes)) return undefined
  if (bytes.includes('\x1b$)')) return untold(bytes.toString(), ['ISO-2022-KR', 'ISO-2022-CN'])
  if (!bytes.includes('\x1b$B') && !bytes.includes('\x1b$@')) return undefined
  return told(new TextDecoder('iso-2022-jp').decode(bytes), 'ISO-2022-JP')
}

/** One pasted byte must not garble the rest of a UTF-8 file, so each sequence is read by itself. */
function decodeByGuess(bytes: Buffer): DecodedText {
  const western = iconv.decode(bytes, 'windows-1252')
  let [sequences, foreign, strays] = [0, 0, 0]
  const mixed = bytes
    .toString('latin1')
    .replace(UTF8_OR_STRAY_BYTE, (_sequence, utf8: string | undefined, at: number) => {
      if (!utf8) {
        strays++
        return western.charAt(at)
      }
      const character = bytes.toString('utf8', at, at + utf8.length)
      sequences++
      if (!WESTERN_UTF8.test(character)) foreign++
      return character.replace('\ufeff', '')
    })
  const patched: DecodedText = {
    text: mixed,
    guess: 'likely',
    doubt: `it is not all Unicode, and the rest was read as Windows-1252; ${IF_WRONG}`,
  }
  if (sequences >= strays * (foreign > 0 ? 5 : 1)) return patched

  const { encoding, candidates } = detectEncoding(bytes)
  if (!encoding) return untold(western, candidates)
  if (encoding === 'Windows-1252' && sequences >= strays) return patched
  return told(iconv.decode(bytes, encoding), encoding, candidates)
}

function told(text: string, encoding: string, others: string[] = []): DecodedText {
  const though = others.length > 0 ? `, though it may be ${either(others)}` : ''
  const lost = text.includes('\ufffd') ? ', in which some of its bytes mean nothing' : ''
  const doubt = `it is not Unicode, and was read as ${either([encoding])}${lost}${though}; ${IF_WRONG}`
  return { text, guess: 'likely', doubt }
}

function untold(text: string, candidates: string[]): DecodedText {
  const cause =
    candidates.length > 0
      ? `it may be ${either(candidates)}, but that cannot be told`
      : 'its encoding is not known'
  return { text, guess: 'unlikely', doubt: `${cause}; save it as UTF-8` }
}

function either(encodings: string[]): string {
  return encodings
    .slice(0, 3)
    .map((name) => BETTER_KNOWN[name] ?? name)
    .join(' or ')
}
