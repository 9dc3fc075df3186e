import { unescape } from 'node:querystring'
import { type Block, cellsOf, type RecordData } from './document.js'

/** The value for each placeholder's name. */
export type Placeholders = Record<string, string>

export interface Filler {
  text(text: string): string
  /** The same block, unless it has a placeholder. */
  block(block: Block): Block
  record(record: RecordData): RecordData
  /** Every name that has been met, as it was written. */
  met: Set<string>
}

// {{ site.email }}, {{COMPANY_NAME}}, {{.Name}}, {{ name | upcase }} and {% data product.name %}
const PLACEHOLDER =
  /(?<!\$)\{\{-? ?\.?(\p{L}[\p{L}\p{N}_. -]{0,99}?)(?: ?\|[^{}]{1,100}?)? ?-?\}\}|\{%-? ?data ([\w.-]{1,100}) ?-?%\}/gu
// Blanks of other styles are not filled, since they may be meant as they stand.
const BLANK =
  /<[A-Z]{2}[A-Z_ -]{1,60}>|\$\{[A-Z_]{2,60}\}|\[(?:insert|enter|your|company|organi[sz]ation|name of|tbd|todo)\b[^[\]]{0,60}\]/gi
const MAX_NAMED = 8

const keyOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

function lookupIn(values: Placeholders): (name: string) => string | undefined {
  const byKey = new Map(Object.entries(values).map(([name, value]) => [keyOf(name), value]))
  return (name) => byKey.get(keyOf(name))
}

/** Fills after a file has been read, so that a value stays text in every format. */
export function createFiller(values: Placeholders): Filler {
  const valueOf = lookupIn(values)
  const met = new Set<string>()

  function editsIn(text: string, isCode: (at: number) => boolean = () => false): Edit[] {
    if (!text.includes('{')) return []
    return [...text.matchAll(PLACEHOLDER)].flatMap(({ 0: whole, 1: own, 2: data, index }) => {
      const name = own ?? data ?? ''
      const value = valueOf(name)
      // In code, one that has no value is most likely an example.
      if (value !== undefined || !isCode(index)) met.add(name)
      return value === undefined ? [] : { start: index, end: index + whole.length, value }
    })
  }
  const text = (given: string): string => edited(given, editsIn(given))
  const hasPlaceholder = (href = ''): boolean => /(\{|%7B)(\{|%7B|%25)/i.test(href)

  function target(href: string): string | undefined {
    if (!hasPlaceholder(href)) return href
    const filled = text(unescape(href))
    // A link with a hole in it leads nowhere.
    return hasPlaceholder(filled) ? undefined : filled
  }

  function block(given: Block): Block {
    const spans = (given.kind !== 'heading' && given.spans) || []
    const edits = editsIn(
      given.text,
      (at) =>
        given.kind === 'code' ||
        spans.some(({ code, start, end }) => code && start <= at && at < end),
    )
    const isTouched =
      edits.length > 0 ||
      spans.some(({ href }) => hasPlaceholder(href)) ||
      given.images?.some(({ src }) => hasPlaceholder(src.slice(0, 500))) === true ||
      (given.kind === 'row' && given.columns.some((name) => name.includes('{')))
    if (!isTouched) return given

    const moved = mover(edits)
    const filled = { ...given, text: edited(given.text, edits) }
    filled.pageBreaks &&= filled.pageBreaks.map(moved)
    filled.images &&= filled.images.map((image) => ({
      ...image,
      at: moved(image.at),
      src: target(image.src) ?? image.src,
    }))
    if (filled.kind !== 'heading')
      filled.spans &&= spans.map(({ href, ...span }) => ({
        ...span,
        href: href && target(href),
        start: moved(span.start),
        end: moved(span.end),
      }))
    if (filled.kind === 'row' && given.kind === 'row') {
      filled.columns = given.columns.map(text)
      filled.cellEnds = cellsOf(given)
        .slice(0, -1)
        .map(([, end]) => moved(end))
    }
    return filled
  }

  return {
    met,
    text,
    block,
    record: ({ fields, ...rest }) => ({
      ...rest,
      fields: Object.fromEntries(
        Object.entries(fields).map(([name, value]) => [name, text(value)]),
      ),
    }),
  }
}

export function blankWarnings(blocks: Block[]): string[] {
  const blanks = new Set<string>()
  for (const block of blocks) {
    if (block.kind === 'code' || blanks.size >= MAX_NAMED) continue
    const spans = (block.kind !== 'heading' && block.spans) || []
    for (const { 0: blank, index } of block.text.matchAll(BLANK)) {
      const isMeant = blank.startsWith('[') || blank === blank.toUpperCase()
      if (blanks.size >= MAX_NAMED) break
      if (isMeant && !spans.some(({ code, start, end }) => code && start <= index && index < end))
        blanks.add(blank)
    }
  }
  return blanks.size > 0
    ? [`it has what look like blanks to fill in: ${[...blanks].join(', ')}`]
    : []
}

/** What an owner is told of the placeholders with these names, in a file of this name. */
export function placeholderWarnings(names: string[], values: Placeholders, path: string): string[] {
  const valueOf = lookupIn(values)
  const left = names.filter((name) => valueOf(name) === undefined)
  const listed = left
    .slice(0, MAX_NAMED)
    .map((name) => `{{ ${name} }}`)
    .join(', ')
  const more = left.length > MAX_NAMED ? ` and ${left.length - MAX_NAMED} more` : ''
  return [
    left.length > 0 && `the setting placeholders has no value for ${listed}${more}`,
    left.length < names.length &&
      /\.(pdf|docx)$/i.test(path) &&
      'its placeholders are filled only on its page and in answers, and not in its download',
  ].filter((warning) => warning !== false)
}

interface Edit {
  start: number
  end: number
  value: string
}

function edited(text: string, edits: Edit[]): string {
  const parts = edits.map(({ start, value }, at) => text.slice(edits[at - 1]?.end, start) + value)
  return parts.join('') + text.slice(edits.at(-1)?.end)
}

/** Where an offset lies after the edits. One within a placeholder goes to the end of its value. */
function mover(edits: Edit[]): (offset: number) => number {
  let growth = 0
  const grown = edits.map(({ start, end, value }) => (growth += value.length - (end - start)))
  return (offset) => {
    let [low, high] = [0, edits.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((edits[middle]?.start ?? 0) < offset) low = middle + 1
      else high = middle
    }
    return Math.max(offset, edits[low - 1]?.end ?? 0) + (grown[low - 1] ?? 0)
  }
}
