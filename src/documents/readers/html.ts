import { slug } from 'github-slugger'
import {
  type Block,
  type ListPlace,
  type Reading,
  type Style,
  UnreadableFile,
} from '../document.js'
import { drawnBoxOf, labelsIn, valueOf, withTaskBox } from './html/controls.js'
import { type Element, parseHtml, setOf } from './html/elements.js'
import { type LeftOut, warningsOf } from './html/left-out.js'
import { isLeftOut } from './html/sight.js'
import { placeRuns, type Run, styleWithin, tidy } from './html/styles.js'
import { isTable, tableOf } from './html/table-cells.js'
import { blocksOfTable } from './html/tables.js'

export { tidy }

const BREAKS_TEXT = setOf(
  'p div section article aside header footer main nav blockquote ul ol li dl dt dd pre hr ' +
    'details summary figure figcaption caption tr td th h1 h2 h3 h4 h5 h6 ' +
    'address center fieldset legend form',
)
// Beside blocks. The id of a picture or of bold type is there for styles and scripts.
const NAMES_A_PLACE = setOf('a span sup dfn')
const WORD = /[\p{L}\p{N}]/u
// Each row carries its table's header, and each stretch of a link its target. In characters.
const MAX_REPEATED = { base: 1_000_000, perCharacter: 20 }

interface List {
  /** Of its current item, if it is numbered. */
  number?: number
  depth: number
  hasText: boolean
}

/** What the elements around a text make of it. */
interface Context {
  style?: Style
  heading?: Element
  list?: List
  isItem?: boolean
  isCode?: boolean
  isPageLink?: boolean
}

/** What the readers of a file's body and of its cells have in common. */
interface Shared {
  leftOut: LeftOut
  anchors: Set<string>
  repeat: (length: number) => void
}

/** Keeps what a reader would see, as blocks of plain text. */
export function readHtml(html: string): Reading {
  return readElements(parseHtml(html), html.length, new Set())
}

/** `size` is that of the source, and bounds how much may be repeated. */
export function readElements(root: Element, size: number, leftOut: LeftOut): Reading {
  let repeatsLeft = MAX_REPEATED.base + MAX_REPEATED.perCharacter * size
  function repeat(length: number): void {
    if ((repeatsLeft -= length) < 0)
      throw new UnreadableFile(
        'a table header, a merged cell or a link in it is too long for all that it spans',
      )
  }
  const blocks = new BlockReader({ leftOut, anchors: new Set(), repeat }, false).read(root, {})
  return { blocks, warnings: warningsOf(leftOut) }
}

class BlockReader {
  private readonly blocks: Block[] = []
  private runs: Run[] = []
  private text = ''
  private hasContent = false
  private hasOwnWords = false
  private isAfterBreak = false
  private anchors: string[] = []
  /** Anchors that nothing has followed yet, and a box that waits for its words. */
  private waiting: string[] = []
  private box = ''

  constructor(
    private readonly shared: Shared,
    private readonly isCell: boolean,
  ) {}

  read(root: Element, context: Context): Block[] {
    this.readChildren(root, context)
    this.addWaitingBox(context)
    this.closeBlock(context)
    const { blocks, waiting } = this
    const last = blocks.at(-1)
    if (waiting.length === 0) return blocks
    if (last) last.anchors = [...(last.anchors ?? []), ...waiting]
    else blocks.push({ kind: 'paragraph', text: '', anchors: waiting })
    return blocks
  }

  private readChildren(parent: Element, context: Context): void {
    for (const node of parent.children) {
      if (typeof node === 'string') this.addText(node, context)
      else if (!isLeftOut(node, this.shared.leftOut)) this.readElement(node, parent, context)
    }
  }

  private readElement(one: Element, parent: Element, outer: Context): void {
    const { name, attributes } = one
    const isGrid = isTable(one)
    const drawn = name === 'input' ? undefined : drawnBoxOf(one, parent)
    const breaks = isGrid || (BREAKS_TEXT.has(name) && (!drawn || name === 'li'))
    if (breaks) this.closeBlock(outer)
    const level = Number(attributes['data-ends-section'])
    if (level >= 5 && level <= 6 && !this.isCell)
      this.blocks.push({ kind: 'heading', level, text: '' })
    const context = contextWithin(one, outer)
    if (context.heading !== one && (breaks || NAMES_A_PLACE.has(name)))
      this.addAnchor(attributes.id)
    if (name === 'a') this.addAnchor(attributes.name)

    const value = drawn ? undefined : valueOf(one)
    if (drawn) this.addBox(drawn, outer)
    if (value !== undefined && /^ [☒☐] $/.test(value)) this.addBox(value.trim(), outer)
    else if (value !== undefined) this.addText(value, context)
    else if (name === 'br') this.addBreak(context)
    else if (name === 'img') this.addImage(one, context)
    else if (isGrid) this.addTable(one, context)
    else this.readChildren(one, context)
    if (name === 'li' || name === 'p') this.addWaitingBox(context)
    if (breaks) this.closeBlock(context)
  }

