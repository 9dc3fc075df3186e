import { isPrompt } from '../html/controls.js'
import {
  childOf,
  childrenOf,
  type Element,
  element,
  find,
  type Node,
  textOf,
} from '../html/elements.js'
import type { LeftOut } from '../html/left-out.js'
import { type Links, readDrawing } from './drawings.js'
import {
  boxOfControl,
  choiceOf,
  type Field,
  hrefOf,
  hrefOfField,
  isUnfilled,
  valueOfForm,
} from './fields.js'
import { isOn, type Layers, layersOf, propertyOf, type Styles, valueIn } from './styles.js'
import { inFont } from './symbols.js'

/** What lasts from one paragraph to the next. */
export interface Flow {
  links: Links
  styles: Styles
  leftOut: LeftOut
  fields: Field[]
  /** The footnotes and endnotes that have been referred to, with their marks. */
  notes: Map<string, string>
  /** The bookmarks that something links to. */
  linked: Set<string>
}

/** What a paragraph gives to its runs, and gathers from them. */
export interface Paragraph {
  layers: Layers
  boxes: Element[]
}

const CHARACTERS = new Map([
  ['tab', ' '],
  ['ptab', ' '],
  ['noBreakHyphen', '-'],
])
// Word makes these for its own use.
const OWN_BOOKMARK = /^(_|OLE_LINK\d|(Check|Text|Dropdown)\d+$)/

/** The HTML for what a paragraph holds. */
export function inlineOf(parent: Element | undefined, paragraph: Paragraph, flow: Flow): Node[] {
  return childrenOf(parent).flatMap((one): Node[] => {
    const { name, attributes } = one
    if (name === 'r') return runOf(one, paragraph, flow)
    if (name.endsWith('Pr')) return []
    if (name === 'bookmarkStart') return bookmarkOf(one, flow)
    if (name === 'sdt') return controlOf(one, paragraph, flow)
    if (name === 'AlternateContent') return inlineOf(alternativeOf(one), paragraph, flow)
    if (/^(ins|del|moveTo|moveFrom)$/.test(name)) flow.leftOut.add('changes')
    if (name === 'del' || name === 'moveFrom') return []
    const inner = inlineOf(one, paragraph, flow)
    // The parts of a fraction or a power would run together as one number.
    if (name === 'den') return ['/', ...inner]
    if (name === 'sup' && inner.length > 0) return ['^', ...inner]
    const href =
      name === 'hyperlink'
        ? hrefOf(flow.links.get(attributes.id ?? '')?.target, attributes.anchor)
        : hrefOfField(attributes.instr ?? '')
    return href ? [element('a', inner, { href })] : inner
  })
}

export function bookmarkOf({ attributes: { name = '' } }: Element, flow: Flow): Node[] {
  return OWN_BOOKMARK.test(name) && !flow.linked.has(name) ? [] : [element('a', [], { name })]
}

/** Word offers new content twice, with a fallback for older programs. */
export function alternativeOf(offer: Element): Element | undefined {
  const choice = childOf(offer, 'Choice')
  return choice && !childOf(choice, 'symEx') ? choice : childOf(offer, 'Fallback')
}

function controlOf(control: Element, paragraph: Paragraph, flow: Flow): Node[] {
  const properties = childOf(control, 'sdtPr')
  const inner = inlineOf(childOf(control, 'sdtContent'), paragraph, flow)
  const isEmpty = !find(control, ({ name }) => name === 't' || name === 'sym')
  const state = boxOfControl(properties)
  if (state) return inner.length > 0 || isEmpty ? [state] : []
  const text = textOf(element('', inner))
  const onlyAsks = /\w/.test(text) && isPrompt(text)
  if (!isUnfilled(properties) && !onlyAsks)
    return isEmpty ? [choiceOf(properties) ?? '', ...inner] : inner
  flow.leftOut.add('unfilled')
  return []
}

