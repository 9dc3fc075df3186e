// Turns a page of a docs site into the plain Markdown that its readers see. A file does not say
// which generator it was written for, so one pass knows the marks of them all, and passes over code.
import * as extensions from './extensions.js'
import { readBraces, readElement, readImports } from './mdx.js'
import { Output } from './output.js'
import { omit, type Page, type Rule, warningsOf } from './page.js'
import { endOf, Source } from './source.js'
import { readPlaceholder, readShortcode, readTemplateTag } from './templates.js'
import { asText, lookUp } from './values.js'

export interface SiteOptions {
  isMdx?: boolean
  /** The page's front matter, to which its text may refer. */
  fields?: Map<string, unknown>
}

const MARK =
  /[{<`\\]|~~~|%%|::|:(?:mat|fon|oct|sim|luc)|!!!|\?\?\?|==|\/\/\/|\*\[|!?\[(?:[[!^]|toc|TOC)|-(?<!--)-{0,8}8<|^(?:(?:im|ex)port\s|[-*1](?=.{1,100}\n {0,9}\{: ?toc))/gm
const TARGET = /(?<=(?:\]\( ?|^ {0,3}\[[^\]^\n]{1,100}\]: ?|(?:href|src)=["'])[^\s()"']{0,200})/my
const FENCE = /(?<=^([ \t>]{0,80})(?:(?:[-*+]|\d{1,9}[.)]) {1,4})?)(`{3,}(?![^`\n]*`)|~{3,})(.*)/my
// Code between backticks ends with its paragraph. Over a line break, it is not trusted with a comment.
const ENDS_CODE = /\n[ \t]*(?:[\n#>|<{]|[-*+] |\d+[.)] |:::|```)/
const MAX_NESTED_TITLES = 2

const readFence: Rule = (page, start) => {
  const { source, output } = page
  const head = source.at(FENCE, start)
  if (!head) return undefined
  const [, before = '', marks = '', info = ''] = head
  const unquoted = before.includes('>') ? String.raw`|^(?![ \t]*>)` : ''
  const closing = String.raw`^[ \t${unquoted && '>'}]*${marks.charAt(0)}{${marks.length},}[ \t]*$${unquoted}`
  const tail = source.next(new RegExp(closing, 'gm'), endOf(head))
  if (!tail) return undefined
  const code = source.text.slice(start, endOf(tail))
  if (info.trim() === 'mdx-code-block') {
    // Docusaurus reads what is in it as part of the page.
    page.isMdx = true
    page.unwrappedFence = tail.index + tail[0].indexOf(marks)
    return endOf(head)
  }
  output.copy(code)
  return endOf(tail)
}

const readCode: Rule = (page, start) => {
  const { source, output } = page
  const marks = source.at(/`+|~+/y, start)?.[0] ?? ''
  const after = start + marks.length
  if (start === page.unwrappedFence) return after
  const fenceEnd = readFence(page, start)
  if (fenceEnd !== undefined) return fenceEnd
  const tail = marks.startsWith('`')
    ? source.next(new RegExp(`(?<!\`)\`{${marks.length}}(?!\`)`, 'g'), after)
    : null
  const code = tail ? source.text.slice(start, endOf(tail)) : marks
  source.spend(code.length)
  const isCode =
    !code.includes('\n') || !(ENDS_CODE.test(code) || /\/\*|%%|comment|<!--/.test(code))
  output.copy(isCode ? code : marks)
  return isCode ? start + code.length : after
}

/** An escaped mark is text. A backslash does not shield a template's tags, which are read first. */
const readEscape: Rule = ({ source, output }, start) => {
  const escaped = source.at(/\\(?:[\\`<[!*:]|\{(?![{%]))/y, start)?.[0]
  if (escaped) output.write(escaped)
  return escaped ? start + escaped.length : undefined
}

/** The plugin for footnotes would look for the end of each label without limit. */
const readEndlessLabel: Rule = ({ source, output }, start) => {
  if (!source.at(/\[\^(?![^\]]{0,100}\])/y, start)) return undefined
  output.write('[&#94;')
  return start + 2
}

/** By the character that they start with, in the order in which they are tried. */
const RULES: Record<string, Rule[] | undefined> = {
  '`': [readCode],
  '~': [readCode],
  '\\': [extensions.readPageBreak, readEscape],
  '{': [
    ...extensions.BRACED_COMMENTS,
    readShortcode,
    readTemplateTag,
    readPlaceholder,
    extensions.readSnippet,
    extensions.readAttributeList,
    readBraces,
    extensions.readScriptComment,
  ],
  '<': [extensions.readHtmlComment, extensions.readScript, extensions.readSnippet, readElement],
  '%': [extensions.readObsidianComment],
  ':': [extensions.readDirectiveEnd, extensions.readDirective, extensions.readIcon],
  '/': [extensions.readDirectiveEnd, extensions.readSlashBlock],
  '!': [extensions.readAdmonition, extensions.readWikiLink],
  '?': [extensions.readAdmonition],
  '=': [extensions.readAdmonition, extensions.readHighlight],
  '*': [extensions.readUnprinted],
  '[': [extensions.readUnprinted, extensions.readAlert, extensions.readWikiLink, readEndlessLabel],
  '-': [extensions.readSnippet, extensions.readUnprinted],
  '1': [extensions.readUnprinted],
  i: [readImports],
  e: [readImports],
}

export function toPlainMarkdown(
  text: string,
  { isMdx = false, fields = new Map<string, unknown>() }: SiteOptions,
): { markdown: string; warnings: string[]; title?: string } {
  const shared = {
    fields,
    constants: new Map<string, unknown>(),
    omitted: new Map() as Page['omitted'],
  }

  function pageOf(part: string, depth: number): Page {
    return {
      ...shared,
      source: new Source(part),
      output: new Output(),
      isMdx: isMdx && depth === 0,
      inTarget: false,
      inline(title) {
        const inner = title && depth < MAX_NESTED_TITLES ? read(pageOf(title, depth + 1)) : ''
        this.source.spend(inner.length)
        return inner.trim()
      },
    }
  }

  const page = pageOf(text, 0)
  const markdown = read(page)
  const title = page.constants.size > 0 ? exportedTitle(page) : undefined
  return { markdown, warnings: warningsOf(page), ...(title && { title }) }
}

/** Next.js has no front matter, and takes this in its place. */
function exportedTitle({ constants }: Page): string | undefined {
  const values = { constants, fields: new Map<string, never>() }
  return asText(lookUp('metadata.title', values) ?? lookUp('meta.title', values))
}

function read(page: Page): string {
  const { source, output } = page
  let copied = 0
  for (let position = 0, mark; (mark = source.at(MARK, position));) {
    const start = mark.index
    const between = source.text.slice(copied, start)
    output.copy(between)
    copied = start
    page.inTarget =
      mark[0] === '{' &&
      ((page.inTarget && !/[\s)"']/.test(between)) || source.at(TARGET, start) !== null)
    let end: number | undefined
    for (const rule of RULES[mark[0].charAt(0)] ?? []) if ((end ??= rule(page, start))) break
    if (end !== undefined) copied = end
    position = end ?? start + 1
  }
  if (copied === 0) return source.text
  output.copy(source.text.slice(copied))
  if (output.isHidden) omit(page, 'unclosed')
  return output.toString()
}
