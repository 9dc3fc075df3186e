// Which field a column is for. A heading is about its last noun before any preposition: "Data
// location" and "Location of data" are locations, and "Vendor risk" is no vendor.
import { LRUCache } from 'lru-cache'
import { squeeze } from '../fields.js'
import { fieldsOf, linkOf, RECORD_KIND_NAMES, type RecordKind } from './kinds.js'
import { soundsRestricted } from './labels.js'
import { PUBLISHING_FIELDS } from './record.js'

export interface Match {
  field: string
  /** Of two columns for one field, the higher is used. */
  score: number
}

const [OWN_NAME, OWN_WORD, OTHER_NAME, OTHER_WORD] = [10, 8, 6, 3]
/** A heading that scores this much can hardly be a value. */
export const PLAIN_HEADING = 5
const MAX_WORDS = 12

const oneOf = (words: string): RegExp => new RegExp(`^(${words.replace(/\s+/g, '|')})$`)
const PREPOSITION = oneOf('of for in by to on at with from under per where that which we')
/** These leave it to another word to say what the column holds. */
const VAGUE = oneOf(
  'name title text date description detail type category kind period time number address',
)
const FILLER =
  oneOf(`the our your their its a an s is are full legal official processed provided performed shared
  collected used involved stored held handled accessed transferred covered offered sent rendered element`)
/** With one of these, a column is for the owner's eyes, or about something else. */
const ASIDE = oneOf(
  'note comment remark previous former old proposed owner reviewer manager parent cost risk access',
)
const OF_THE_FIRM = oneOf(
  'corporate entity company registered incorporation headquarter hq applicable',
)
const OF_THE_DATA = oneOf('processing hosting storage')

function wordsOf(heading: string): string[] {
  const words = heading
    .replace(/([a-z])([A-Z][a-z])/g, '$1 $2')
    .toLowerCase()
    .replace(/\b(sub|e)[\s-]+(?=processor|contractor|mail)/g, '$1')
    .match(/[a-z]+|[/&]/g)
  return (words ?? []).map((word) => word.replace(/ies$/, 'y').replace(/(?<=..[^isu])s$/, ''))
}

const keyOf = (name: string): string => wordsOf(name).join('')

/** For each kind, its fields by each of their names. */
const NAMES = new Map(
  RECORD_KIND_NAMES.map((kind) => {
    const names = new Map<string, Match>()
    for (const [field, { label, aliases = [] }] of fieldsOf(kind)) {
      aliases.forEach((alias, at) =>
        names.set(keyOf(alias), { field, score: OTHER_NAME - at / 100 }),
      )
      for (const own of [field, label, `${label} name`])
        names.set(keyOf(own), { field, score: OWN_NAME })
    }
    return [kind, names]
  }),
)

const matches = new LRUCache<string, { match?: Match }>({ max: 1000 })

export function matchHeading(kind: RecordKind, heading: string): Match | undefined {
  if (!heading || heading.length > 200) return undefined
  const key = `${kind} ${heading}`
  const known = matches.get(key) ?? { match: findMatch(kind, heading) }
  matches.set(key, known)
  return known.match
}

function findMatch(kind: RecordKind, heading: string): Match | undefined {
  const publishing = PUBLISHING_FIELDS.find((name) => name === squeeze(heading))
  if (publishing) return { field: publishing, score: OWN_NAME }
  // Only by its very name, since "Report period" and "Evidence owner" name no document.
  const link = linkOf(kind)?.name
  if (link && squeeze(heading).replace(/(document)?(id)?$/, '') === link)
    return { field: link, score: OWN_NAME }
  const all = wordsOf(heading)
  const exact = NAMES.get(kind)?.get(all.join(''))
  if (exact) return exact
  if (all.length > MAX_WORDS || all.some((word) => ASIDE.test(word)) || soundsRestricted(heading))
    return undefined

  // "What they do for us" and "What we use it for"
  if (
    all[0] === 'what' &&
    all.some((word) => /^(do|doe|use|provide)$/.test(word)) &&
    !all.includes('data')
  )
    return NAMES.get(kind)?.has('purpose') ? { field: 'purpose', score: OTHER_NAME } : undefined

  const words = wordsOf(heading.replace(/\(.*?\)|\[.*?\]/g, ' '))
  const [found] = words
    .join(' ')
    .split(/ (?:and|or|[/&]) /)
    .flatMap((part) => matchPhrase(kind, part.split(' ')) ?? [])
    .sort((a, b) => b.score - a.score)
  if (!found || (found.field !== 'location' && found.field !== 'purpose')) return found
  // Where the data is matters more than where the firm is.
  if (all.some((word) => OF_THE_FIRM.test(word))) return { ...found, score: found.score / 3 }
  return all.some((word) => OF_THE_DATA.test(word)) ? { ...found, score: found.score + 0.5 } : found
}

function matchPhrase(kind: RecordKind, words: string[]): Match | undefined {
  const named = (part: string[]): Match | undefined => NAMES.get(kind)?.get(part.join(''))
  const within = ({ field, score }: Match, isPlain: boolean): Match => ({
    field,
    score:
      score === OWN_NAME
        ? OWN_WORD - Number(!isPlain)
        : score - (isPlain ? 0.5 : OTHER_NAME - OTHER_WORD),
  })
  const whole = named(words)
  if (whole) return within(whole, true)
  // "Where is data processed?"
  const asking =
    /^(where|why|how)$/.test(words[0] ?? '') &&
    (named(words.slice(0, 2)) ?? named(words.slice(0, 1)))
  if (asking) return within(asking, true)
  const ending = words.length > 2 && named(words.slice(-2))
  const cut = words.findIndex((word, at) => at > 0 && PREPOSITION.test(word))
  if (ending && (cut < 0 || cut === words.length - 1)) return within(ending, false)

  const parts = cut < 0 ? [words] : [words.slice(0, cut), words.slice(cut + 1)]
  const nouns = parts.flatMap((part) => part.filter((word) => !FILLER.test(word)).reverse())
  const at = nouns.findIndex((word) => !VAGUE.test(word))
  const vague = at < 0 ? nouns : nouns.slice(0, at)
  const subject = at < 0 ? undefined : named(nouns.slice(at, at + 1))
  if (subject && vague.every((word) => suits(kind, subject.field, word)))
    return within(subject, nouns.length === at + 1)
  // "Vendor description" and "Contact address", but not "Project name" or "Review date".
  const plain = vague.find((word) => at < 0 || word === 'description' || word === 'address')
  const fallback = plain && named([plain])
  return fallback ? within(fallback, at < 0) : undefined
}

/** "Type of service" is a purpose, but "Type of vendor" is no name. */
function suits(kind: RecordKind, field: string, vague: string): boolean {
  if (vague === 'date') return field === 'issued' || field === 'expires'
  if (vague === 'number') return field === 'phone'
  if (vague === 'address') return ['email', 'website', 'location'].includes(field)
  const isName = ['name', 'question', 'answer'].includes(field) && kind !== 'dataPractice'
  return !isName || ['name', 'title', 'text'].includes(vague)
}

/** The position of the best column for each field. */
export function chooseColumns(
  kind: RecordKind,
  headings: string[],
): Map<string, Match & { at: number }> {
  const chosen = new Map<string, Match & { at: number }>()
  headings.forEach((heading, at) => {
    const match = matchHeading(kind, heading)
    if (match && match.score > (chosen.get(match.field)?.score ?? 0))
      chosen.set(match.field, { ...match, at })
  })
  return chosen
}
