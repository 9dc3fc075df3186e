import { type Display, readDisplay } from '../display.js'
import { type Sharing, UnreadableFile, VISIBILITIES, type Visibility } from '../document.js'
import { parseFlag, squeeze } from '../fields.js'
import { findDoubt, RESTRICTING_FIELDS, restrictionsIn } from '../restrictions.js'
import { readSharing } from '../sharing.js'
import { readToml } from './toml.js'
import { readYaml } from './yaml.js'

export interface FrontMatter extends Partial<Display> {
  id?: string
  title?: string
  url?: string
  category?: string
  visibility?: Visibility
  isDraft: boolean
  /** Why it may be meant to be closed. It is then published only as restricted, or for staff. */
  doubt?: string
  sharing?: Partial<Sharing>
  /** The file is offered as it is, and not read. */
  downloadOnly?: boolean
}

type Fields = Map<string, unknown>

const FENCE = /^(-{3,}|\.{3})\s*$/
const TOML_FENCE = /^\+{3}\s*$/
// YAML would take the braces for a mapping.
const OPENS_WITH_PLACEHOLDER = /^( *(?:- |[\w-]+: +))((?:\{\{[^{}:]*\}\}|\{% data [^{}:]*\}).*)$/
const FIELD = /^[\w-]+\s*:/
const KNOWN_FIELD = /^(id|title|name|url|visibility|draft|published|send_?[tT]o_?[mM]odel)\s*:/
// A line that is one field and nothing else, whatever marks are around it.
const LONE_FIELD = /^\W{0,20}[\w-]{1,30}\W{1,20}\w{1,20}\W{0,20}$/
const MAX_LINES = 500
export const MAX_CATEGORY_LENGTH = 100

/** Fails closed: a file whose front matter is in doubt might be meant to be secret. */
export function splitFrontMatter(source: string): { fields: Fields; body: string } {
  const lines = source.trimStart().split('\n')
  const { fields, length } = readFrontMatter(lines.slice(0, MAX_LINES))
  const body = lines.slice(length)

  const [stray] = body
    .slice(0, 20)
    .flatMap((line) => (LONE_FIELD.test(line) ? restrictionsIn(line) : []))
  if (stray && !fields.has('visibility')) {
    throw new UnreadableFile(
      `it sets ${stray.replace(/:.*/, '').toLowerCase()} outside of front matter; put that between two --- lines at the very top`,
    )
  }
  return { fields, body: body.join('\n') }
}

/** `others` are fields that are not obeyed, such as a page's other meta tags. */
export function toFrontMatter(fields: Fields, others: [string, unknown][] = []): FrontMatter {
  return {
    doubt: findDoubt([...fields, ...others], fields.has('visibility')),
    id: readText(fields, 'id'),
    title: readText(fields, 'title') ?? readText(fields, 'name'),
    url: readUrl(fields),
    category: readCategory(fields),
    ...readDisplay(fields),
    visibility: readVisibility(fields),
    sharing: readSharing(fields),
    downloadOnly: readFlag(fields, 'downloadonly'),
    isDraft: readFlag(fields, 'draft') === true || readFlag(fields, 'published') === false,
  }
}

/** `length` is the number of lines that it takes. */
function readFrontMatter(lines: string[]): { fields: Fields; length: number } {
  if (TOML_FENCE.test(lines[0] ?? '')) {
    const to = lines.findIndex((line, index) => index > 0 && TOML_FENCE.test(line))
    if (to < 0) throw new UnreadableFile('its front matter has no closing +++ line')
    return { fields: toFields([readToml(lines.slice(1, to).join('\n'))]), length: to + 1 }
  }
  const length = lengthOfJson(lines)
  // JSON is also YAML.
  if (length > 0) return { fields: parseFields(lines.slice(0, length)), length }
  const range = findYaml(lines)
  return range
    ? { fields: parseFields(lines.slice(range.from, range.to)), length: range.to + 1 }
    : { fields: new Map(), length: 0 }
}

