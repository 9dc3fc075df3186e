import { Parser } from 'htmlparser2'
import {
  type Block,
  CELL_SEPARATOR,
  type ListPlace,
  type Reading,
  type Style,
  UnreadableFile,
} from '../document.js'
import { rowOf } from './rows.js'
import { type Run, spansOf, styleWithin } from './styles.js'

const words = (list: string): Set<string> => new Set(list.split(' '))

// Struck-out text is left out too: quoted without its line, it would say the opposite.
const UNSEEN = words('head script style template noscript iframe svg del s strike')
const BREAKS_TEXT = words(
  'p div section article aside header footer main nav blockquote ul ol li dl dt dd pre hr ' +
    'details summary figure figcaption table caption tr h1 h2 h3 h4 h5 h6',
)
const HIDING_STYLE = /display\s*:\s*none|visibility\s*:\s*hidden/i
// The parser's work for each tag grows with the depth. Browsers stop nesting at 512.
const MAX_DEPTH = 1000
// Each row carries its table's header, and each stretch of a link its target. In characters.
const MAX_REPEATED = { base: 1_000_000, perCharacter: 20 }

interface Table {
  columns: string[]
  rowCount: number
  cells: string[]
  runs: Run[]
  /** Whether the row has text outside of header cells and bold type. */
  hasPlainText: boolean
}

interface OpenElement {
  name: string
  hides: boolean
  isPageLink: boolean
  id?: string
  style?: Style
}

interface List {
  /** Of its current item, if it is numbered. */
  number?: number
  hasText: boolean
}

