import { splitSentences, type TextRange } from '../core/text/sentences.js'
import type { Excerpt } from '../search/passage.js'
import { isUnspaced } from '../search/words/terms.js'
import type { Passage, PlacedBlock } from './document.js'

interface Piece extends TextRange {
  block: PlacedBlock
  text: string
}

const MAX_QUOTE_LENGTH = 600
const MAX_WHOLE_ITEM_LENGTH = 200
const CLAUSE_MARKER = /^(\(?([a-z]|[ivx]+|\d+(\.\d+)*)[.)]|\[[ x]\]) +/i

export function excerptsOf({ blocks, text: whole }: Passage): Excerpt[] {
  const pieces = blocks.flatMap(piecesOf)
  const offset = blocks[0]?.start ?? 0
  let leadIn = ''

  return pieces.flatMap((piece, index): Excerpt[] => {
    const { block, start, text } = piece
    const columns = block.kind === 'row' ? block.columns : []
    const label = isListed(block) ? `${leadIn} ${columns.join(' ')}` : ''
    if (text.endsWith(':') && block.kind !== 'row') leadIn = text
    else if (!isListed(block)) leadIn = ''

    const { end, isCut } = findEnd(piece, pieces, index + 1)
    const quote = whole.slice(start - offset, end - offset)
    const saysNothing = /[:?]$/.test(quote) || (block.kind === 'row' && block.isHeader)
    if (saysNothing) return []
    return [{ start: start - offset, end: end - offset, quote, core: text, label, columns, isCut }]
  })
}

function piecesOf(block: PlacedBlock): Piece[] {
  // Half of a row, or of a short item such as "Alder. Hosting.", means nothing.
  const isWhole =
    block.kind === 'row' || (block.kind === 'item' && block.text.length <= MAX_WHOLE_ITEM_LENGTH)
  const spans = isWhole ? [{ start: 0, end: block.text.length }] : splitSentences(block.text)
  return spans.map((span) => {
    const whole = block.text.slice(span.start, span.end)
    const text = block.kind === 'row' ? whole : whole.replace(CLAUSE_MARKER, '')
    const end = block.start + span.end
    return { block, text, start: end - text.length, end }
  })
}

/** A line that introduces a list takes the list along; a label or a question, what follows it. */
function findEnd(first: Piece, pieces: Piece[], from: number): { end: number; isCut: boolean } {
  let last = first
  let inList = false
  for (let at = from, next; (next = pieces[at]); at++) {
    const introduces = last.text.endsWith(':')
    inList = (inList || introduces) && isListed(next.block)
    const isLabel = looksLikeLabel(last) && (next.block === last.block || !isListed(last.block))
    const needsMore = inList || introduces || last.text.endsWith('?') || (isLabel && last === first)
    if (!needsMore) break
    if (next.end - first.start > MAX_QUOTE_LENGTH) return { end: last.end, isCut: inList }
    last = next
  }
  return { end: last.end, isCut: false }
}

/** A few words, or the opening "To do such-and-such." of a paragraph, head what follows. */
function looksLikeLabel({ text, start, block }: Piece): boolean {
  const wordCount = text.split(' ', 13).length
  return (
    !isUnspaced(text) &&
    (wordCount < 6 || (wordCount < 13 && start === block.start && text.startsWith('To ')))
  )
}

function isListed({ kind, text }: PlacedBlock): boolean {
  return kind === 'item' || kind === 'row' || CLAUSE_MARKER.test(text)
}
