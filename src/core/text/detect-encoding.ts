// chardet always names an encoding, and is often wrong about a short or mostly ASCII file. So each
// reading is also weighed by how surprising its letters are: roughly -ln of their probability.
import { createRequire } from 'node:module'
import type { analyse } from 'chardet'
import iconv from 'iconv-lite'
import { CODE_PAGES, type CodePage, WESTERN } from './code-pages.js'

export interface Detection {
  /** Missing if it cannot be told. */
  encoding?: string
  /** The others that it may be, likeliest first. */
  candidates: string[]
}

const SAMPLE_BYTES = 4096
const MIN_BYTES = 4
const CONTEXT_BYTES = 24
/** How far a reading must be ahead of the next. */
const LEAD = 6
/** Most such files are Western, so other readings start behind. */
const HANDICAP = 5
const CHARDET_WEIGHT = 4
/** For each byte beyond ASCII. Above it, even the best reading is no text. */
const MAX_SURPRISE = 6.5
const ASCII_SURPRISE = 3
const IMPOSSIBLE = 25

const LETTER = /[\p{L}\p{M}]/u
const RUSSIAN = /[а-яё]/i
const ASCII_LETTER = /[a-z]/i
const EAST_ASIAN_MARK = /[\u3000-\u301f！（），：；？．・ー…“”]/
const TYPOGRAPHY = /[\u00a0\u00ad‘’“”„–—…•«»€£§©®™°·¿¡ºª´№،]/

const isUpper = (letter: string): boolean => letter !== letter.toLowerCase()
const isLower = (letter: string): boolean => letter !== letter.toUpperCase()
const isWide = (character: string): boolean => character > '\x7f'
const isWideLetter = (character: string): boolean => isWide(character) && LETTER.test(character)

export function detectEncoding(bytes: Buffer): Detection {
  const sample = sampleOf(bytes)
  // Loaded only now, since nearly every file is UTF-8.
  const chardet = createRequire(import.meta.url)('chardet') as { analyse: typeof analyse }
  const [favourite] = chardet.analyse(sample)

  const readings = CODE_PAGES.map((page) => {
    const text = iconv.decode(sample, page.name)
    const surprise = Math.min(...page.languages.map((letters) => surpriseOf(text, page, letters)))
    const help = page.detected?.test(favourite?.name ?? '') ? CHARDET_WEIGHT : 0
    const handicap = page === WESTERN ? 0 : HANDICAP
    return { page, text, surprise, score: surprise + handicap - help }
  }).sort((a, b) => a.score - b.score)
  const [best] = readings
  const wideBytes = sample.filter((byte) => byte > 0x7f).length
  const allowed = ASCII_SURPRISE * (sample.length - wideBytes) + MAX_SURPRISE * wideBytes
  if (!best) return { candidates: [] }

  const close = readings
    .filter(({ score }) => score < best.score + LEAD)
    .filter(({ text }, at, all) => all.findIndex((other) => other.text === text) === at)
  const names = close.map(({ page }) => page.name)
  const looksWestern = !/[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]/.test(sample.toString('latin1'))
  if (
    best.page === WESTERN ||
    readings.some((one) => one.page === WESTERN && one.text === best.text)
  ) {
    const better = readings.filter(
      ({ surprise, text }) => surprise < best.surprise && text !== best.text,
    )
    if (better[0] && better[0].page.script !== 'latin')
      return { candidates: [...new Set([WESTERN.name, ...better.map(({ page }) => page.name)])] }
    return looksWestern || best.surprise <= allowed
      ? { encoding: WESTERN.name, candidates: better.map(({ page }) => page.name) }
      : { candidates: [] }
  }
  if (best.surprise > allowed) return { candidates: [] }
  // A letter or two is too little to go by.
  if (best.page.script !== 'latin' && wideBytes < MIN_BYTES)
    return { candidates: [...new Set([...names, WESTERN.name])] }
  return close.length === 1 ? { encoding: best.page.name, candidates: [] } : { candidates: names }
}

