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
  const document: StoredDocument = { ...facts, ...joinBlocks(blocks), passages: [] }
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
      blocks: run,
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
  let text = ''
  const placed = blocks.map((block, index): PlacedBlock => {
    const continuesList =
      ['item', 'row'].includes(block.kind) && blocks[index - 1]?.kind === block.kind
    if (index > 0) text += continuesList ? '\n' : '\n\n'
    const start = text.length
    text += block.text
    if (block.kind !== 'heading') return { ...block, start }
    return { ...block, start, anchor: block.anchor ?? slugger.slug(block.text) }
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
