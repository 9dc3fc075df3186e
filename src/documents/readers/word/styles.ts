import { childOf, childrenOf, type Element, find, findAll } from '../html/elements.js'

// Styles may be based on each other in a circle.
const MAX_CHAIN = 20

/** Sets of properties, of which the first that has one decides. */
export type Layers = (Element | undefined)[]

export interface Styles {
  /** A style, and then those that it is based on. */
  chainOf(id: string | undefined): Element[]
  defaultParagraph?: string
  defaultRun?: Element
}

export function readStyles(part: Element | undefined): Styles {
  const all = findAll(part, 'style')
  const byId = new Map(all.map((style) => [style.attributes.styleId ?? '', style]))
  const chains = new Map<string | undefined, Element[]>()
  return {
    chainOf(id) {
      const known = chains.get(id)
      if (known) return known
      const chain: Element[] = []
      for (let next = id, style; next && (style = byId.get(next)); next = valueIn(style, 'basedOn'))
        if (chain.push(style) === MAX_CHAIN) break
      chains.set(id, chain)
      return chain
    },
    defaultParagraph: all.find(
      ({ attributes }) => attributes.type === 'paragraph' && isTrue(attributes.default ?? '0'),
    )?.attributes.styleId,
    defaultRun: childOf(find(part, 'rPrDefault'), 'rPr'),
  }
}

export const isTrue = (value = '1'): boolean => !/^(0|false|off|none)$/.test(value)

export function valueIn(parent: Element | undefined, name: string): string | undefined {
  return childOf(parent, name)?.attributes.val
}

export function propertyOf(layers: Layers, name: string): Element | undefined {
  for (const layer of layers) {
    const found = childOf(layer, name)
    if (found) return found
  }
  return undefined
}

export function isOn(layers: Layers, name: string): boolean {
  const property = propertyOf(layers, name)
  return property !== undefined && isTrue(property.attributes.val)
}

export const layersOf = (chain: Element[], name: string): Layers =>
  chain.map((style) => childOf(style, name))

/** The parts of a table's style that apply to one place, such as its `firstRow`. */
export function conditionalsOf(chain: Element[], type: string): Element[] {
  return chain.flatMap((style) =>
    childrenOf(style, 'tblStylePr').filter(({ attributes }) => attributes.type === type),
  )
}

// Word stores its own styles under English names, but other programs store what the user sees.
const HEADING =
  /^(?:heading|überschrift|berschrift|titre|t[íi]tulo|ttulo|titolo|kop|rubrik|overskrift|otsikko|nagłówek|nadpis|заголовок|見出し|标题|標題|제목) ?([1-9])$/i
const TITLE = /^((doc(ument)?|cover) ?)?(title|titel|titre|t[íi]tulo|titolo|tytuł|название|表題)$/i
const CONTENTS = /^(toc ?([1-9]|heading)|contents ([1-9]|heading)|table of figures)$/i

/** What a paragraph is, by its own outline level or else by its styles. A number is a heading's level. */
export function roleOf(
  own: Element | undefined,
  id: string | undefined,
  chain: Element[],
): 'title' | 'contents' | number | undefined {
  const names = chain.map((style) => valueIn(style, 'name') ?? '')
  const name = names[0] ?? id ?? ''
  if (CONTENTS.test(name)) return 'contents'
  if (TITLE.test(name)) return 'title'
  if (/^subtitle$/i.test(name)) return undefined
  const levels = [own, ...layersOf(chain, 'pPr')].map((layer) => valueIn(layer, 'outlineLvl'))
  for (const [index, outline] of levels.entries()) {
    const named = index > 0 || chain.length === 0 ? HEADING.exec(names[index - 1] ?? name) : null
    if (named) return Number(named[1])
    // Level 9 is body text.
    if (outline) return /^[0-8]$/.test(outline) ? Number(outline) + 1 : undefined
  }
  return names.some((one) => TITLE.test(one)) ? 'title' : undefined
}
