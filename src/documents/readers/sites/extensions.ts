// What MkDocs, Docusaurus, VitePress, kramdown and Obsidian add to Markdown.
import { escape, omit, type Page, type Rule, signOf, skip, toTarget } from './page.js'
import { endOf } from './source.js'
import { toTitle } from './tags.js'

const ATTRIBUTE = String.raw`(?:[.#][A-Za-z_][\w:.-]*|[\w-]+=(?:"[^"\n]*"|'[^'\n]*'|[^\s"'{}]+))`
const ATTRIBUTES = new RegExp(String.raw`^ *${ATTRIBUTE}(?: +(?:${ATTRIBUTE}|[a-z-]+))* *$`)
const HIDDEN_BLOCK = /^(comment|hidden|private|internal|draft|only|if)$|content-(hidden|visible)/

/** Makes a rule of a sticky pattern. `read` may give another end than that of the match. */
function rule(
  pattern: RegExp,
  read: (page: Page, groups: (string | undefined)[], end: number) => number | undefined,
): Rule {
  return (page, start) => {
    const match = page.source.at(pattern, start)
    return match ? read(page, match.slice(1), endOf(match)) : undefined
  }
}

/** Makes a rule of a pattern that takes the rest of a line, and counts only at its start. */
function line(pattern: RegExp, read: Parameters<typeof rule>[1]): Rule {
  return rule(
    new RegExp(String.raw`(?<=^[ \t>]{0,80})(?:${pattern.source})[ \t]{0,40}$`, 'my'),
    read,
  )
}

function fenced(name: string, page: Page, type: string, title: string): void {
  const hides = HIDDEN_BLOCK.test(type)
  const isTab = /^tab(-item)?$/.test(type)
  if (hides && type !== 'comment') omit(page, 'condition')
  page.output.block(hides ? '' : toTitle(page, title, isTab))
  page.output.enter({ name, isBlock: true, hides, isTab })
}

export const readDirectiveEnd = line(/(:{2,20}|\/{3,9})/, ({ output }, [marks = ''], end) => {
  const name = marks.slice(0, 1)
  if (marks.length < 3 || name === '/')
    if (!output.innermost((container) => container.name === name)) return undefined
  output.leave(name)
  output.block()
  return end
})

/** `:::note[Title]`, `::: tip Title`, `:::{note} Title` and `::: {.note title="Title"}`. */
export const readDirective = line(
  /(?::{3,20} {0,9}(?=[A-Za-z{])|::(?=[a-z-]{3,30}(?:\{.{0,300}\})?$))([\w-]{0,40})(?:\[(.{0,300})\])?(?:\{([^}\n]{0,300})\})?(.*)/,
  (page, [type, label, attributes = '', rest = ''], end) => {
    const named = /title="([^"]*)"/.exec(attributes)?.[1]
    const title = label ?? named ?? rest.trim().replace(/\{open\}|:{3,20}$/g, '')
    fenced(':', page, type || attributes, title)
    if (rest.trim().endsWith(':::')) page.output.leave(':')
    return end
  },
)

export const readSlashBlock = line(
  /\/{3,9} ([a-z-]{1,30})(?: \| (.{0,500}))?/,
  (page, [type = '', title = ''], end) => {
    fenced('/', page, type, title)
    return end
  },
)

/** `!!! note "Title"`, `???+ note` and `=== "Tab"`. Without quotes, the type must look like one. */
export const readAdmonition = line(
  /(!!!|\?\?\?\+?|===[+!]{0,2}) ?(?:[\w -]{0,60}"(.{0,500})"|(?<!= ?)(?:[a-z-]{1,30}(?: inline| end){0,2}|[Nn]ote|NOTE|[Ww]arning|WARNING|[Tt]ip|[Ii]nfo|[Ii]mportant|[Dd]anger|[Cc]aution))|(?:!!!|\?\?\?\+?) (?:note|warning|tip|info|important|danger|caution|question|example) (.{1,500})/,
  (page, [marks = '', quoted, bare], end) => {
    const isTab = marks.startsWith('=')
    // First, so that the tab before this one has ended.
    page.output.block()
    page.output.block(toTitle(page, quoted ?? bare ?? '', isTab))
    page.output.enter({ name: '!', isBlock: true, endsByIndent: true, isTab })
    return end
  },
)

/** Abbreviations' meanings, tables of contents, and a typesetter's page breaks. */
export const readUnprinted = line(
  /\*\[[^\]\n]{1,100}\]:.*|\[(?:TOC|toc|\[(?:toc|TOC|_TOC_)\])\]|[-*1]\.? .{1,100}\n {0,9}\{: ?toc ?\}/,
  (_page, _groups, end) => end,
)

export const readPageBreak = rule(
  /(?<=^[ \t]{0,80})\\(?:pagebreak|newpage)\b/my,
  (_page, _groups, end) => end,
)

