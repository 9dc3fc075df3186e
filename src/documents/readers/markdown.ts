import markdownIt from 'markdown-it'
import { type Reading, UnreadableFile } from '../document.js'
import { flattenGridTables } from './grid-tables.js'
import { readHtml } from './html.js'

// In policies, an indented line is a sub-clause far more often than it is code.
const parser = markdownIt({ html: true }).disable('code')

// A few characters can stand for many: short rows are filled up to their table's width, and each use
// of a link's label repeats its target. Both limits are beyond these, for each character of source.
const MAX_TOKENS = { base: 20_000, perCharacter: 3 }
const MAX_TARGETS = { base: 1_000_000, perCharacter: 10 }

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

// What a site generator or typesetter acts on, and its readers never see. A placeholder such as
// {{ site.email }} stays, because the sentence would be wrong without it.
const UNPRINTED = [
  /\{%-?\s*comment\s*-?%\}[^]*?(\{%-?\s*endcomment\s*-?%\}|$)/g,
  /\{%-?\s*(?!\s|data\b)[^%\n]{1,200}%\}/g,
  /^[ \t]*\\(pagebreak|newpage)\b/gm,
  /^\{:[^}\n\u2028\u2029]*\}$/gm,
]

// GitHub's way of marking a quotation as a note or a warning.
const ALERT = /^([ \t]*> ?)\[!([A-Z])([A-Z]{2,8})\]/gm

export function readMarkdown(source: string): Reading {
  const printed = UNPRINTED.reduce((text, pattern) => text.replace(pattern, ''), source)
  // With a placeholder for its target, a link would not be read as one.
  const linked = printed.replace(/\]\([^()\n]{0,200}\{[{%][^()\n]{1,200}\)/g, '](.)')
  const labelled = linked.replace(
    ALERT,
    (_all, quote: string, first: string, rest: string) =>
      `${quote}**${first}${rest.toLowerCase()}:**`,
  )
  return readHtml(parser.render(flattenGridTables(labelled)))
}