function runOf(run: Element, paragraph: Paragraph, flow: Flow): Node[] {
  const own = childOf(run, 'rPr')
  const chain = flow.styles.chainOf(valueIn(own, 'rStyle'))
  const layers = [own, ...layersOf(chain, 'rPr'), ...paragraph.layers]
  const reason = reasonToDrop(layers, valueIn(chain[0], 'name'))
  const fonts = propertyOf(layers, 'rFonts')?.attributes
  const parts = childrenOf(run).flatMap((one) =>
    one.name === 'AlternateContent' ? childrenOf(alternativeOf(one)) : [one],
  )
  let nodes: Node[] = []
  for (const part of parts) {
    const field = flow.fields.at(-1)
    if (part.name === 'commentReference') flow.leftOut.add('comments')
    else if (part.name === 'instrText' && field) field.instruction += textOf(part)
    else if (part.name === 'fldChar') {
      const value = stepField(part, flow)
      if (value && !reason) nodes.push(value)
    } else if (field?.hides) continue
    else if (reason) {
      if (part.name !== 'rPr' && textOf(part).trim()) flow.leftOut.add(reason)
    } else if (
      part.name === 't' &&
      field?.form &&
      /\w/.test(textOf(part)) &&
      isPrompt(textOf(part))
    )
      flow.leftOut.add('unfilled')
    else
      for (const node of partOf(part, fonts?.ascii ?? fonts?.hAnsi, paragraph, flow))
        nodes.push(node)
  }
  if (nodes.length === 0) return nodes
  if (isOn(layers, 'b')) nodes = [element('b', nodes)]
  if (isOn(layers, 'i')) nodes = [element('i', nodes)]
  const href = flow.fields.at(-1)?.href
  return href ? [element('a', nodes, { href })] : nodes
}

function reasonToDrop(layers: Layers, style = ''): 'hidden' | 'struck' | 'unfilled' | undefined {
  if (isOn(layers, 'vanish')) return 'hidden'
  if (isOn(layers, 'strike') || isOn(layers, 'dstrike')) return 'struck'
  return /^placeholder text$/i.test(style) ? 'unfilled' : undefined
}

/** Opens, divides or closes a field, and returns the value of a form field as it closes. */
function stepField(mark: Element, { fields, leftOut }: Flow): string | undefined {
  const type = mark.attributes.fldCharType
  const field = fields.at(-1)
  if (type === 'begin')
    fields.push({ instruction: '', form: childOf(mark, 'ffData'), hasResult: false, hides: true })
  else if (type === 'separate' && field && !field.hasResult) {
    const outer = fields.at(-2)
    field.hasResult = true
    field.hides = outer?.hides === true || valueOfForm(field.form) !== undefined
    field.href = hrefOfField(field.instruction) ?? outer?.href
  } else if (type === 'end') {
    const value = valueOfForm(fields.pop()?.form)
    if (value === '') leftOut.add('unfilled')
    return fields.at(-1)?.hides ? undefined : value
  }
  return undefined
}

function partOf(part: Element, font: string | undefined, paragraph: Paragraph, flow: Flow): Node[] {
  const { name, attributes } = part
  if (name === 't' || name === 'sym') {
    const text =
      name === 't'
        ? inFont(textOf(part), font)
        : inFont(String.fromCharCode(parseInt(attributes.char ?? '', 16)), attributes.font)
    if (text.includes('\ufffd')) flow.leftOut.add('symbol')
    return [text.replaceAll('\ufffd', '')]
  }
  if (name === 'br' || name === 'cr') return [element('br')]
  if (name === 'ruby') return inlineOf(childOf(part, 'rubyBase'), paragraph, flow)
  if (name === 'footnoteReference' || name === 'endnoteReference') {
    const key = `${name.replace('Reference', '')}-${attributes.id ?? ''}`
    const mark = flow.notes.get(key) ?? `[${flow.notes.size + 1}]`
    flow.notes.set(key, mark)
    return [element('a', [mark], { href: `#${key}` })]
  }
  if (name === 'drawing' || name === 'pict' || name === 'object') {
    const { pictures, boxes } = readDrawing(part, flow.links, flow.leftOut)
    for (const box of boxes) paragraph.boxes.push(box)
    return pictures
  }
  const character = CHARACTERS.get(name)
  return character ? [character] : []
}
