const ROMAN = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
})
const LATIN = 'abcdefghijklmnopqrstuvwxyz'
const RUSSIAN = 'абвгдежзиклмнопрстуфхцчшщыэюя'
const CARDINALS = 'One Two Three Four Five Six Seven Eight Nine Ten Eleven Twelve'.split(' ')
const ORDINALS = 'First Second Third Fourth Fifth Sixth Seventh Eighth Ninth Tenth'.split(' ')
const MAX_SPELLED = 780

function roman(number: number): string {
  let left = number
  let text = ''
  for (const [letters, value] of ROMAN) for (; left >= value; left -= value) text += letters
  return text
}

/** After z come aa, bb and cc. */
function letters(alphabet: string, number: number): string {
  return alphabet.charAt((number - 1) % alphabet.length).repeat(Math.ceil(number / alphabet.length))
}

function ordinal(number: number): string {
  const isTeen = Math.floor(number / 10) % 10 === 1
  return `${number}${(isTeen ? undefined : ['th', 'st', 'nd', 'rd'][number % 10]) ?? 'th'}`
}

function han(number: number): string | undefined {
  const digit = (value: number): string => ' 一二三四五六七八九'.charAt(value).trim()
  const tens = Math.floor(number / 10)
  if (tens > 9) return undefined
  return (tens > 1 ? digit(tens) : '') + (tens > 0 ? '十' : '') + digit(number % 10)
}

const FORMATS = new Map<string, (number: number) => string | undefined>([
  ['decimalZero', (number) => String(number).padStart(2, '0')],
  ['upperRoman', roman],
  ['lowerRoman', (number) => roman(number).toLowerCase()],
  ['lowerLetter', (number) => letters(LATIN, number)],
  ['upperLetter', (number) => letters(LATIN, number).toUpperCase()],
  ['russianLower', (number) => letters(RUSSIAN, number)],
  ['russianUpper', (number) => letters(RUSSIAN, number).toUpperCase()],
  ['ordinal', ordinal],
  ['cardinalText', (number) => CARDINALS[number - 1]],
  ['ordinalText', (number) => ORDINALS[number - 1]],
  ['decimalEnclosedCircle', (n) => (n <= 20 ? String.fromCharCode(0x245f + n) : undefined)],
  ['chineseCounting', han],
  ['chineseCountingThousand', han],
  ['japaneseCounting', han],
])

/** A number in one of Word's formats, or else in digits. */
export function formatNumber(number: number, format: string): string {
  if (format === 'none' || format === 'bullet') return ''
  const spelled = number >= 1 && number <= MAX_SPELLED ? FORMATS.get(format)?.(number) : undefined
  return spelled ?? String(number)
}
