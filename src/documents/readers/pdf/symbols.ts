import type { Font, Glyph } from './drawing.js'

const byCode = (signs: Record<string, number[]>): Map<number, string> =>
  new Map(Object.entries(signs).flatMap(([sign, codes]) => codes.map((code) => [code, sign])))

const WINGDINGS = byCode({
  '☐': [0x6f, 0x70, 0x71, 0x72, 0xa8],
  '☒': [0x78, 0xfd, 0xfe],
  '✓': [0xfc],
  '✗': [0xfb],
  '•': [0x6c, 0x6e, 0x75, 0x76, 0x77, 0x9f, 0xa7, 0xb7, 0xd8],
})
const WINGDINGS_2 = byCode({
  '☐': [0x2a, 0xa3],
  '☒': [0x51, 0x52, 0x53, 0x54],
  '✓': [0x50],
  '✗': [0x4f],
  '•': [0x97],
})
const SYMBOL = byCode({ '•': [0xb7], '✓': [0xd6], '≥': [0xb3], '≤': [0xa3], '☐': [0x7f, 0xf0] })
const SAME: Record<string, string | undefined> = {
  ...Object.fromEntries(['❏', '❐', '❑', '❒', '◻', '⬜'].map((box) => [box, '☐'])),
  ...Object.fromEntries(['☑', '⊠', '🗹', '🗷'].map((box) => [box, '☒'])),
}
const PRIVATE_PAGE = 0xf0
// eslint-disable-next-line no-control-regex -- these are what a glyph without a letter is read as
const UNMAPPED = /[\0-\x08\x0e-\x1f\x7f-\x9f\p{Co}\ufffd]/u
// With this share of such glyphs, a font's others are only numbers that happen to be letters.
const GARBLED_SHARE = 0.08
// Fewer are icons.
const MIN_LOST = 12

/** The fonts of signs put them at the codes of letters, or at the same codes in a private range. */
function signOf(text: string, fontName: string): string {
  const code = text.charCodeAt(0)
  const isPrivate = code >> 8 === PRIVATE_PAGE
  if (code > 0xff && !isPrivate) return SAME[text] ?? text
  if (/wingdings.?2/i.test(fontName)) return WINGDINGS_2.get(code & 0xff) ?? text
  if (/wingdings(?!.?3)/i.test(fontName)) return WINGDINGS.get(code & 0xff) ?? text
  if (!isPrivate) return text
  const isSymbol = /(?<!open)symbol/i.test(fontName)
  if (isSymbol && code < 0xf040) return String.fromCharCode(code & 0xff)
  return (isSymbol ? SYMBOL : WINGDINGS).get(code & 0xff) ?? text
}

/** Gives signs their characters, and empties the glyphs that have none. */
export function mapGlyphs(
  glyphs: Glyph[],
  fonts: Map<string, Font>,
): { isGarbled: boolean; isChanged: boolean } {
  let [isChanged, hasLostLetters] = [false, false]
  let before: Glyph | undefined
  const counts = new Map<
    string,
    { all: number; unmapped: number; name: string; isSigns: boolean }
  >()
  for (const [id, { name = '' }] of fonts)
    counts.set(id, { all: 0, unmapped: 0, name, isSigns: /dings|symbol/i.test(name) })
  for (const glyph of glyphs) {
    const count = counts.get(glyph.font)
    if (!count) continue
    count.all++
    const last = before
    before = glyph
    if (!count.isSigns && glyph.text >= ' ' && glyph.text <= '~') continue
    const sign = signOf(glyph.text, count.name)
    const isUnmapped = UNMAPPED.test(sign)
    isChanged ||= isUnmapped || sign !== glyph.text
    // Within a word it is a ligature, and not an icon.
    hasLostLetters ||= isUnmapped && last?.font === glyph.font && /\p{L}/u.test(last.text)
    count.unmapped += Number(isUnmapped)
    glyph.text = isUnmapped ? '' : sign
  }
  let lost = 0
  for (const glyph of glyphs) {
    const count = counts.get(glyph.font)
    if (!count || count.isSigns || count.unmapped < Math.max(2, GARBLED_SHARE * count.all)) continue
    glyph.text = ''
    lost++
  }
  return { isGarbled: hasLostLetters || lost >= MIN_LOST, isChanged }
}
