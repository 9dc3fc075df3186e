import { boxOfBullet, inFont } from '../word/symbols.js'
import {
  childrenOf,
  classesOf,
  type Element,
  element,
  find,
  findAll,
  hasClass,
  type Node,
  textOf,
} from './elements.js'
import type { LeftOut } from './left-out.js'
import { tidy } from './styles.js'

const EMOTICONS = new Map([
  ['emoticon-tick', '✓'],
  ['emoticon-cross', '✗'],
])

const byId = (root: Element, id: string): Element | undefined =>
  find(root, ({ attributes }) => attributes.id === id)

/** Turns the habits of the programs that export pages into plain HTML. */
export function mendExport(page: Element, leftOut: LeftOut): void {
  mendConfluence(page, leftOut)
  mend(page)

  function mend(parent: Element, outerFont?: string): void {
    const font = fontOf(parent) ?? outerFont
    nameTabs(parent)
    parent.children = parent.children.flatMap((node): Node[] => {
      if (typeof node === 'string')
        return [font ? inFont(node, font).replaceAll('\ufffd', '') : node]
      if (isComment(node)) {
        leftOut.add('comments')
        return []
      }
      if (hasClass(node, 'emoticon') || hasClass(node, 'emoji')) return [emojiOf(node)]
      if (/^MsoToc(\d|Heading)$/.test(node.attributes.class ?? '')) return []
      mend(node, font)
      return [mendElement(node)]
    })
  }
}

/** An export has the page's content in one element, and lists its attachments and comments below. */
function mendConfluence(page: Element, leftOut: LeftOut): void {
  const content = byId(page, 'main-content')
  if (!content || !hasClass(content, 'wiki-content')) return
  const heading = tidy(textOf(byId(page, 'title-text')))
  const space = tidy(textOf(find(byId(page, 'breadcrumbs'), 'a')))
  const title = heading.startsWith(`${space} : `)
    ? heading.slice(space.length + 3)
    : heading.replace(/^.*? : /, '')
  const comments = find(
    page,
    (one) => one.attributes.id === 'comments' && hasClass(one, 'pageSectionTitle'),
  )
  if (comments) leftOut.add('comments')
  page.children = [element('main', [element('h1', [title]), ...content.children])]
}

/** As Google Docs and Word export them, with the marks that point at them. */
function isComment(one: Element): boolean {
  const { href = '', style = '', class: name = '' } = one.attributes
  if (one.name === 'a') return /^#(cmnt\d+|_msocom_\d+)$/.test(href)
  if (/^(msocomtxt|MsoCommentText|MsoCommentReference)$/.test(name)) return true
  if (one.name !== 'div') return false
  const opener = childrenOf(childrenOf(one, 'p')[0], 'a')[0]
  return (
    /^#cmnt_ref\d+$/.test(opener?.attributes.href ?? '') || /mso-element:\s*comment/.test(style)
  )
}

function emojiOf(one: Element): Node {
  if (one.name !== 'img') return one
  const mark = classesOf(one)
    .map((name) => EMOTICONS.get(name))
    .find(Boolean)
  return mark ?? one.attributes['data-emoji-fallback'] ?? one.attributes.alt ?? ''
}

function fontOf({ attributes: { style = '', face } }: Element): string | undefined {
  return /font-family:\s*["']?([^;,"']+)/i.exec(style)?.[1] ?? face
}

function mendElement(one: Element): Element {
  const { name, attributes } = one
  // Google Docs sends each link through a page of its own.
  if (attributes.href?.startsWith('https://www.google.com/url?'))
    attributes.href = new URL(attributes.href).searchParams.get('q') ?? attributes.href
  if (name !== 'p') return one
  // Google Docs gives every paragraph numbered classes as well, or an id that opens with "h.".
  const isGoogles = /^h\./.test(attributes.id ?? '') || /\bc\d+\b/.test(attributes.class ?? '')
  if (hasClass(one, 'MsoTitle') || (isGoogles && hasClass(one, 'title')))
    return { ...one, name: 'h1' }

  // Word writes a list as paragraphs, with the bullets as text.
  const level = /mso-list:\s*l\d+ level(\d)/.exec(attributes.style ?? '')?.[1]
  if (!level && !attributes.class?.startsWith('MsoList')) return one
  const [first] = childrenOf(one, 'span')
  const bullet = tidy(textOf(first))
  if (!first || !/^([^\p{L}\p{N}]|o)$/u.test(bullet)) return one
  first.children = [`${boxOfBullet(bullet) ?? ''} `]
  return { ...one, name: 'li', place: { depth: Math.max(0, Number(level ?? 1) - 1) } }
}

/** A reader can open every tab, so each is kept, under its label. */
function nameTabs(parent: Element): void {
  const children = childrenOf(parent)
  const isMkDocs = hasClass(parent, 'tabbed-set')
  const isList = (one: Element): boolean =>
    one.attributes.role === 'tablist' || hasClass(one, 'tabbed-labels')
  const list = children.find(isList)
  if (isMkDocs) parent.children = children.filter(({ name }) => name !== 'input')
  if (!list) return
  const labels = findAll(list, (one) => one.attributes.role === 'tab' || one.name === 'label')
  const panels = findAll(
    parent,
    (one) => one.attributes.role === 'tabpanel' || hasClass(one, 'tabbed-block'),
  )
  if (labels.length !== panels.length || panels.length === 0) return
  list.children = []
  for (const [index, panel] of panels.entries()) {
    panel.attributes = { id: panel.attributes.id }
    panel.children.unshift(element('p', [element('b', labels[index]?.children)]))
  }
}