/** Keeps what a reader would see, as blocks of plain text. `unseen` has more tags, .classes and #ids to drop. */
export function readHtml(html: string, unseen = new Set<string>()): Reading {
  const blocks: Block[] = []
  const open: OpenElement[] = []
  const lists: List[] = []
  const runs: Run[] = []
  const depth = new Map<string, number>()
  const within = (name: string): boolean => (depth.get(name) ?? 0) > 0
  const count = (name: string, step: number): void => {
    depth.set(name, (depth.get(name) ?? 0) + step)
  }
  let text = ''
  let hasOwnWords = false
  let table: Table | undefined
  let repeatsLeft = MAX_REPEATED.base + MAX_REPEATED.perCharacter * html.length

  function repeat(length: number): void {
    if ((repeatsLeft -= length) < 0)
      throw new UnreadableFile('a table header or a link in it is too long for all that it spans')
  }

  function takeText(): string {
    const taken = within('pre') ? text.trim() : tidy(text)
    text = ''
    hasOwnWords = false
    return taken
  }

  function closeBlock(): void {
    // An item that only links within the page belongs to a table of contents.
    const isNavigation = within('li') && !hasOwnWords && /[\p{L}\p{N}]/u.test(text)
    const content = takeText()
    const styled = { text: content, ...spansOf(content, runs.splice(0), tidy) }
    if (!content || isNavigation) return
    const heading = open.slice(-4).findLast(({ name }) => /^h[1-6]$/.test(name))
    if (heading) blocks.push(toHeading(content, Number(heading.name[1]), heading.id))
    else if (within('pre')) blocks.push({ kind: 'code', text: content })
    else if (within('li')) blocks.push({ kind: 'item', ...styled, ...takePlace(lists) })
    else blocks.push({ kind: 'paragraph', ...styled })
  }

  function closeCell(current: Table): void {
    current.cells.push(takeText())
    for (const run of runs.splice(0)) current.runs.push(run)
  }

  function closeRow(current: Table): void {
    const cells = current.cells.splice(0)
    const isHeader = current.rowCount === 0 && !current.hasPlainText
    current.hasPlainText = false
    const line = cells.join(CELL_SEPARATOR).trim()
    const spans = spansOf(line, current.runs.splice(0), tidy)
    if (!cells.some(Boolean)) return
    current.rowCount++
    if (isHeader) current.columns = cells
    repeat(current.columns.reduce((sum, { length }) => sum + length + CELL_SEPARATOR.length, 0))
    blocks.push({ ...rowOf(cells, current.columns, isHeader), ...spans })
  }

  const inCell = (): boolean => table !== undefined && (within('td') || within('th'))

  const parser = new Parser({
    onopentag(
      name,
      {
        hidden,
        style = '',
        href = '',
        id,
        start = '1',
        class: classes = '',
        'aria-hidden': ariaHidden,
      },
    ) {
      assertShallow(open.length)
      if (name === 'br') text += '\n'
      if (BREAKS_TEXT.has(name) && inCell()) text += ' '
      else if (BREAKS_TEXT.has(name)) closeBlock()
      if (name === 'table' && !inCell()) {
        table = { columns: [], rowCount: 0, cells: [], runs: [], hasPlainText: false }
      }

      if (name === 'ol' || name === 'ul')
        lists.push({
          number: name === 'ol' ? (parseInt(start) || 1) - 1 : undefined,
          hasText: false,
        })
      if (name === 'li') startItem(lists.at(-1))

      const selectors = [name, `#${id ?? ''}`, ...classes.split(/\s+/).map((one) => `.${one}`)]
      const hides =
        UNSEEN.has(name) ||
        selectors.some((one) => unseen.has(one)) ||
        ariaHidden === 'true' ||
        hidden !== undefined ||
        HIDING_STYLE.test(style)
      const isPageLink = name === 'a' && href.startsWith('#')
      open.push({ name, hides, isPageLink, id, style: styleWithin(name, href, open.at(-1)?.style) })
      count(name, 1)
      count('#hidden', Number(hides))
      count('#page-link', Number(isPageLink))
    },

    ontext(chunk) {
      if (within('#hidden')) return
      text += chunk
      const style = open.at(-1)?.style
      runs.push({ text: chunk, style })
      repeat(style?.href?.length ?? 0)
      if (!/[\p{L}\p{N}]/u.test(chunk)) return
      if (!within('#page-link')) hasOwnWords = true
      if (table && inCell() && !['th', 'strong', 'b'].some(within)) table.hasPlainText = true
    },

    onclosetag(name) {
      if (BREAKS_TEXT.has(name) && !inCell()) closeBlock()
      const closed = open.pop()
      if (!closed) return
      if (closed.name === 'ol' || closed.name === 'ul') lists.pop()
      count(closed.name, -1)
      count('#hidden', -Number(closed.hides))
      count('#page-link', -Number(closed.isPageLink))

      if (inCell()) text += BREAKS_TEXT.has(name) || /^t[dh]$/.test(name) ? ' ' : ''
      else if (table && /^t[dh]$/.test(name)) closeCell(table)
      else if (table && (name === 'tr' || name === 'table')) closeRow(table)
    },
  })
  parser.end(html)
  closeBlock()
  return { blocks, warnings: [] }
}

/** Takes the number of elements around one that opens. */
export function assertShallow(depth: number): void {
  if (depth >= MAX_DEPTH)
    throw new UnreadableFile(`its elements are nested more than ${MAX_DEPTH} deep`)
}

function startItem(list: List | undefined): void {
  if (!list) return
  list.hasText = false
  if (list.number !== undefined) list.number++
}

function takePlace(lists: List[]): ListPlace {
  const list = lists.at(-1)
  if (!list) return {}
  const { number, hasText } = list
  list.hasText = true
  return {
    ...(lists.length > 1 && { depth: lists.length - 1 }),
    ...(number !== undefined && { number }),
    ...(hasText && { continues: true }),
  }
}

/** Also reads the `{#anchor}` that several Markdown dialects allow after a heading. */
function toHeading(content: string, level: number, id: string | undefined): Block {
  const custom = / ?\{#([\w-]+)\}$/.exec(content)
  return {
    kind: 'heading',
    level,
    text: content.slice(0, custom?.index),
    anchor: custom?.[1] ?? id,
  }
}

export function tidy(text: string): string {
  return text
    .replace(/[\u00ad\u200b\ufeff]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
}