/** The places with bytes beyond ASCII. A word counts once, or one name in each row would decide. */
function sampleOf(bytes: Buffer): Buffer {
  const raw = bytes.toString('latin1')
  const seen = new Set<string>()
  // No second byte is below @, so no character is cut in two.
  const runs =
    /[\x80-\xff](?:[\x40-\xff]|\d(?=[\x81-\xfe]\d)|(?<=[\x81-\xfe]\d[\x81-\xfe])\d){0,4000}/g
  let [sample, done] = ['', 0]
  for (const { 0: run, index } of raw.matchAll(runs)) {
    const before = raw.slice(Math.max(done, index - CONTEXT_BYTES), index)
    const word = before.slice(-1) + run
    if (!seen.has(word)) sample += (index - done > CONTEXT_BYTES ? ' ' : '') + before + run
    seen.add(word)
    done = index + run.length
    if (sample.length > SAMPLE_BYTES) break
  }
  return Buffer.from(`${sample} `, 'latin1')
}

function surpriseOf(text: string, page: CodePage, letters: string): number {
  // Icelandic is rare, and Turkish read as Western looks just like it.
  let sum = letters.includes('þ') ? 4 : 0
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at)
    if (!isWide(character)) sum += ASCII_SURPRISE
    else if (/[\ufffd\p{Cc}\p{Co}]/u.test(character)) sum += IMPOSSIBLE
    else {
      const place = {
        character,
        before: text.charAt(at - 1),
        after: text.charAt(at + 1),
        earlier: text.charAt(at - 2),
      }
      if (page.script === 'east-asian') sum += ofEastAsian(place, page, letters)
      else if (LETTER.test(character) && !/[ºªµ]/.test(character))
        sum += ofLetter(place, page, letters)
      else sum += ofSymbol(place)
    }
  }
  return sum
}

type Place = Record<'character' | 'before' | 'after' | 'earlier', string>

function ofSymbol({ character, before, after }: Place): number {
  const isInWord =
    LETTER.test(before) && LETTER.test(after) && !/[’´–—…·\u00a0\u00ad]/.test(character)
  const isTypography = TYPOGRAPHY.test(character)
  const startsWord = !isTypography && LETTER.test(after)
  const isInRun =
    isWide(before) && !LETTER.test(before) && !/[\u00a0…•–—‘’“”]/.test(before + character)
  return (isTypography ? 3 : 6) + (isInWord ? 7 : 0) + (startsWord || isInRun ? 3 : 0)
}

function ofLetter(
  { character, before, after, earlier }: Place,
  { script }: CodePage,
  letters: string,
): number {
  const rank = Math.max(letters.indexOf(character), letters.indexOf(character.toLowerCase()))
  const capital = !isUpper(character)
    ? 0
    : isLower(before)
      ? 8
      : isUpper(before)
        ? isLower(after)
          ? 4
          : 0.4
        : 1.5
  const asciiNeighbours = Number(ASCII_LETTER.test(before)) + Number(ASCII_LETTER.test(after))
  const isAlone = !LETTER.test(before) && !LETTER.test(after)
  if (script === 'alphabet')
    return (rank < 0 ? 10 : 2.3 + rank / 10) + capital + 7 * asciiNeighbours + (isAlone ? 3 : 0)
  const run = isWideLetter(before) ? (isWideLetter(earlier) ? 5 : 1.5) : 0
  // Western lists are full of names from other languages.
  const foreign = /[éüöäáóíñçãèøåß]/i.test(character) ? 4.5 : 7
  return (rank < 0 ? foreign : 1.8 + rank / 5) + capital + run
}

function ofEastAsian(
  { character, before, after, earlier }: Place,
  { name, everyday: [from, to] = [0, 0] }: CodePage,
  frequent: string,
): number {
  if (EAST_ASIAN_MARK.test(character)) return 4
  // These code pages have the Russian alphabet too.
  if (RUSSIAN.test(character) && RUSSIAN.test(before + after)) return isUpper(character) ? 6 : 3.5
  const asciiNeighbours = Number(ASCII_LETTER.test(before)) + Number(ASCII_LETTER.test(after))
  const isAlone = !isWide(before) && !isWide(after)
  // Of these languages, only Korean has spaces between words.
  const isSpaced = name !== 'EUC-KR' && before === ' ' && isWideLetter(earlier)
  const context = 2 * asciiNeighbours + (isAlone ? 3 : 0) + (isSpaced ? 2 : 0)
  if (/[ぁ-ヶ]/.test(character)) return context + (/JP|JIS/.test(name) ? 4.5 : 14)
  if (frequent.includes(character)) return context + 5.3
  const [first = 0, second = 0] = iconv.encode(character, name)
  const code = first * 256 + second
  const isEveryday = code >= from && code <= to && (second > 0xa0 || /JIS|Big5/.test(name))
  return context + (isEveryday ? 8.3 : 14)
}
