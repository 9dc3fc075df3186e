import type { Verdict } from '../../documents/document.js'

type Meaning = Verdict | 'partial'

const SPELLINGS: Record<Meaning, string> = {
  yes: 'yes y true ja j oui sí si sì sim tak да はい 是',
  no: 'no n false nein non nee não nej nei nie нет いいえ 否',
  not_applicable:
    'na notapplicable nonapplicable notapplicablena nanotapplicable doesnotapply nichtzutreffend nichtanwendbar entfällt nz sansobjet noaplica noaplicable nvt nonapplicabile',
  partial: 'partial partially partly inpart teilweise partiel partiellement parcial parcialmente',
}
const MEANINGS = new Map(
  Object.entries(SPELLINGS).flatMap(([meaning, words]) =>
    words.split(' ').map((word) => [word, meaning as Meaning]),
  ),
)
const MAX_VALUE_LENGTH = 80
// "No-one" and "No data is" open with no verdict.
const ENDS_A_VALUE = /^[*_]*(?:$|[.!,;:](?:[\s*_]|$)| *\n| +[-–(]| *[—。，、])/
const QUALIFIES = /^[,\s–—(-]+(?:and no|(?:but )?(?:only )?(?:partly|partially|in part))\b/i

export const VERDICT_WORDS: Record<Verdict, string> = {
  yes: 'Yes',
  no: 'No',
  not_applicable: 'N/A',
}

/** Of a cell that holds nothing else. */
export function meaningOf(value: string): Meaning | undefined {
  if (value.length > MAX_VALUE_LENGTH) return undefined
  return MEANINGS.get(value.toLowerCase().replace(/[^\p{L}\d]/gu, ''))
}

function opensWith(text: string, value: string): boolean {
  return (
    text.slice(0, value.length).toLowerCase() === value.toLowerCase() &&
    ENDS_A_VALUE.test(text.slice(value.length, value.length + 20)) &&
    !/^no\. ?\d+\b(?![%-])/i.test(text.slice(0, 12))
  )
}

const bare = (text: string): string => text.replace(/^[\s*_]+/, '')

function openingOf(answer: string): Meaning | undefined {
  const text = bare(answer)
  const [words = ''] = /^(?:n\.a\b|[\p{L}/]{1,20}(?: [\p{L}/]{1,20}){0,2})/iu.exec(text) ?? []
  // A lone letter may be an initial, or an item of a list.
  if (words.length < 2 && /^[a-z]/i.test(words) && text.length > 2) return undefined
  const meaning = opensWith(text, words) ? meaningOf(words) : undefined
  return meaning && QUALIFIES.test(text.slice(words.length, words.length + 30))
    ? 'partial'
    : meaning
}

export function verdictIn(answer: string): Verdict | null {
  const meaning = meaningOf(answer) ?? openingOf(answer)
  return meaning && meaning !== 'partial' ? meaning : null
}

/** The value of a list that an answer plainly stands for, if there is one. */
export function choose(
  values: string[],
  { text, verdict }: { text: string; verdict: Verdict | null },
): string | undefined {
  const opening = openingOf(text)
  if (verdict && opening && opening !== verdict && opening !== 'partial') return undefined
  const [spelled] = values
    .filter((value) => value.length > 1 && !meaningOf(value) && opensWith(bare(text), value))
    .sort((a, b) => b.length - a.length)
  if (spelled && (!verdict || verdictIn(spelled) === verdict || !verdictIn(spelled))) return spelled
  const meaning = (wanted?: Meaning | null): string | undefined =>
    wanted ? values.find((value) => meaningOf(value) === wanted) : undefined
  return meaning(opening) ?? meaning(verdict)
}

/** The values that a heading or a prompt offers, as in "Answer (Y/N/NA)". */
export function valuesIn(text: string): string[] {
  const words = text.slice(0, 200).match(/\bn\/a\b|not applicable|\p{L}+/giu) ?? []
  const values = words.filter((word) => meaningOf(word))
  const meanings = values.map(meaningOf)
  return meanings.includes('yes') && meanings.includes('no') && !/\bif\b/i.test(text) ? values : []
}
