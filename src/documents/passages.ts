import Slugger from 'github-slugger'
import type { Block, PlacedBlock, StoredDocument } from './document.js'
import { splitSentences } from './sentences.js'

const MAX_PASSAGE_LENGTH = 1500

type Heading = Extract<PlacedBlock, { kind: 'heading' }>

/** Joins the blocks into the document's text, and splits that into passages by heading. */
export function layOut(
  facts: Omit<StoredDocument, 'text' | 'blocks' | 'passages'>,
  blocks: Block[],
): StoredDocument {
  // Not by spreading, which here gives each document a hidden class of its own.
  const document: StoredDocument = Object.assign({ passages: [] }, facts, joinBlocks(blocks))
  let trail: Heading[] = []
  let run: PlacedBlock[] = []

  function closePassage(): void {
    const [first, last] = [run[0], run.at(-1)]
    if (!first || !last) return
    const anchor = trail.at(-1)?.anchor
    document.passages.push({
      document,
      headings: trail.map(({ text }) => text),
      url: anchor && !facts.url.includes('#') ? new URL(`#${anchor}`, facts.url).href : facts.url,
      blocks: run.slice(),
      text: document.text.slice(first.start, endOf(last)),
    })
    run = []
  }

  for (const block of document.blocks) {
    if (block.kind === 'heading') {
      closePassage()
      trail = [...trail.filter(({ level }) => level < block.level), block]
      continue
    }
    for (const part of splitLongBlock(block)) {
      // A line that introduces a list stays with the start of its list.
      const introduces = run.at(-1)?.text.endsWith(':') && !part.text.endsWith(':')
      if (run[0] && endOf(part) - run[0].start > MAX_PASSAGE_LENGTH && !introduces) closePassage()
      run.push(part)
    }
  }
  closePassage()
  return document
}

function joinBlocks(blocks: Block[]): { text: string; blocks: PlacedBlock[] } {
  const slugger = new Slugger()
  const gapBefore = ({ kind }: Block, index: number): string => {
    if (index === 0) return ''
    return ['item', 'row'].includes(kind) && blocks[index - 1]?.kind === kind ? '\n' : '\n\n'
  }
  const text = blocks.map((block, index) => gapBefore(block, index) + block.text).join('')
  let end = 0
  const placed = blocks.map((block, index): PlacedBlock => {
    const start = end + gapBefore(block, index).length
    end = start + block.text.length
    // A slice shares the document's memory, where the block's own text would double it.
    const one: PlacedBlock = Object.assign({ kind: block.kind, text: '', start }, block)
    one.text = text.slice(start, end)
    if (one.kind === 'heading') one.anchor ??= slugger.slug(one.text)
    return one
  })
  return { text, blocks: placed }
}

function splitLongBlock(block: PlacedBlock): PlacedBlock[] {
  if (block.text.length <= MAX_PASSAGE_LENGTH) return [block]
  return splitSentences(block.text).map(({ start, end }) => ({
    ...block,
    start: block.start + start,
    text: block.text.slice(start, end),
  }))
}

function endOf(block: PlacedBlock): number {
  return block.start + block.text.length
}
