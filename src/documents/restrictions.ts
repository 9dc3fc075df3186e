// The one reading of what might restrict a document: front matter, meta tags, a record's columns, a
// file beside it, a folder's name. What looks like a restriction and is not understood keeps it closed.
import { distance } from 'fastest-levenshtein'
import { UnreadableFile } from './document.js'
import { parseFlag, squeeze } from './fields.js'

/** The fields that are obeyed, as `squeeze` spells them. They count only at the top of the front matter. */
export const RESTRICTING_FIELDS = [
  'visibility',
  'draft',
  'published',
  'groups',
  'listed',
  'sendtomodel',
  'downloadable',
  'downloadonly',
]

const CLOSED_WORDS =
  'restricted members private internal confidential secret staff employees hidden protected sensitive gated nda admins none nobody authenticated'.split(
    ' ',
  )
const OPEN_VALUE =
  /^(public|open|all|any(one|body)|every(one|body)|visible|external|free|unrestricted|true|yes|on|1)$/i
const NAMES_ACCESS =
  /access(?!ib)|audience|classif|confidentiality|permission|sensitivity|^(privacy|security(level)?|level|shar(e|ing)(dwith)?|readers|(allowed)?roles?|distribution)$/
// These say nothing else, so any value that is not plainly open closes.
const ONLY_NAMES_ACCESS =
  /^(access(level|rights)?|confidentiality(level)?|sensitivity(level)?|tlp)$/
const HARMLESS = /^(none|low|no|false|white|clear)$/i
const NAMES_A_STATE = /^(status|state|stage|tags?|labels?)$/
const CLOSED_STATE =
  /^(private|confidential|restricted|internal([ _-]?only)?|hidden|draft|unpublished|nda)$/i
const CLOSING_FLAGS =
  `private confidential secret internal restricted hidden unlisted sensitive protected gated
  nda members staff admin admins employees locked unpublished draft wip donotpublish nopublish password
  login auth authentication`.split(/\s+/)
const OPENING_FLAGS = ['public', 'publish', 'published', 'shareable', 'external']
const MAX_DEPTH = 20

const SAYS_SO = 'but only visibility says who may read it'

/**
 * Looks through the fields that are not obeyed. Throws for a restriction under a wrong name or in a
 * wrong place. Returns the doubt that a flag such as `private: true` raises, which a level can settle.
 */
export function findDoubt(
  fields: [name: string, value: unknown][],
  hasVisibility: boolean,
): string | undefined {
  const doubts: string[] = []

  function visit(given: string, value: unknown, depth: number): void {
    if (depth > MAX_DEPTH) throw new UnreadableFile('its fields are nested too deeply')
    const name = squeeze(given)
    const parts = [value].flat()
    const texts = parts.filter((part) => typeof part === 'string').map((text) => text.trim())
    const isObeyed = depth === 0 && RESTRICTING_FIELDS.includes(name)
    if (!isObeyed) {
      const isNested = texts.length < parts.length
      const said = isNested ? wordsIn(value) : texts
      refuseMisnamed(given, said, { hasVisibility, depth })
      const closing = said.find((text) => closes(name, text, hasVisibility))
      if (closing !== undefined)
        doubts.push(`its ${given} is "${closing.slice(0, 40)}", ${SAYS_SO}`)
    }
    // A line that was indented by mistake ends up inside the value above it.
    for (const line of texts.flatMap(restrictionsIn)) throw misplaced(line)
    for (const part of parts.filter((one) => typeof one === 'object' && one !== null))
      for (const [inner, content] of Object.entries(part)) visit(inner, content, depth + 1)
  }

  for (const [name, value] of fields) visit(name, value, 0)
  return doubts[0]
}

function refuseMisnamed(
  given: string,
  values: string[],
  { hasVisibility, depth }: { hasVisibility: boolean; depth: number },
): void {
  const name = squeeze(given)
  const isSlipOf = (known: string): boolean => name !== known && distance(name, known) <= 2
  for (const known of depth === 0 ? ['visibility', 'sendToModel', 'downloadable'] : [])
    if (isSlipOf(known.toLowerCase()))
      throw new UnreadableFile(`"${given}" looks like a misspelt ${known}`)

  for (const value of values.filter(Boolean)) {
    const isOff = isNo(value)
    if (/sendtomodel|download/.test(name) && isOff) throw misplaced(`${given}: ${value}`)
    if (name === 'groups' && !hasVisibility && depth === 1) throw misplaced(`${given}: ${value}`)
    if (
      resemblesVisibility(name) &&
      !OPEN_VALUE.test(value) &&
      (isOff || soundsClosed(value) || name.endsWith('visibility'))
    )
      throw depth > 0
        ? misplaced(`${given}: ${value}`)
        : new UnreadableFile(`"${given}" looks like a misspelt visibility`)
    const isClosed = ONLY_NAMES_ACCESS.test(name)
      ? !OPEN_VALUE.test(value.split(' ')[0] ?? '') &&
        (name.startsWith('access') || !HARMLESS.test(value))
      : NAMES_ACCESS.test(name) && soundsClosed(value)
    if (!hasVisibility && isClosed)
      throw new UnreadableFile(`its ${given} is "${value.slice(0, 40)}", ${SAYS_SO}`)
  }
}

