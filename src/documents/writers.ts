import { extname } from 'node:path'
import { createPause } from '../core/runtime/slices.js'
import { decodeText } from '../core/text/decode.js'
import {
  ABSOLUTE_LINK,
  type Block,
  CELL_SEPARATOR,
  cellsOf,
  type Span,
  type StoredDocument,
} from './document.js'

/** How a text format spells each part of a page. */
interface Format {
  text(text: string): string
  span(text: string, style: Span): string
  block(block: Block, content: string, neighbours: { before?: Block; after?: Block }): string
  row(cells: string[], isHeader: boolean): string
  page?(body: string, title: string): string
}

const escapeHtml = (text: string): string =>
  text.replace(/[&<>"]/g, (one) => `&#${one.charCodeAt(0)};`)
// A link to another file is left out, since a page shows it only to those who may know of that file.
const hrefOf = ({ href = '' }: Span): string | undefined =>
  ABSOLUTE_LINK.test(href) ? href : undefined
const markerOf = (item: Extract<Block, { kind: 'item' }>): string =>
  '    '.repeat(Math.min(item.depth ?? 0, 8)) +
  (item.continues ? '    ' : item.number === undefined ? '- ' : `${item.number}. `)
const gapAfter = (block: Block, after?: Block): string =>
  !after ||
  (after.kind === block.kind &&
    ['item', 'row'].includes(block.kind) &&
    !('isHeader' in after && after.isHeader))
    ? '\n'
    : '\n\n'

const PLAIN: Format = {
  text: (text) => text,
  span: (text) => text,
  row: (cells) => cells.join(CELL_SEPARATOR),
  block: (block, content, { after }) =>
    (block.kind === 'item' ? markerOf(block) : '') + content + gapAfter(block, after),
}

const MARKDOWN: Format = {
  text: (text) => text.replace(/[\\`*_[\]<|]|^[#>+-]|&(?=\w+;|#)/g, '\\$&'),
  span(text, style) {
    const marks = `${style.strong ? '**' : ''}${style.emphasis ? '*' : ''}`
    const styled = text.replace(/\S(.*\S)?/s, (words) => marks + words + marks)
    const href = hrefOf(style)
    return href ? `[${styled}](<${href.replace(/[<>\s]/g, encodeURIComponent)}>)` : styled
  },
  row: (cells, isHeader) =>
    `| ${cells.join(' | ')} |${isHeader ? `\n|${' --- |'.repeat(cells.length)}` : ''}`,
  block(block, content, neighbours) {
    const gap = gapAfter(block, neighbours.after)
    if (block.kind === 'heading') return `${'#'.repeat(block.level)} ${content}${gap}`
    if (block.kind === 'code')
      return `~~~~~~\n${block.text.replaceAll('~~~~~~', '~~~~~ ~')}\n~~~~~~${gap}`
    // A table needs a header to be one.
    const lacksHeader = block.kind === 'row' && !block.isHeader && neighbours.before?.kind !== 'row'
    const header = lacksHeader
      ? `${MARKDOWN.row(
          cellsOf(block).map(() => ''),
          true,
        )}\n`
      : ''
    return header + PLAIN.block(block, content, neighbours)
  },
}

const MDX: Format = { ...MARKDOWN, text: (text) => MARKDOWN.text(text).replace(/[{}]/g, '\\$&') }

const HTML: Format = {
  text: escapeHtml,
  span(text, style) {
    const tags = (['strong', 'emphasis', 'code'] as const).flatMap((name) =>
      style[name] ? [name === 'emphasis' ? 'em' : name] : [],
    )
    const styled = tags.reduce((inner, tag) => `<${tag}>${inner}</${tag}>`, text)
    const href = hrefOf(style)
    return href ? `<a href="${escapeHtml(href)}">${styled}</a>` : styled
  },
  row: (cells, isHeader) =>
    cells.map((cell) => (isHeader ? `<th>${cell}</th>` : `<td>${cell}</td>`)).join(''),
  block(block, content, { before, after }) {
    if (block.kind === 'heading') return `<h${block.level}>${content}</h${block.level}>\n`
    if (block.kind === 'code') return `<pre>${content}</pre>\n`
    if (block.kind === 'paragraph') return `<p>${content}</p>\n`
    const groupOf = (one?: Block): string | false =>
      one?.kind === 'row'
        ? 'table'
        : one?.kind === 'item' && (one.number === undefined ? 'ul' : 'ol')
    const group = String(groupOf(block))
    const value =
      block.kind === 'item' && block.number !== undefined ? ` value="${block.number}"` : ''
    const entry = block.kind === 'row' ? `<tr>${content}</tr>` : `<li${value}>${content}</li>`
    return `${groupOf(before) === group ? '' : `<${group}>\n`}${entry}\n${groupOf(after) === group ? '' : `</${group}>\n`}`
  },
  page: (body, title) =>
    `<!doctype html>\n<meta charset="utf-8">\n<title>${escapeHtml(title)}</title>\n${body}`,
}

const FORMATS: Record<string, Format | undefined> = {
  '.md': MARKDOWN,
  '.markdown': MARKDOWN,
  '.mdx': MDX,
  '.txt': PLAIN,
  '.html': HTML,
  '.htm': HTML,
}
const MAX_COMPARED_BYTES = 1024 * 1024

/**
 * A text file as it may be downloaded. One that has anything which its page leaves out, such as a
 * comment or front matter, is written anew from what the page shows.
 */
export async function withoutHiddenText(
  { title, blocks: all, downloadOnly }: StoredDocument,
  name: string,
  bytes: Uint8Array,
): Promise<Uint8Array> {
  const format = FORMATS[extname(name).toLowerCase()]
  if (!format || downloadOnly) return bytes
  const blocks = all.filter(({ text }) => text)
  const pause = createPause()
  let body = ''
  for (const [index, block] of blocks.entries()) {
    const content =
      block.kind === 'row'
        ? format.row(
            cellsOf(block).map((range) => inline(format, block, range)),
            block.isHeader,
          )
        : inline(format, block, [0, block.text.length])
    body += format.block(block, content, { before: blocks[index - 1], after: blocks[index + 1] })
    if (index % 500 === 499) await pause()
  }
  const bare = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, '')
  const hidesNothing =
    bytes.length <= MAX_COMPARED_BYTES && bare(decodeText(Buffer.from(bytes)).text) === bare(body)
  return hidesNothing ? bytes : Buffer.from(format.page?.(body, title) ?? body)
}

function inline(format: Format, block: Block, [from, to]: [number, number]): string {
  let [written, at] = ['', from]
  for (const span of (block.kind !== 'heading' && block.spans) || []) {
    const [start, end] = [Math.max(span.start, from), Math.min(span.end, to)]
    if (start >= end) continue
    written +=
      format.text(block.text.slice(at, start)) +
      format.span(format.text(block.text.slice(start, end)), span)
    at = end
  }
  return written + format.text(block.text.slice(at, to))
}