/** Hugo takes an object at the top for front matter. With no text after it, it is the text. */
function lengthOfJson(lines: string[]): number {
  const text = lines.join('\n')
  if (!/^\{\s*"[^"\n]*"\s*:/.test(text)) return 0
  let depth = 0
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"?|[{}]/g)) {
    if (token === '{') depth++
    if (token !== '}' || --depth > 0) continue
    return text.slice(index + 1).trim() ? text.slice(0, index).split('\n').length : 0
  }
  throw new UnreadableFile('its front matter has no closing }')
}

function findYaml(lines: string[]): { from: number; to: number } | null {
  const [first = ''] = lines
  const to = lines.findIndex((line, index) => index > 0 && FENCE.test(line))

  if (/^-{3,}\s*$/.test(first)) {
    if (to > 0) return { from: 1, to }
    // With no fields after it, the line is a horizontal rule.
    if (!FIELD.test(lines.slice(1).find((line) => line.trim()) ?? '')) return null
    throw new UnreadableFile('its front matter has no closing --- line')
  }
  // Some generators leave out the opening line.
  const unopened =
    to > 0 && FIELD.test(first) && lines.slice(0, to).some((line) => KNOWN_FIELD.test(line))
  return unopened ? { from: 0, to } : null
}

export function parseFields(lines: string[]): Fields {
  const quoted = lines.map((line) =>
    line.replace(
      OPENS_WITH_PLACEHOLDER,
      (_all, name: string, value: string) => name + JSON.stringify(value.trim()),
    ),
  )
  return toFields(readYaml(quoted.join('\n'), ' of its front matter'))
}

function toFields([first, ...more]: unknown[]): Fields {
  const value = first ?? {}
  if (typeof value !== 'object' || Array.isArray(value) || more.length > 0) {
    throw new UnreadableFile('its front matter is not a list of "name: value" lines')
  }

  const fields: Fields = new Map()
  for (const [given, content] of Object.entries(value)) {
    const name = fieldName(given)
    if (fields.has(name)) throw new UnreadableFile(`its front matter sets ${name} twice`)
    fields.set(name, content)
  }
  return fields
}

/** A restriction counts however its name is spaced or capitalised. */
export function fieldName(given: string): string {
  return RESTRICTING_FIELDS.find((known) => known === squeeze(given)) ?? given.toLowerCase()
}

function readText(fields: Fields, name: string): string | undefined {
  const value = fields.get(name) ?? ''
  if (typeof value !== 'string')
    throw new UnreadableFile(`its ${name} is not a single line of text`)
  return value.trim() || undefined
}

/** Site generators allow a list here, and nothing depends on it that is worth skipping a file for. */
function readCategory(fields: Fields): string | undefined {
  const [first]: unknown[] = [fields.get('category')].flat()
  const name = typeof first === 'string' ? first.replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ').trim() : ''
  return name.length > 0 && name.length <= MAX_CATEGORY_LENGTH ? name : undefined
}

function readFlag(fields: Fields, name: string): boolean | undefined {
  const given = readText(fields, name) ?? ''
  const flag = parseFlag(given)
  // Site generators take a date for published.
  if (flag !== undefined || !given || (name === 'published' && /\d{4}|\d[./-]\d/.test(given)))
    return flag
  throw new UnreadableFile(
    `its ${name} is "${given.slice(0, 40)}", which is neither true nor false`,
  )
}

function readUrl(fields: Fields): string | undefined {
  const url = readText(fields, 'url')
  if (!url || (/^(https?:\/\/|\/)/i.test(url) && URL.canParse(url, 'http://base'))) return url
  throw new UnreadableFile('its url is neither an http(s) URL nor a path that starts with /')
}

function readVisibility(fields: Fields): Visibility | undefined {
  if (!fields.has('visibility')) return undefined
  const given = readText(fields, 'visibility') ?? ''
  const level = VISIBILITIES.find((known) => known === given.toLowerCase())
  if (level) return level
  throw new UnreadableFile(`its visibility "${given}" is not one of ${VISIBILITIES.join(', ')}`)
}
