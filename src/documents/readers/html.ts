import { Parser } from 'htmlparser2'
import { type Block, CELL_SEPARATOR } from '../document.js'

const words = (list: string): Set<string> => new Set(list.split(' '))

// Struck-out text is left out too: quoted without its line, it would say the opposite.
const UNSEEN = words('head script style template noscript iframe svg del s strike')
const BREAKS_TEXT = words(
  'p div section article aside header footer main nav blockquote ul ol li dl dt dd pre hr ' +
    'details summary figure figcaption table caption tr h1 h2 h3 h4 h5 h6',
)
const HIDING_STYLE = /display\s*:\s*none|visibility\s*:\s*hidden/i

interface Table {
  columns: string[]
  rowCount: number
  cells: string[]
  /** Whether the row has text outside of header cells and bold type. */
  hasPlainText: boolean
}

/** Keeps what a reader would see, as blocks of plain text. `unseen` has more tags, .classes and #ids to drop. */
export function readHtml(html: string, unseen = new Set<string>()): Block[] {
  const blocks: Block[] = []
  const open: { name: string; hides: boolean; isPageLink: boolean; id?: string }[] = []
  const depth = new Map<string, number>()
  const within = (name: string): boolean => (depth.get(name) ?? 0) > 0
  const count = (name: string, step: number): void => {
    depth.set(name, (depth.get(name) ?? 0) + step)
  }
  let text = ''
  let hasOwnWords = false
  let table: Table | undefined

  function takeText(): string {
    const taken = within('pre') ? text.trim() : tidy(text)
    text = ''
    hasOwnWords = false
    return taken
  }

  function closeBlock(): void {
    // An item that only links within the page belongs to a table of contents.
    const isNavigation = within('li') && !hasOwnWords
    const content = takeText()
    if (!content || isNavigation) return
    const heading = open.slice(-4).findLast(({ name }) => /^h[1-6]$/.test(name))
    if (heading) blocks.push(toHeading(content, Number(heading.name[1]), heading.id))
    else
      blocks.push({
        kind: within('pre') ? 'code' : within('li') ? 'item' : 'paragraph',
        text: content,
      })
  }

  function closeRow(current: Table): void {
    const cells = current.cells.splice(0)
    const isHeader = current.rowCount === 0 && !current.hasPlainText
    current.hasPlainText = false
    if (!cells.some(Boolean)) return
    current.rowCount++
    if (isHeader) current.columns = cells
    blocks.push({
      kind: 'row',
      text: cells.join(CELL_SEPARATOR).trim(),
      columns: current.columns,
      isHeader,
    })
  }

  const inCell = (): boolean => table !== undefined && (within('td') || within('th'))

  const parser = new Parser({
    onopentag(
      name,
      { hidden, style = '', href = '', id, class: classes = '', 'aria-hidden': ariaHidden },
    ) {
      if (name === 'br') text += '\n'
      if (BREAKS_TEXT.has(name) && inCell()) text += ' '
      else if (BREAKS_TEXT.has(name)) closeBlock()
      if (name === 'table' && !inCell()) {
        table = { columns: [], rowCount: 0, cells: [], hasPlainText: false }
      }

      const selectors = [name, `#${id ?? ''}`, ...classes.split(/\s+/).map((one) => `.${one}`)]
      const hides =
        UNSEEN.has(name) ||
        selectors.some((one) => unseen.has(one)) ||
        ariaHidden === 'true' ||
        hidden !== undefined ||
        HIDING_STYLE.test(style)
      const isPageLink = name === 'a' && href.startsWith('#')
      open.push({ name, hides, isPageLink, id })
      count(name, 1)
      count('#hidden', Number(hides))
      count('#page-link', Number(isPageLink))
    },

    ontext(chunk) {
      if (within('#hidden')) return
      text += chunk
      if (!/[\p{L}\p{N}]/u.test(chunk)) return
      if (!within('#page-link')) hasOwnWords = true
      if (table && inCell() && !['th', 'strong', 'b'].some(within)) table.hasPlainText = true
    },

    onclosetag(name) {
      if (BREAKS_TEXT.has(name) && !inCell()) closeBlock()
      const closed = open.pop()
      if (!closed) return
      count(closed.name, -1)
      count('#hidden', -Number(closed.hides))
      count('#page-link', -Number(closed.isPageLink))

      if (inCell()) text += BREAKS_TEXT.has(name) || /^t[dh]$/.test(name) ? ' ' : ''
      else if (table && /^t[dh]$/.test(name)) table.cells.push(takeText())
      else if (table && (name === 'tr' || name === 'table')) closeRow(table)
    },
  })
  parser.end(html)
  closeBlock()
  return blocks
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
