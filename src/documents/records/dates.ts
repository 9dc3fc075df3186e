import type { RecordData } from '../document.js'

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt', 'sv', 'da', 'nb']
const MAX_LENGTH = 80
const NO_END =
  /^(never|none|n\/?a|not applicable|ongoing|continuous|indefinite(ly)?|perpetual|permanent|no expir(y|ation)( date)?|does not expire|[-–—])$/i
const TIME = /(t|\b)\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|gmt)? ?([+-]\d\d:?\d\d)?$/
const FILLER =
  /^(st|nd|rd|th|er|o|of|the|de|del|on|at|end|valid|until|till|through|to|expire[sd]?|年|月|日|년|월|일)$/

const plain = (text: string): string =>
  text.normalize('NFKD').replace(/\p{M}/gu, '').normalize().toLowerCase()

function namesOf(options: Intl.DateTimeFormatOptions, dates: number[]): string[][] {
  const formats = LANGUAGES.map(
    (language) => new Intl.DateTimeFormat(language, { ...options, timeZone: 'UTC' }),
  )
  return dates.map((date) => formats.map((format) => plain(format.format(date))))
}

let names: { months: string[][]; weekdays: string[] } | undefined

/** Loading the names of ten languages takes a moment, and most dates have only digits. */
function knownNames(): NonNullable<typeof names> {
  const count = (length: number): number[] => [...Array<never>(length).keys()]
  return (names ??= {
    months: namesOf(
      { month: 'long' },
      count(12).map((month) => Date.UTC(2000, month)),
    ),
    weekdays: namesOf(
      { weekday: 'long' },
      count(7).map((day) => Date.UTC(2000, 0, day)),
    ).flat(),
  })
}

/**
 * Every day that a text may mean, as YYYY-MM-DD and earliest first. A month, quarter or year means
 * its last day. `Date.parse` would not do: it settles on one reading, and finds one in nearly anything.
 */
export function readingsOf(written: string): string[] {
  if (written.length > MAX_LENGTH) return []
  const text = plain(written).trim().replace(TIME, '')
  const quarter = /^q([1-4])\W*(\d{4})$|^(\d{4})\W*q([1-4])$/.exec(text)
  if (quarter) return dayOf(quarter[2] ?? quarter[3], 3 * Number(quarter[1] ?? quarter[4]))

  const numbers = text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').match(/\d+/g) ?? []
  const months = (text.match(/\p{L}+/gu) ?? []).flatMap(monthsNamed)
  if (months.length > 1) return []
  const [month] = months
  const days = month === undefined ? fromNumbers(numbers, text) : withMonth(numbers, month)
  return [...new Set(days)].sort()
}

/** Nothing for a word that may stand in a date and says nothing, and NaN for one that is not known. */
function monthsNamed(word: string): number[] {
  if (FILLER.test(word)) return []
  const fits = (name: string): boolean => word.length >= 3 && name.startsWith(word)
  const { months, weekdays } = knownNames()
  const found = months.flatMap((spellings, at) => (spellings.some(fits) ? at + 1 : []))
  return found.length > 0 || weekdays.some(fits) ? found : [NaN]
}

function withMonth([first = '', second, ...rest]: string[], month: number): string[] {
  if (rest.length > 0) return []
  // "Jan 26" may be a day without a year.
  if (second === undefined) return first.length === 4 ? dayOf(first, month) : []
  return first.length === 4 ? dayOf(first, month, second) : dayOf(second, month, first)
}

function fromNumbers([first = '', second, third, ...rest]: string[], text: string): string[] {
  if (rest.length > 0) return []
  if (first.length === 4) return dayOf(first, Number(second ?? 12), third)
  if (third === undefined) return second?.length === 4 ? dayOf(second, Number(first)) : []
  return [
    ...dayOf(third, Number(second), first),
    ...dayOf(third, Number(first), second),
    // 27-01-31 may be an ISO date without its century.
    ...(third.length === 2 && /[-年년]/.test(text) ? dayOf(first, Number(second), third) : []),
  ]
}

/** The day, or nothing if the calendar has none such. */
function dayOf(year = '', month: number, day?: string): string[] {
  if (!/^(19|2\d)?\d\d$/.test(year)) return []
  const fullYear = year.length === 4 ? Number(year) : Number(year) + (year < '70' ? 2000 : 1900)
  const date = new Date(
    day ? Date.UTC(fullYear, month - 1, Number(day)) : Date.UTC(fullYear, month, 0),
  )
  const exists = date.getUTCFullYear() === fullYear && date.getUTCMonth() === month - 1
  return exists ? [date.toISOString().slice(0, 10)] : []
}

/** A certification holds through the day on which it expires, by the earliest reading of that. */
export function expiryOf({ fields: { expires } }: RecordData): 'current' | 'expired' | 'unknown' {
  if (!expires || NO_END.test(expires)) return 'current'
  const [earliest] = readingsOf(expires)
  if (!earliest) return 'unknown'
  return earliest < new Date().toISOString().slice(0, 10) ? 'expired' : 'current'
}

export function dateWarnings({ kind, fields }: RecordData): string[] {
  if (kind !== 'certification') return []
  return ['issued', 'expires'].flatMap((field) => {
    const written = fields[field]
    if (!written || NO_END.test(written)) return []
    const readings = readingsOf(written)
    if (readings.length === 1) return []
    const doubt =
      readings.length > 1 ? `may mean ${readings.join(' or ')}` : 'cannot be read as a date'
    return `${fields.name ?? ''} ${field === 'issued' ? 'was issued' : 'expires'} "${written.slice(0, MAX_LENGTH)}", which ${doubt}; write it as YYYY-MM-DD`
  })
}
