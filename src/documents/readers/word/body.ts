import {
  childOf,
  childrenOf,
  type Element,
  element,
  find,
  findAll,
  type Node,
  textOf,
} from '../html/elements.js'
import { tidy } from '../html/styles.js'
import type { Links } from './drawings.js'
import { boxOfControl, hrefOfField, isUnfilled } from './fields.js'
import type { Marker, Numbering } from './numbering.js'
import { alternativeOf, bookmarkOf, type Flow, inlineOf, type Paragraph } from './runs.js'
import { isOn, type Layers, layersOf, roleOf, valueIn } from './styles.js'
import { boxOfBullet } from './symbols.js'
import { translateTable } from './table.js'

export type Notes = Map<string, { note: Element; links: Links }>

const MAX_HEADING = { sentence: 60, other: 250 }

interface Body extends Flow {
  numbering: Numbering
  /** The text of each paragraph in the Title style. */
  titles: string[]
}

/** The HTML for a document's body, followed by the notes that it refers to. */
export function translateBody(
  source: Element,
  notes: Notes,
  given: Pick<Body, 'links' | 'styles' | 'numbering' | 'leftOut'>,
): { root: Element; titles: string[] } {
  const linked = linkedBookmarks(source)
  const body: Body = { ...given, linked, fields: [], notes: new Map(), titles: [] }
  const nodes = blocksOf(source, body)
  if (body.fields.some(({ hides }) => hides)) body.leftOut.add('hidden')
  for (const [key, mark] of body.notes) {
    const { note, links = body.links } = notes.get(key) ?? {}
    const content = element('div', blocksOf(note, { ...body, links, fields: [] }), { id: key })
    find(content, ({ name }) => name === 'p' || name === 'li')?.children.unshift(`${mark} `)
    nodes.push(content)
  }
  return { root: element('', nodes), titles: body.titles }
}

/** The links of a table of contents do not count, since it is left out. */
function linkedBookmarks(source: Element): Set<string> {
  const names = findAll(source, ({ name }) => name === 'hyperlink' || name === 'instrText').map(
    (one) => one.attributes.anchor ?? hrefOfField(textOf(one))?.split('#')[1] ?? '',
  )
  return new Set(names.filter((name) => name && !/^_Toc\d/.test(name)))
}

/** `cell` has what a table's style sets, and is only given inside a table. */
function blocksOf(parent: Element | undefined, body: Body, cell?: Layers): Node[] {
  let isAfterPage = false
  return childrenOf(parent).flatMap((one): Node[] => {
    const { name } = one
    if (name === 'p') {
      isAfterPage = !find(one, 't') && (isAfterPage || breaksPage(one))
      return paragraphOf(one, body, cell)
    }
    if (name === 'tbl') {
      const table = translateTable(one, body, (inner, layers) => blocksOf(inner, body, layers))
      if (isAfterPage || breaksPage(childOf(one, 'tr'))) table.attributes['data-continues'] = ''
      isAfterPage = false
      return [table]
    }
    if (name === 'bookmarkStart') return bookmarkOf(one, body)
    if (name === 'sdt') return controlOf(one, body, cell)
    if (name === 'AlternateContent') return blocksOf(alternativeOf(one), body, cell)
    if (name === 'altChunk') body.leftOut.add('object')
    if (/^(ins|del|moveTo|moveFrom)$/.test(name)) body.leftOut.add('changes')
    return /^(customXml|ins|moveTo)$/.test(name) ? blocksOf(one, body, cell) : []
  })
}

function breaksPage(part: Element | undefined): boolean {
  return !!find(
    part,
    ({ name, attributes }) =>
      (name === 'br' && attributes.type === 'page') ||
      /^(lastRenderedPageBreak|sectPr)$/.test(name) ||
      (name === 'pageBreakBefore' && attributes.val !== '0' && attributes.val !== 'false'),
  )
}

function controlOf(control: Element, body: Body, cell?: Layers): Node[] {
  const properties = childOf(control, 'sdtPr')
  // It is read in any case, since a field may open or close in it.
  const content = blocksOf(childOf(control, 'sdtContent'), body, cell)
  if (find(properties, 'docPartGallery')?.attributes.val === 'Table of Contents') return []
  const state = boxOfControl(properties)
  if (state && tidy(textOf(element('', content))).length <= 2) return [element('p', [state])]
  if (!isUnfilled(properties)) return content
  body.leftOut.add('unfilled')
  return []
}

function paragraphOf(source: Element, body: Body, cell?: Layers): Node[] {
  const { styles } = body
  const own = childOf(source, 'pPr')
  const id = valueIn(own, 'pStyle') ?? styles.defaultParagraph
  const chain = styles.chainOf(id)
  const layers = [...layersOf(chain, 'rPr'), ...(cell ?? []), styles.defaultRun].filter(Boolean)
  const paragraph: Paragraph = { layers, boxes: [] }
  const content = inlineOf(source, paragraph, body)
  const role = roleOf(own, id, chain)
  if (role === 'contents') return []

  const text = tidy(textOf(element('', content)))
  const mark = childOf(own, 'rPr')
  const isGone =
    !!(childOf(mark, 'del') ?? childOf(mark, 'moveFrom')) || isOn([mark, ...layers], 'vanish')
  const marker = isGone && !text ? undefined : body.numbering(own, chain)
  // A column of row numbers is made of empty paragraphs.
  const isNumberAlone = !!cell && marker?.isBullet === false && !find(source, 't')
  const shown =
    text || isNumberAlone || (cell && boxOfBullet(marker?.text ?? '')) ? marker : undefined
  if (role === 'title' && text) body.titles.push(text)
  // Contracts put whole clauses in a heading's style, and a heading is never quoted.
  const isClause = text.length > (/[.;]$/.test(text) ? MAX_HEADING.sentence : MAX_HEADING.other)
  const level = role === 'title' ? 1 : isClause ? undefined : role
  const boxes = paragraph.boxes.flatMap((box) => blocksOf(box, { ...body, fields: [] }, cell))
  return [toElement(content, level, shown, !!cell), ...boxes]
}

function toElement(
  content: Node[],
  level: number | undefined,
  marker: Marker | undefined,
  isInCell: boolean,
): Element {
  const label = marker?.isBullet ? boxOfBullet(marker.text) : marker?.text
  const labelled = label ? [`${label} `, ...content] : content
  if (level) return element(`h${Math.min(level, 6)}`, labelled)
  if (!marker) return element('p', content)
  const { depth, number, isBullet } = marker
  if (isBullet) return { ...element('li', labelled), place: { depth } }
  // A clause is cited by its number, so that is part of its text.
  if (number === undefined || isInCell) return element('p', labelled)
  return { ...element('li', content), place: { depth, number } }
}
