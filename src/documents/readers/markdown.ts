import markdownIt from 'markdown-it'
import type { Block } from '../document.js'
import { flattenGridTables } from './grid-tables.js'
import { readHtml } from './html.js'

// In policies, an indented line is a sub-clause far more often than it is code.
const parser = markdownIt({ html: true }).disable('code')

// What a site generator or typesetter acts on, and its readers never see. A placeholder such as
// {{ site.email }} stays, because the sentence would be wrong without it.
const UNPRINTED = [
  /\{%-?\s*comment\s*-?%\}[^]*?(\{%-?\s*endcomment\s*-?%\}|$)/g,
  /\{%-?\s*(?!\s|data\b)[^%\n]{1,200}%\}/g,
  /^[ \t]*\\(pagebreak|newpage)\b/gm,
  /^\{:[^}\n]*\}$/gm,
]

// GitHub's way of marking a quotation as a note or a warning.
const ALERT = /^([ \t]*> ?)\[!([A-Z])([A-Z]{2,8})\]/gm

export function readMarkdown(source: string): Block[] {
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