export const readSnippet = line(
  /-{1,9}8<-{1,9}(?: +["'](.{1,300})["']|\n((?:.{1,300}\n){1,50}?)[ \t]{0,80}-{1,9}8<-{1,9})|<<< ([@./]\S{1,300}).{0,100}|\{!(.{1,300})!\}/,
  (page, groups, end) => {
    omit(page, 'include', groups.find(Boolean)?.trim())
    return end
  },
)

export const readIcon = rule(
  /:(?:material|fontawesome|octicons|simple|lucide)-([a-z\d-]{1,60}):/y,
  ({ output }, [icon = ''], end) => {
    output.write(signOf(icon))
    return end
  },
)

/** `{ .button }` and `{: #name }`. They cling to an element or end a line, which prose does not. */
export const readAttributeList: Rule = (page, start) => {
  const { source, output } = page
  const match = source.at(/\{(:?)([^{}\n]{0,300})\}/y, start)
  if (!match) return undefined
  const [, colon = '', list = ''] = match
  const end = endOf(match)
  const clings = source.at(/(?<=[)\]*_`]|[a-z\d]:)/y, start)
  const endsLine = source.at(/[ \t]*(\n|$)/y, end)
  const isHeading = endsLine && source.at(/(?<=^[ \t]{0,80}#.{1,300})/my, start)
  const isList = ATTRIBUTES.test(list)
    ? colon || clings || isHeading || (endsLine && /^ *[.#]/.test(list))
    : colon && (/^[:/]/.test(list) || (output.isFresh && endsLine))
  if (!isList) return undefined
  const id = /(?:^| )#([\w-]+)/.exec(list)?.[1]
  // A heading that is underlined has its name in this form too.
  if (id && (isHeading || source.at(/[ \t]*\n[=-]{2}/y, end))) output.write(`{#${id}}`)
  else if (id) output.write(`<a id="${id}"></a>`)
  return end
}

/** GitHub's alerts and Obsidian's callouts. */
export const readAlert = rule(
  /(?<=^[ \t>]{0,80}> ?)\[!([A-Za-z])([A-Za-z]{2,11})\](?![([])[+-]?/my,
  ({ output }, [first = '', rest = ''], end) => {
    output.write(`**${first.toUpperCase()}${rest.toLowerCase()}:**`)
    return end
  },
)

export const readHighlight = rule(
  /(?<![\w=])==(?=\S)([^=\n`%{<]{1,300})(?<=\S)==(?![\w=])/y,
  (page, [text = ''], end) => {
    page.output.write(page.inline(text))
    return end
  },
)

export const readWikiLink = rule(
  /(!?)\[\[(?=\p{L}|#)([^[\]|\\\n]{1,200})(?:\\?\|([^[\]\n]{1,200}))?\]\](?![([])/uy,
  (page, [embeds, target = '', label], end) => {
    // In capitals, it is a blank to fill in.
    if (!embeds && !label && target === target.toUpperCase()) return undefined
    if (!embeds) page.output.write(escape(label ?? target.replace(/^#/, '').replace('#', ' > ')))
    else if (/\.(png|jpe?g|gif|webp|svg)$/i.test(target))
      page.output.write(`![](${toTarget(target)})`)
    else omit(page, 'include', target)
    return end
  },
)

/** A comment that never ends takes the rest of the page, unless `mayBeText` matches at its start. */
function comment(opening: RegExp, closing: RegExp, mayBeText?: RegExp): Rule {
  return (page, start) => {
    const { source } = page
    const head = source.at(opening, start)
    if (!head) return undefined
    const tail = source.next(closing, endOf(head))
    if (tail) return skip(page, endOf(tail))
    if (mayBeText && source.at(mayBeText, start)) return undefined
    omit(page, 'unclosed')
    return source.text.length
  }
}

export const BRACED_COMMENTS = [
  comment(/\{%-?\s*comment\s*-?%\}/y, /\{%-?\s*(endcomment|\/comment)\s*-?%\}/g),
  comment(/\{\{[<%-]?\s*\/\*/y, /\*\/\s*[>%-]?\}\}/g),
  comment(/\{\{!--/y, /--\}\}/g),
  comment(/\{::comment\}/y, /\{:\/(comment)?\}/g),
  comment(/\{>>/y, /<<\}/g),
  comment(/\{#(?![\w:.-]{1,100}(?: [^{}#\n]{0,200})?\})/y, /#\}/g, /\{/y),
]
export const readScriptComment = comment(/\{\s*\/\*/y, /\*\/\s*\}/g)
export const readScript = comment(
  /<(script|style)(?=[\s>])(?![^<>]{0,300}\/>)/iy,
  /<\/(script|style)>/gi,
  /</y,
)
// "100%%" and "%%NAME%%" are none.
export const readObsidianComment: Rule = (page, start) => {
  const text = page.source.at(/(?<=\d)%%(?![^%\n]{0,500}[^\d%\n]%%)|%%[A-Z_]{2,40}%%/y, start)
  if (!text) return obsidianComment(page, start)
  page.output.write(escape(text[0]))
  return endOf(text)
}
const obsidianComment = comment(/%%/y, /%%/g, /(?<=\S ?)%%/y)

const htmlComment = comment(/<!(?=--)/y, /--!?>/g)
export const readHtmlComment: Rule = (page, start) => {
  const included = page.source.at(/<!-- ?@include: ?(\S{1,200}?) ?-->/y, start)?.[1]
  if (included) omit(page, 'include', included)
  return htmlComment(page, start)
}
