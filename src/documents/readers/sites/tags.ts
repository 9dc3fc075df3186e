// What a component, a shortcode or a template tag shows. Sites name theirs much alike.
import { escape, omit, type Page, signOf, toTarget } from './page.js'
import { asText, fieldOf } from './values.js'

export interface Tag {
  /** As it is written. */
  name: string
  /** By their names in lower case. */
  attributes: Map<string, unknown>
  /** The arguments that have no name. */
  positional: string[]
  hasContent: boolean
  /** Nothing but other tags follows on its line. */
  endsLine: boolean
}

const MAX_TABS = 100
const TITLES = ['title', 'label', 'header', 'heading', 'summary', 'question', 'tabname', 'caption']
const TEXTS = ['subtitle', 'description', 'text', 'content', 'message', 'answer']
const BLOCK =
  /(note|tip|info|warning|danger|caution|important|callout|admonition|alert|aside|notice|hint|banner|frame|figure|cards?|tabs?|tabitem|tabpanel?|accordion(item)?|details|expand(able)?|collaps(e|ible)|steps?)$/
const TAB = /tab(item|panel?)?$/
const COMMENT = /^(comments?|todo|hidden|hide|ignore|draft|private|internal(only|note)?|staffonly)$/
const CONDITIONAL =
  /^(if|unless|when|show|only|conditional|featureflag|protect|signedin$|visibility$)/
const CONDITIONS = ['if', 'v-if', 'v-else', 'v-else-if', 'v-show', 'when', 'condition']
const INCLUDE = /^(include|partial|snippet|readfile|render$|import|reuse|excerptinclude)/
const IMAGE = /(image|img|imagezoom|figure|picture|screenshot)$/
const DECORATION =
  /^(br|hr|break|divider|separator|spacer|space|toc|tocinline|tableofcontents|doccardlist|children|anchor|pagebreak)$/

export function firstText(tag: Tag, names: string[]): string | undefined {
  return names.map((name) => asText(tag.attributes.get(name))?.trim()).find(Boolean)
}

/** Whether the tag's content is for no reader, or only for some. */
export function hidesContent(page: Page, tag: Tag): boolean {
  const kind = kindOf(tag)
  const isConditional =
    CONDITIONS.some((name) => tag.attributes.has(name)) ||
    (CONDITIONAL.test(kind) && !/^(iframe|showcase|showmore)/.test(kind))
  if (isConditional) omit(page, 'condition')
  const style = tag.attributes.get('style')
  const hidden = tag.attributes.has('hidden') && tag.attributes.get('hidden') !== false
  return (
    isConditional ||
    hidden ||
    COMMENT.test(kind) ||
    fieldOf(style, 'display') === 'none' ||
    fieldOf(style, 'visibility') === 'hidden' ||
    /display\s*:\s*none|visibility\s*:\s*hidden/i.test(asText(style) ?? '')
  )
}

export function openTag(page: Page, tag: Tag): void {
  const { output } = page
  const { name, hasContent } = tag
  const kind = kindOf(tag)
  if (hidesContent(page, tag) || output.isHidden) {
    if (hasContent) output.enter({ name, hides: !output.isHidden || hidesContent(page, tag) })
    return
  }

  const isBlock = output.isFresh && (tag.endsLine || BLOCK.test(kind))
  const opensTab = isTab(page, tag)
  const href = firstText(tag, ['href', 'to', 'link', 'url'])
  const link = href && `<a href="${toTarget(href)}">`
  const shown = shownBy(page, tag, link, isBlock || !hasContent || BLOCK.test(kind))
  if (isBlock) for (const text of ['', ...shown]) output.block(text)
  else output.write(shown.join(' ') + (hasContent && shown.length > 0 ? ' ' : ''))

  const reportEmpty = (): void => {
    if (shown.length > 0 || DECORATION.test(kind) || kind.includes('icon')) return
    if (INCLUDE.test(kind))
      omit(page, 'include', firstText(tag, ['file', 'src', 'path']) ?? tag.positional[0])
    else omit(page, 'component', name)
  }
  if (!hasContent) {
    reportEmpty()
    return
  }
  const wraps = link && !isBlock && shown.length === 0
  if (wraps) output.write(link)
  const { size } = output
  output.enter({
    name,
    isBlock,
    isTab: opensTab,
    tabs: /tabs$/.test(kind) ? tabsOf(tag) : undefined,
    onClose() {
      if (output.size === size) reportEmpty()
      if (wraps) output.write('</a>')
      if (isBlock) output.block()
    },
  })
}

