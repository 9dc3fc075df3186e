import { type Sharing, UnreadableFile, VISIBILITIES, type Visibility } from '../document.js'
import { parseFlag, squeeze } from '../fields.js'
import { findDoubt, RESTRICTING_FIELDS, restrictionsIn } from '../restrictions.js'
import { readSharing } from '../sharing.js'
import { readYaml } from './yaml.js'

export interface FrontMatter {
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
const FIELD = /^[\w-]+\s*:/
const KNOWN_FIELD = /^(id|title|name|url|visibility|draft|published|send_?[tT]o_?[mM]odel)\s*:/
// A line that is one field and nothing else, whatever marks are around it.
const LONE_FIELD = /^\W{0,20}[\w-]{1,30}\W{1,20}\w{1,20}\W{0,20}$/
const MAX_LINES = 500
export const MAX_CATEGORY_LENGTH = 100

/** Fails closed: a file whose front matter is in doubt might be meant to be secret. */
export function splitFrontMatter(source: string): { fields: Fields; body: string } {
  const lines = source.trimStart().split('\n')
  const range = findFrontMatter(lines.slice(0, MAX_LINES))
  const fields: Fields = range
    ? parseFields(lines.slice(range.from, range.to))
    : new Map<string, never>()
  const body = lines.slice(range ? range.to + 1 : 0)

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
    visibility: readVisibility(fields),
    sharing: readSharing(fields),
    downloadOnly: readFlag(fields, 'downloadonly'),
    isDraft: readFlag(fields, 'draft') === true || readFlag(fields, 'published') === false,
  }
}

function findFrontMatter(lines: string[]): { from: number; to: number } | null {
  const [first = ''] = lines
  if (first.trim() === '+++') throw new UnreadableFile('its front matter is TOML; write it as YAML')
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
  const [first, ...more] = readYaml(lines.join('\n'), ' of its front matter')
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
