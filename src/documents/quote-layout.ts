import { cellsOf, type Passage, type PlacedBlock } from './document.js'
import { lastStartingBy } from './passages.js'

/** A quote that has rows of a table, taken apart so that it can be shown as one. */
export interface QuotedTable {
  /** What the quote has before its first row. */
  before: string
  /** Empty if the table has no headings. */
  columns: string[]
  rows: string[][]
  after: string
}

export interface QuoteLayout {
  /** The page of a PDF on which the quote starts, counted from 1. */
  page?: number
  table?: QuotedTable
}

/** Takes a stretch of the passage's text. */
export function layoutOf(passage: Passage, quote: string): QuoteLayout {
  const { blocks, record } = passage.document
  const from = (passage.blocks[0]?.start ?? 0) + passage.text.indexOf(quote)
  const to = from + quote.length
  const quoted = blocks
    .slice(lastStartingBy(blocks, from), lastStartingBy(blocks, to - 1) + 1)
    .filter(({ start, text }) => text && start + text.length > from)
  const page = quoted[0] && pageAt(quoted[0], from)
  // Such a record is one row of labelled lines.
  const table = record && record.kind !== 'faq' ? undefined : tableOf(quoted, quote, from)
  return { ...(page && { page }), ...(table && { table }) }
}

function pageAt({ page, pageBreaks = [], start }: PlacedBlock, offset: number): number | undefined {
  return page && page + pageBreaks.filter((at) => start + at <= offset).length
}

function tableOf(blocks: PlacedBlock[], quote: string, from: number): QuotedTable | undefined {
  const part = (start: number, end: number): string =>
    quote.slice(Math.max(0, start - from), Math.max(0, end - from)).trim()
  const rows = blocks.filter((block) => block.kind === 'row')
  const [first, last] = [rows[0], rows.at(-1)]
  if (!first || !last) return undefined

  const isOneTable = rows.every(({ columns }) => columns.join() === first.columns.join())
  const hasHeadings = isOneTable && rows.some(({ isHeader }) => !isHeader)
  const cells = blocks
    .slice(blocks.indexOf(first), blocks.indexOf(last) + 1)
    .filter((block) => !(hasHeadings && block.kind === 'row' && block.isHeader))
    .map((block) =>
      (block.kind === 'row' ? cellsOf(block) : [[0, block.text.length] as const]).map(
        ([start, end]) => part(block.start + start, block.start + end),
      ),
    )
  return {
    before: part(from, first.start),
    columns: hasHeadings ? first.columns : [],
    rows: cells,
    after: part(last.start + last.text.length, from + quote.length),
  }
}

/** For where only text can be shown: a line for each cell, under its heading. */
export function tableAsText({ before, columns, rows, after }: QuotedTable): string {
  const hasHeadings = columns.some(Boolean)
  const lines = rows.map((cells) =>
    cells
      .flatMap((cell, at) =>
        !cell ? [] : columns[at] ? `${columns[at].replace(/:$/, '')}: ${cell}` : cell,
      )
      .join(hasHeadings ? '\n' : ' – '),
  )
  return [before, lines.join(hasHeadings ? '\n\n' : '\n'), after].filter(Boolean).join('\n')
}