export function toTitle(page: Page, title: string, isTab = false): string {
  const text = page.inline(title.replace(/\s+/g, ' ').trim())
  return text && (isTab ? page.output.tabHeading(text) : `<strong>${text}</strong>`)
}

/** Whether the page closes a tag of this name anywhere, in any of the ways to write that. */
export function isClosed(page: Page, name: string): boolean {
  page.closed ??= new Set(
    page.source.text
      .match(/(?:<|\{\{[<%]\s{0,9}|\{%-?\s{0,9})(?:\/\s?|end)[\w.:/-]{1,80}/g)
      ?.map((closing) => closing.replace(/^[{<%\s-]+(\/\s?|end)/, '')),
  )
  return page.closed.has(name)
}

function isTab({ output }: Page, tag: Tag): boolean {
  return TAB.test(kindOf(tag)) && tag.hasContent && output.isFresh
}

function kindOf({ name }: Tag): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '')
}

/** What the tag shows of its own attributes, a paragraph each. */
function shownBy(page: Page, tag: Tag, link: string | undefined, hasTitle: boolean): string[] {
  const kind = kindOf(tag)
  if (
    !tag.hasContent &&
    (kind.includes('icon') || (!page.output.isFresh && /^(check|checkmark|cross|x)$/.test(kind)))
  ) {
    const sign = signOf(firstText(tag, ['icon', 'name', 'type']) ?? tag.positional[0] ?? tag.name)
    return sign ? [sign] : []
  }
  if (!hasTitle) return []

  const shown: string[] = []
  const src = firstText(tag, ['src', 'img', 'image']) ?? tag.positional[0]
  if (IMAGE.test(kind) && src)
    shown.push(`<img src="${toTarget(src)}" alt="${escape(firstText(tag, ['alt']) ?? '')}">`)
  const title = titleOf(page, tag)
  if (title)
    shown.push(link ? `${link}${toTitle(page, title)}</a>` : toTitle(page, title, isTab(page, tag)))
  for (const name of ['caption', ...TEXTS]) {
    const text = firstText(tag, [name])
    if (text && text !== title) shown.push(page.inline(text.replace(/\s+/g, ' ')))
  }
  const url = kind === 'embed' ? firstText(tag, ['url']) : undefined
  if (link && url) shown.push(`${link}${escape(url)}</a>`)
  // Of <Table title="Vendors" data={vendors} />, the title is the least.
  const hasData = ['data', 'rows', 'items'].some((name) => tag.attributes.has(name))
  if (hasData && !tag.hasContent) omit(page, 'component', tag.name)
  page.source.spend(shown.join().length)
  return shown
}

function titleOf(page: Page, tag: Tag): string | undefined {
  const kind = kindOf(tag)
  const [first, second] = tag.positional
  const named = firstText(tag, TITLES)
  if (TAB.test(kind)) {
    const tabs = page.output.innermost((container) => container.tabs !== undefined)?.tabs ?? []
    const value = firstText(tag, ['value', 'name'])
    const listed = value ? tabs.find((tab) => tab.value === value) : tabs.shift()
    return named ?? listed?.label ?? value ?? first
  }
  if (/^(details|expand|collapse|accordion|spoiler|badge)$/.test(kind)) return named ?? first
  if (/^(notice|admonition)$/.test(kind)) return named ?? second
  return (
    named ?? (/(field|param|property)$/.test(kind) ? firstText(tag, ['name', 'path']) : undefined)
  )
}

function tabsOf({ attributes }: Tag): { value?: string; label?: string }[] {
  const given = attributes.get('items') ?? attributes.get('values') ?? attributes.get('labels')
  const items: unknown[] = Array.isArray(given)
    ? given
    : (asText(given)?.split(',', MAX_TABS) ?? [])
  return items.slice(0, MAX_TABS).map((item) => ({
    value: asText(fieldOf(item, 'value')),
    label: asText(fieldOf(item, 'label') ?? item),
  }))
}
