import { createRequire } from 'node:module'
import markdownIt from 'markdown-it'
import { type Reading, UnreadableFile } from '../document.js'
import { flattenGridTables } from './grid-tables.js'
import { readHtml } from './html.js'
import { type SiteOptions, toPlainMarkdown } from './sites/markup.js'
import { fieldOf } from './sites/values.js'

// In policies, an indented line is a sub-clause far more often than it is code.
const parser = markdownIt({ html: true }).disable('code')

// A few characters can stand for many: short rows are filled up to their table's width, and each use
// of a link's label repeats its target. Both limits are beyond these, for each character of source.
const MAX_TOKENS = { base: 20_000, perCharacter: 3 }
const MAX_TARGETS = { base: 1_000_000, perCharacter: 10 }
const MAX_FOOTNOTES = 1000

parser.block.ruler.before('table', 'limit', ({ tokens, src }) => {
  if (tokens.length > MAX_TOKENS.base + MAX_TOKENS.perCharacter * src.length)
    throw new UnreadableFile('its tables have too many cells that are left out')
  return false
})

parser.core.ruler.push('limit', ({ tokens, src }) => {
  let left = MAX_TARGETS.base + MAX_TARGETS.perCharacter * src.length
  for (const { attrs } of tokens.flatMap(({ children }) => children ?? []))
    for (const [, value] of attrs ?? []) left -= String(value).length
  if (left < 0) throw new UnreadableFile('it repeats a long link too often')
})

// Loaded like this because it has no types.
parser.use(createRequire(import.meta.url)('markdown-it-footnote') as (md: typeof parser) => void)
parser.disable('footnote_inline')
parser.renderer.rules.footnote_anchor = () => ''

// The plugin copies all tokens for each footnote.
parser.core.ruler.before('footnote_tail', 'footnotes', ({ tokens }) => {
  if (tokens.filter(({ type }) => type === 'footnote_reference_open').length > MAX_FOOTNOTES)
    throw new UnreadableFile(`it has more than ${MAX_FOOTNOTES} footnotes`)
})

// The plugin would number a note's second mention as "1:1".
parser.renderer.rules.footnote_caption = (tokens, index) =>
  `[${Number(fieldOf(tokens[index]?.meta, 'id')) + 1}]`

export function readMarkdown(source: string, options: SiteOptions = {}): Reading {
  const { markdown, warnings, ...rest } = toPlainMarkdown(source, options)
  const reading = readHtml(parser.render(flattenGridTables(markdown)))
  return { ...reading, ...rest, warnings: [...warnings, ...reading.warnings] }
}
