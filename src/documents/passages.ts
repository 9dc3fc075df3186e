import Slugger from 'github-slugger'
import { createPause } from '../core/runtime/slices.js'
import { splitSentences } from '../core/text/sentences.js'
import type { Excerpt } from '../search/passage.js'
import {
  type Block,
  cellsOf,
  type Passage,
  type PlacedBlock,
  type StoredDocument,
} from './document.js'
import { excerptsOf } from './excerpts.js'

const MAX_PASSAGE_LENGTH = 1500
// A row is split only beyond this, where it would fill a model's whole request.
export const MAX_ROW_LENGTH = 12_000
// Each passage is indexed with its headings, so a huge one would be read again and again.
const MAX_HEADING_LENGTH = 500
const PAUSE_EVERY = 500

type Heading = Extract<PlacedBlock, { kind: 'heading' }>
type Metadata = Omit<StoredDocument, 'text' | 'blocks' | 'passages'>

// The text is kept once, in the blocks, and joined when it is asked for. Joined for good, it would
// take two bytes for each character of any document that has one curly quote.

class DocumentText {
  passages: Passage[] = []
  constructor(readonly blocks: PlacedBlock[]) {}

  get text(): string {
    return textBetween(this.blocks, 0, Infinity)
  }
}

class Section implements Passage {
  constructor(
    readonly document: StoredDocument,
    readonly headings: string[],
    readonly blocks: PlacedBlock[],
    private readonly anchor: string | undefined,
  ) {}

  get url(): string {
    const { url } = this.document
    return this.anchor && !url.includes('#') ? new URL(`#${this.anchor}`, url).href : url
  }

  get question(): string | undefined {
    const heading = this.headings.at(-1) ?? this.document.title
    const isQuestion = this.document.record?.kind === 'faq' || /[?？]$/.test(heading)
    return isQuestion ? (this.document.record ? this.document.title : heading) : undefined
  }

  excerpts(): Excerpt[] {
    return excerptsOf(this)
  }

  get text(): string {
    const [first, last] = [this.blocks[0], this.blocks.at(-1)]
    return first && last ? textBetween(this.document.blocks, first.start, endOf(last)) : ''
  }
}

/** Places the blocks in the document's text, and splits that into passages by heading. */
export async function layOut(metadata: Metadata, blocks: Block[]): Promise<StoredDocument> {
  const pause = createPause()
  const document: StoredDocument = Object.assign(new DocumentText(await place(blocks)), metadata)
  const passages: Passage[] = []
  const run: PlacedBlock[] = []
  let trail: Heading[] = []

  function closePassage(): void {
    const headings = trail.map(({ text }) => text.slice(0, MAX_HEADING_LENGTH))
    if (run.length > 0)
      passages.push(new Section(document, headings, run.splice(0), trail.at(-1)?.anchor))
  }

  for (const [index, block] of document.blocks.entries()) {
    if (index % PAUSE_EVERY === PAUSE_EVERY - 1) await pause()
    if (block.kind === 'heading') {
      closePassage()
      // One without text only ends a section, as the end of a tab does.
      trail = [...trail.filter(({ level }) => level < block.level), ...(block.text ? [block] : [])]
      continue
    }
    if (!block.text) continue
    for (const part of splitLongBlock(block)) {
      const isFull = run[0] && endOf(part) - run[0].start > MAX_PASSAGE_LENGTH
      if (isFull && !introduces(run.at(-1), part)) closePassage()
      run.push(part)
    }
  }
  closePassage()
  document.passages = passages.slice()
  return document
}

/** A line that introduces a list stays with the start of its list, and a header with its first row. */
function introduces(last: Block | undefined, next: Block): boolean {
  if (last?.kind === 'row') return last.isHeader && next.kind === 'row' && !next.isHeader
  return last !== undefined && last.text.endsWith(':') && !next.text.endsWith(':')
}

/** A stretch of the text that a document's blocks make. What lies between two blocks is line breaks. */
export function textBetween(blocks: PlacedBlock[], from: number, to: number): string {
  let text = ''
  for (let index = lastStartingBy(blocks, from); ; index++) {
    const block = blocks[index]
    if (!block) return text
    text += '\n'.repeat(Math.max(0, Math.min(block.start, to) - from - text.length))
    if (block.start >= to) return text
    text += block.text.slice(Math.max(0, from - block.start), to - block.start)
  }
}

export function lastStartingBy(blocks: PlacedBlock[], offset: number): number {
  let [low, high] = [0, blocks.length - 1]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if ((blocks[middle]?.start ?? 0) <= offset) low = middle
    else high = middle - 1
  }
  return low
}

async function place(blocks: Block[]): Promise<PlacedBlock[]> {
  const pause = createPause()
  const all: PlacedBlock[] = []
  const slugger = new Slugger()
  let end = 0
  let lastKind: Block['kind'] | undefined
  for (const [index, block] of blocks.entries()) {
    if (index % PAUSE_EVERY === PAUSE_EVERY - 1) await pause()
    const continuesList = ['item', 'row'].includes(block.kind) && lastKind === block.kind
    const start = end === 0 || !block.text ? end : end + (continuesList ? 1 : 2)
    if (block.text) lastKind = block.kind
    end = start + block.text.length
    // Not by spreading, which here gives each block a hidden class of its own.
    const placed: PlacedBlock = Object.assign({ kind: block.kind, text: block.text, start }, block)
    if (placed.kind === 'heading') placed.anchor ??= slugger.slug(placed.text)
    all.push(placed)
  }
  return all
}

function splitLongBlock(block: PlacedBlock): PlacedBlock[] {
  const isTableRow = block.kind === 'row' && cellsOf(block).length > 1
  if (block.text.length <= (isTableRow ? MAX_ROW_LENGTH : MAX_PASSAGE_LENGTH)) return [block]
  return splitSentences(block.text).map(({ start, end }) => ({
    ...block,
    start: block.start + start,
    text: block.text.slice(start, end),
  }))
}

function endOf(block: PlacedBlock): number {
  return block.start + block.text.length
}