function misplaced(line: string): UnreadableFile {
  return new UnreadableFile(
    `"${line.slice(0, 60)}" is not where it would count; put it on a line of its own, not indented, between two --- lines at the very top`,
  )
}

function resemblesVisibility(name: string): boolean {
  return (
    /vi[sz]+[ia]?b|^vi[sz]$/.test(name) ||
    (name.startsWith('v') && distance(name, 'visibility') <= 4) ||
    distance(name, 'visibility') <= 2
  )
}

function closes(name: string, value: string, hasVisibility: boolean): boolean {
  if (!value) return false
  if (NAMES_A_STATE.test(name)) return !hasVisibility && CLOSED_STATE.test(value)
  const flag = name.replace(
    /^(is|requires?|needs?|under)(?=.{3})|(?<=.{3})(only|required|protected)$/g,
    '',
  )
  // A word or two, since `internal: see the wiki` is a note.
  if (CLOSING_FLAGS.includes(flag))
    return !isNo(value) && (flag === 'password' || !value.includes(' '))
  if (OPENING_FLAGS.includes(flag)) return isNo(value) || isSlip(value, 'false')
  // A misspelt name is told from another word by its yes or no.
  const isLike = (known: string): boolean => known.length > 4 && isSlip(flag, known)
  if (CLOSING_FLAGS.some(isLike) || flag === 'hide')
    return parseFlag(value) === true || isSlip(value, 'true')
  return OPENING_FLAGS.some(isLike) && (isNo(value) || isSlip(value, 'false'))
}

function isNo(value: string): boolean {
  return parseFlag(value) === false
}

/** One wrong letter or two swapped ones, and two wrong ones in a long word. */
function isSlip(typed: string, word: string): boolean {
  if (Math.abs(typed.length - word.length) > 2) return false
  const slips = distance(typed.toLowerCase(), word)
  const sorted = (text: string): string => Array.from(text.toLowerCase()).sort().join('')
  return slips <= 1 || (slips === 2 && (word.length >= 9 || sorted(typed) === sorted(word)))
}

function soundsClosed(value: string): boolean {
  const words =
    value
      .toLowerCase()
      .match(/[a-z]+/g)
      ?.slice(0, 3) ?? []
  if (/^(not?|non)$/.test(words[0] ?? '')) return /^public/.test(words[1] ?? '')
  return (
    !OPEN_VALUE.test(words[0] ?? '') &&
    words.some((word) =>
      CLOSED_WORDS.some((closed) => word === closed || (closed.length > 5 && isSlip(word, closed))),
    )
  )
}

function wordsIn(value: unknown): string[] {
  return [value]
    .flat()
    .flatMap((part) =>
      typeof part === 'string'
        ? part.trim()
        : Object.values(part ?? {}).filter((inner) => typeof inner === 'string'),
    )
}

const PAIR =
  /(?<![\w-])([a-z][\w-]{2,30})["'*_]{0,2}[ \t]{0,9}[:=>][ \t"'*_[]{0,9}(?=([a-z]{1,20}))/gi

/** The `name: value` pairs in any text that plainly close a document, whatever its format. */
export function restrictionsIn(text: string): string[] {
  return [...text.matchAll(PAIR)].flatMap(([, given = '', value = '']) => {
    const name = squeeze(given)
    const isLevel = resemblesVisibility(name) && soundsClosed(value) && !/^hidden$/i.test(value)
    const isFlag =
      /^(true|false)$/i.test(value) &&
      /^(is)?(private|confidential|restricted|draft|public|published)$/.test(name) &&
      closes(name, value, false)
    return isLevel || isFlag ? `${given}: ${value}` : []
  })
}

/** A folder such as private/ or restriced/ is none of our levels, and was surely meant as one. */
export function doubtAboutFolder(folder: string): string | undefined {
  const name = squeeze(folder.replace(/\(.*\)$/, '')).replace(
    /^(under|for)|(use)?only$|(required|doc(ument)?s|reports|files)$/g,
    '',
  )
  const isClosed =
    /^(private|internal|confidential|secret|nda|drafts?|members?|staff|donot(publish|share))$/.test(
      name,
    ) || isSlip(name, 'restricted')
  return isClosed
    ? `it is in the folder ${folder}/, but only members/, restricted/ and staff/ set a level; move it, or give it a visibility`
    : undefined
}