  private addText(given: string, context: Context): void {
    let text = given
    if (/\S/.test(text)) {
      // In a cell, a line break parts two entries, unless a sentence plainly goes on.
      if (this.isAfterBreak && !/^\s*[\p{Ll}(]/u.test(text)) this.closeBlock(context)
      this.addWaitingBox(context)
      const opensItem = context.isItem && !this.hasContent && !context.list?.hasText
      if (opensItem && !context.isCode && !context.style) text = withTaskBox(text)
      this.startContent()
      if (!this.hasOwnWords && !context.isPageLink) this.hasOwnWords = WORD.test(text)
      this.shared.repeat(context.style?.href?.length ?? 0)
    } else if (!this.hasContent) return
    this.text += text
    this.runs.push({ text, style: context.style })
  }

  private startContent(): void {
    this.hasContent = true
    this.isAfterBreak = false
    if (this.waiting.length > 0) for (const name of this.waiting.splice(0)) this.anchors.push(name)
  }

  private addBreak(context: Context): void {
    this.addText('\n', context)
    this.isAfterBreak = this.isCell && !context.heading
  }

  /** One that opens a block stays with its words, even if those have an element of their own. */
  private addBox(state: string, context: Context): void {
    if (this.hasContent) this.addText(` ${state} `, context)
    else this.box += `${state} `
  }

  private addWaitingBox({ isItem }: Context): void {
    const { box } = this
    if (!box) return
    this.box = ''
    this.addText(box, { isItem })
  }

  private addAnchor(name: string | undefined): void {
    if (!name || this.shared.anchors.has(name)) return
    this.shared.anchors.add(name)
    this.waiting.push(name)
  }

  private addImage({ attributes }: Element, context: Context): void {
    const { src = '', 'data-src': lazy, alt = '', width, height } = attributes
    const isTracker = /^[01](px)?$/.test(width ?? '') && /^[01](px)?$/.test(height ?? '')
    const source = (lazy && (!src || src.startsWith('data:')) ? lazy : src).trim()
    if (!source || isTracker) return
    this.addWaitingBox(context)
    this.startContent()
    this.shared.repeat(source.length)
    this.runs.push({ text: '', style: undefined, image: { src: source, alt: tidy(alt) } })
  }

  private addTable(one: Element, context: Context): void {
    const { shared, blocks } = this
    const table = tableOf(one, shared.leftOut, (cell) => {
      const read = new BlockReader(shared, true).read(cell, { style: context.style })
      const labels = read.some(({ text }) => text) ? [] : labelsIn(cell)
      return labels.length > 0 ? [...read, { kind: 'paragraph', text: labels.join(' ') }] : read
    })
    for (const block of blocksOfTable(table, blocks.at(-1), shared.repeat)) {
      if (this.waiting.length > 0)
        block.anchors = [...this.waiting.splice(0), ...(block.anchors ?? [])]
      blocks.push(block)
    }
  }

  private closeBlock({ heading, isCode, isItem, list }: Context): void {
    if (!this.hasContent) return
    const { runs, hasOwnWords } = this
    const text = isCode ? this.text.trim() : tidy(this.text)
    const anchors = this.anchors.splice(0)
    this.runs = []
    this.text = ''
    this.hasContent = this.hasOwnWords = this.isAfterBreak = false
    const placed = placeRuns(text, runs)
    // An item that only links within the page belongs to a table of contents.
    const isNavigation = isItem && !this.isCell && !hasOwnWords && WORD.test(text)
    if (isNavigation || (!text && !placed.images)) {
      this.waiting = anchors.concat(this.waiting)
      return
    }
    const { images } = placed
    let block: Block
    if (!text) block = { kind: 'paragraph', text, images }
    else if (heading) block = { ...toHeading(text, heading), ...(images && { images }) }
    else if (isCode) block = { kind: 'code', text }
    else if (isItem) block = { kind: 'item', text, ...placed, ...takePlace(list) }
    else block = { kind: 'paragraph', text, ...placed }

    if (heading && !text && heading.attributes.id) anchors.push(heading.attributes.id)
    const names =
      block.kind === 'heading' ? besideOwn(block, anchors.concat(this.waiting.splice(0))) : anchors
    if (names.length > 0) block.anchors = names
    this.blocks.push(block)
  }
}

type Heading = Extract<Block, { kind: 'heading' }>

function contextWithin(one: Element, outer: Context): Context {
  const { name, attributes, place } = one
  if (name === 'ol' || name === 'ul') {
    const number = name === 'ol' ? (parseInt(attributes.start ?? '') || 1) - 1 : undefined
    return { ...outer, list: { number, depth: (outer.list?.depth ?? -1) + 1, hasText: false } }
  }
  if (name === 'li') {
    const list = place ? { depth: 0, ...place, hasText: false } : outer.list
    if (list) list.hasText = false
    if (!place && list?.number !== undefined)
      list.number = parseInt(attributes.value ?? '') || list.number + 1
    return { ...outer, list, isItem: true }
  }
  if (name === 'pre') return { ...outer, isCode: true }
  if (name.length === 2 && /^h[1-6]$/.test(name)) return { ...outer, heading: one }
  const href = attributes.href ?? ''
  const style = styleWithin(name, href, outer.style)
  const isPageLink = name === 'a' && href.startsWith('#')
  if (isPageLink) return { ...outer, style, isPageLink }
  return style === outer.style ? outer : { ...outer, style }
}

function takePlace(list: List | undefined): ListPlace {
  if (!list) return {}
  const { number, depth, hasText } = list
  list.hasText = true
  return {
    ...(depth > 0 && { depth }),
    ...(number !== undefined && { number }),
    ...(hasText && { continues: true }),
  }
}

/** Also reads the `{#anchor}` that several Markdown dialects allow after a heading. */
function toHeading(content: string, { name, attributes }: Element): Heading {
  const custom = / ?\{#([\w-]+)\}$/.exec(content)
  return {
    kind: 'heading',
    level: Number(name[1]),
    text: content.slice(0, custom?.index),
    anchor: custom?.[1] ?? (attributes.id === '' ? undefined : attributes.id),
  }
}

/** A heading that names no anchor gets one from its words. */
function besideOwn({ anchor, text }: Heading, names: string[]): string[] {
  if (names.length === 0) return names
  const own = anchor ?? slug(text)
  return names.filter((name) => name !== own)
}
