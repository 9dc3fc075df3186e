import { codePoint } from 'dingbat-to-unicode'

const SYMBOL_FONT = /^(symbol|webdings|wingdings( [23])?)$/i
// These have many shapes, some of which few fonts can draw.
const MARKS = new Map([
  ['wingdings', { '☐': 'opqr\xa8', '☒': 'x\xfd\xfe', '✓': '\xfc', '✗': '\xfb' }],
  ['wingdings 2', { '☐': '*05\xa3', '☒': 'QRST', '✓': 'P', '✗': 'O' }],
  ['webdings', { '☐': 'c', '☒': '', '✓': 'a', '✗': 'r' }],
])

/** What text shows in a font that has pictures in the place of letters. U+FFFD stands for the unknown. */
export function inFont(text: string, font = ''): string {
  const name = font.toLowerCase()
  const pattern = SYMBOL_FONT.test(name) ? /[!-~\xa1-\xff\uf020-\uf0ff]/g : /[\uf020-\uf0ff]/g
  return text.replace(pattern, (character) => {
    const code = character.charCodeAt(0) & 0xff
    const mark = Object.entries(MARKS.get(name) ?? {}).find(([, codes]) =>
      codes.includes(String.fromCharCode(code)),
    )
    return mark?.[0] ?? codePoint(name, code)?.string ?? '\ufffd'
  })
}

/** The state that a list's bullet shows, if it is a box. */
export function boxOfBullet(bullet: string): string | undefined {
  if (/^[☐□❏❐❑❒◻]$/.test(bullet)) return '☐'
  return /^[☒☑⊠]$/.test(bullet) ? '☒' : undefined
}
