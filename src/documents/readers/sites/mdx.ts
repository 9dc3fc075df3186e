// MDX, and the parts of it that Docusaurus and VitePress allow in .md files.
import { UnreadableFile } from '../../document.js'
import { restrictionsIn } from '../../restrictions.js'
import {
  exportsOf,
  picturesOf,
  readExpression,
  readModule,
  UNINDENTED_BLOCK,
  valueOf,
} from './javascript.js'
import { escape, omit, type Page, type Rule, skip, toTarget, writeText } from './page.js'
import { endOf } from './source.js'
import { hidesContent, isClosed, openTag, type Tag } from './tags.js'
import { asText } from './values.js'

const MODULE =
  /import\s+(type\s+)?(\{|\*\s*as\b|[\w$]+\s*,\s*[{*]|([\w$]+\s+from\s*)?["'][^\s"']+["'](?! +(?!with|assert)\w))|export\s+((const|let|var)\s+([{[]|[\w$]+\s*[=:])|(async\s+)?function[\s*]+[\w$]+\s*[(<]|class\s+\w+\s+(\{|extends)|\{|\*\s*(as|from)\b|default\s+(function|async|class|[({[]|[\w$.]+\s*[(;]|[A-Z][\w$]*$))/my
const SAYS_OF_PAGE = /^(meta(data)?|frontmatter|visibility|draft|published|private)$/i
const TAG = /<(\/?)([A-Za-z][\w.-]{0,80}(?=[\s/>])|(?=>))/y
// <COMPANY NAME> is left to be filled in. Read as a tag, it would vanish from its sentence.
const BLANK = /<(?!(?:BR|HR|P|LI|TD|TR|TH|DD|DT|IMG|WBR|BODY|HTML)>)[A-Z]{2}[A-Z_ -]{0,60}>/y
const ATTRIBUTE =
  /\s*(?:(\/?>)|(?<=\s)(\/\/.{0,500}|\/\*[^]{0,500}?\*\/)|(?=\{)|([\w:@#][\w:.-]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(?=\{)|((?:[^\s"'<>/]|\/(?!>))+)))?)/y
const words = (list: string): Set<string> => new Set(list.split(' '))
const BLOCKS = words(
  'p div section article aside header footer main nav blockquote ul ol li dl dt dd details ' +
    'summary figure figcaption table caption thead tbody tfoot tr th td h1 h2 h3 h4 h5 h6 center',
)
const VOID = words('br hr img input meta link source col wbr')
const UNSEEN = words('head script style noscript svg del s strike')
// Components that stand for an element of HTML.
const ELEMENT =
  /^(table|thead|tbody|tr|th|td|br|hr|ul|ol|li|h[1-6]|p|div|b|i|em|strong|span|sub|sup|summary)$/
const TABLE_PARTS = new Map(
  Object.entries({
    tablerow: 'tr',
    tablecell: 'td',
    tablehead: 'thead',
    tableheader: 'thead',
    tablebody: 'tbody',
    tableheadercell: 'th',
  }),
)

/** Imports and exports. Prose that starts with one of those words does not look like them. */
export const readImports: Rule = (page, start) => {
  const { source } = page
  if (!source.at(MODULE, start)) return undefined
  const module = readModule(source, start)
  if (!module) {
    if (!page.isMdx) return undefined
    omit(page, 'expression')
    return source.next(UNINDENTED_BLOCK, start)?.index
  }
  page.isMdx = true
  for (const [name, path] of picturesOf(module.program)) page.constants.set(name, path)
  for (const [name, node] of exportsOf(module.program)) {
    page.constants.set(name, valueOf(node, page))
    const code = `${name}: ${source.text.slice(start + node.start, start + node.end)}`
    for (const line of SAYS_OF_PAGE.test(name) ? restrictionsIn(code) : [])
      throw new UnreadableFile(
        `it exports "${line}", which counts only in front matter; put that between two --- lines at the very top`,
      )
  }
  return module.end
}

export const readBraces: Rule = (page, start) => {
  const { source } = page
  // In a formula, braces group.
  if (!page.isMdx || source.at(/(?<=\w_|\^|\\[a-z]{1,12})\{(?![^}]{0,200}\/[*/])/y, start))
    return undefined
  const expression = readExpression(source, start)
  if (!expression) return skipBrokenCode(page, start)
  const { node, end } = expression
  if (/^(Sequence|Assignment)/.test(node?.type ?? '')) return skipBrokenCode(page, start)
  const value = node ? valueOf(node, page) : null
  const text = asText(value)
  if (text !== undefined) {
    writeText(page, text)
    return end
  }
  if (value !== null && typeof value !== 'boolean')
    omit(page, /^(Logical|Conditional)/.test(node?.type ?? '') ? 'condition' : 'expression')
  return skip(page, end)
}

/** Braces that hold no JavaScript are prose, unless they may hold a comment or a condition. */
function skipBrokenCode(page: Page, start: number): number | undefined {
  const { source } = page
  if (!source.at(/\{[^{}]{0,200}?(\/\*|(?<!:)\/\/|&&|=>|\?\s{0,20}[(<"'])/y, start))
    return undefined
  omit(page, 'expression')
  let [depth, position] = [0, start]
  do {
    const brace = source.at(/[{}]/g, position)
    if (!brace) {
      omit(page, 'unclosed')
      return source.text.length
    }
    depth += brace[0] === '{' ? 1 : -1
    position = endOf(brace)
  } while (depth > 0)
  return position
}

/** A component, or an element of HTML that Markdown alone would not read as the site does. */
export const readElement: Rule = (page, start) => {
  const { source, output } = page
  const opening = source.at(TAG, start)
  if (!opening) return undefined
  const [, slash, name = ''] = opening
  const isComponent = /^[A-Z]\w*[a-z]|\./.test(name) || (page.isMdx && !/^[a-z]/.test(name))
  const isOpen = output.innermost((container) => container.name === name) !== undefined
  if (slash) {
    const closing = source.at(/\s*>/y, endOf(opening))
    if (!closing || !isOpen) return undefined
    output.leave(name)
    return endOf(closing)
  }
  const blank = !isClosed(page, name) && source.at(BLANK, start)
  if (blank) {
    writeText(page, blank[0])
    return endOf(blank)
  }
  const isSpecial =
    name === 'aside' || source.at(/<[^<>]{0,300}\s(markdown|v-|\w{1,30}=\{)/y, start)
  if (!page.isMdx && !isComponent && !isOpen && !isSpecial) return undefined

  const read = readAttributes(page, endOf(opening))
  if (!read) return undefined
  const { attributes, end, closesItself } = read
  const plain = name.toLowerCase().replace('.', '')
  const isElement = !isComponent || ELEMENT.test(plain) || UNSEEN.has(plain)
  // Some libraries mean a cell by this name, and others the rows at the top.
  const isCell = plain === 'tablehead' && output.innermost((open) => open.name.endsWith('Row'))
  const element = isCell ? 'th' : (TABLE_PARTS.get(plain) ?? (isElement && name ? plain : ''))
  const hasContent = !closesItself && !VOID.has(element)
  const endsLine = source.at(/[ \t]*(\n|$|<[A-Z/])/y, end) !== null
  const tag = { name, attributes, positional: [], hasContent, endsLine }

  const isPaired = hasContent && isClosed(page, name)
  const written = source.text.slice(start, end)

  if (element && (isPaired || !isComponent || VOID.has(element))) openElement(page, element, tag)
  else if (!hasContent || !name || isPaired) openTag(page, tag)
  else if (!page.isMdx) return undefined
  // Such as <Head of IT>, or List<String>.
  else if (!written.includes('=') && (attributes.size > 0 || !hidesContent(page, tag)))
    writeText(page, written)
  else openTag(page, { ...tag, hasContent: hidesContent(page, tag) })
  return end
}

function readAttributes(
  page: Page,
  start: number,
): { attributes: Map<string, unknown>; end: number; closesItself: boolean } | undefined {
  const { source } = page
  const attributes = new Map<string, unknown>()
  let position = start
  for (let match; (match = source.at(ATTRIBUTE, position));) {
    const [all, closing, comment, name, double, single, bare] = match
    position = endOf(match)
    if (closing) return { attributes, end: position, closesItself: closing === '/>' }
    if (comment) continue
    let value: unknown = double ?? single ?? bare ?? ''
    if (!name || all.trimEnd().endsWith('=')) {
      const expression = source.text[position] === '{' && readExpression(source, position)
      if (!expression) break
      value = expression.node && valueOf(expression.node, page)
      position = expression.end
    }
    if (name) attributes.set(name.toLowerCase(), value)
  }
  source.spend(position - start)
  return undefined
}

function openElement(page: Page, element: string, tag: Tag): void {
  const { output } = page
  const { name, hasContent } = tag
  if (hidesContent(page, tag) || UNSEEN.has(element)) {
    if (hasContent) output.enter({ name, hides: true })
    return
  }
  const attributes = [...tag.attributes].map(([key, value]) => {
    const text = asText(value) ?? (value === true ? '' : undefined)
    if (text === undefined || !/^[a-z][\w-]*$/.test(key)) return ''
    page.source.spend(text.length)
    const safe = /^(href|src)$/.test(key) ? toTarget(text) : escape(text).replaceAll('&#38;', '&')
    return ` ${key === 'classname' ? 'class' : key}="${safe}"`
  })
  const isBlock = output.isFresh && BLOCKS.has(element)
  const write = (html: string): void => {
    if (isBlock) output.block(html)
    // Alone on its line, a tag would make the lines after it raw HTML.
    else output.write(output.isFresh && element !== 'pre' ? `<span></span>${html}` : html)
  }
  const onClose = (): void => {
    write(`</${element}>`)
  }
  write(`<${element}${attributes.join('')}>`)
  if (hasContent && isClosed(page, name)) output.enter({ name, isBlock, onClose })
  else if (!hasContent && !VOID.has(element)) onClose()
}
