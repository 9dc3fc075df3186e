import { childOf, childrenOf, type Element, find, findAll } from '../html/elements.js'
import { formatNumber } from './number-formats.js'
import { isOn, layersOf, propertyOf, type Styles, valueIn } from './styles.js'
import { inFont } from './symbols.js'

const LEVELS = [0, 1, 2, 3, 4, 5, 6, 7, 8]
const MAX_PATTERN_LENGTH = 100

/** What Word draws before a paragraph. */
export interface Marker {
  text: string
  depth: number
  isBullet: boolean
  /** Only in a plain list of "1.", "2." and so on, whose numbers nothing builds on. */
  number?: number
}

interface Level {
  format: string
  pattern: string
  start: number
  /** It starts again after a paragraph of any level below this number. */
  restart: number
  isLegal: boolean
  style?: string
  font?: string
  startOverride?: number
}

interface List {
  levels: Level[]
  /** Lists of one definition count together. */
  counts: (number | undefined)[]
}

/** Counts a paragraph, given its own properties and its styles. Call it in the document's order. */
export type Numbering = (own: Element | undefined, chain: Element[]) => Marker | undefined

export function createNumbering(part: Element | undefined, styles: Styles): Numbering {
  const index = (name: string, key: string): Map<string | undefined, Element> =>
    new Map(findAll(part, name).map((one) => [one.attributes[key], one]))
  const definitions = index('abstractNum', 'abstractNumId')
  const instances = index('num', 'numId')
  const counters = new Map<Element, List['counts']>()
  const lists = new Map<string, List | undefined>()
  const definitionOf = (id: string | undefined): Element | undefined =>
    definitions.get(valueIn(instances.get(id), 'abstractNumId'))

  function readList(id: string): List | undefined {
    const named = definitionOf(id)
    const [style] = styles.chainOf(valueIn(named, 'numStyleLink'))
    const definition = (style && definitionOf(find(style, 'numId')?.attributes.val)) ?? named
    if (!definition) return undefined
    const counts = counters.get(definition) ?? []
    counters.set(definition, counts)
    const at = (all: Element[], depth: number): Element | undefined =>
      all.find(({ attributes }) => Number(attributes.ilvl) === depth)
    const levels = LEVELS.map((depth) => {
      const override = at(childrenOf(instances.get(id), 'lvlOverride'), depth)
      const level = childOf(override, 'lvl') ?? at(childrenOf(definition, 'lvl'), depth)
      return toLevel(level, depth, integer(valueIn(override, 'startOverride')))
    })
    return { levels, counts }
  }

  return (own, chain) => {
    const layers = [own, ...layersOf(chain, 'pPr')].map((layer) => childOf(layer, 'numPr'))
    const id = propertyOf(layers, 'numId')?.attributes.val
    if (!id || id === '0') return undefined
    if (!lists.has(id)) lists.set(id, readList(id))
    const list = lists.get(id)
    if (!list) return undefined
    const linked = chain
      .map(({ attributes }) => list.levels.findIndex(({ style }) => style === attributes.styleId))
      .find((depth) => depth >= 0)
    const inherited = integer(propertyOf(layers, 'ilvl')?.attributes.val)
    const direct = integer(valueIn(layers[0], 'ilvl')) ?? integer(valueIn(layers[1], 'ilvl'))
    return count(list, direct ?? linked ?? inherited ?? 0)
  }
}

function integer(text: string | undefined): number | undefined {
  return text !== undefined && /^\d{1,9}$/.test(text) ? Number(text) : undefined
}

function toLevel(level: Element | undefined, depth: number, startOverride?: number): Level {
  const fonts = childOf(childOf(level, 'rPr'), 'rFonts')?.attributes
  const format = childOf(level, 'numFmt') ?? find(find(level, 'Fallback'), 'numFmt')
  return {
    format: format?.attributes.val ?? 'decimal',
    pattern: (valueIn(level, 'lvlText') ?? '').slice(0, MAX_PATTERN_LENGTH),
    start: startOverride ?? integer(valueIn(level, 'start')) ?? 0,
    restart: integer(valueIn(level, 'lvlRestart')) ?? depth,
    isLegal: isOn([level], 'isLgl'),
    style: valueIn(level, 'pStyle'),
    font: fonts?.ascii ?? fonts?.hAnsi,
    startOverride,
  }
}

function count({ levels, counts }: List, depth: number): Marker | undefined {
  const level = levels[depth]
  if (!level) return undefined
  for (const [at, one] of levels.entries()) {
    const last = counts[at]
    if (at > depth) counts[at] = depth < one.restart ? undefined : last
    else if (at < depth) counts[at] = last ?? one.start
    else counts[at] = one.startOverride ?? (last === undefined ? one.start : last + 1)
  }
  // An override restarts the list once, where it is first used.
  level.startOverride = undefined
  if (level.format === 'bullet')
    return { text: inFont(level.pattern, level.font), depth, isBullet: true }

  const text = level.pattern.replace(/%([1-9])/g, (_all, digit: string) => {
    const { format = 'decimal', start = 1 } = levels[Number(digit) - 1] ?? {}
    const isDigits = level.isLegal && format !== 'decimalZero'
    return formatNumber(counts[Number(digit) - 1] ?? start, isDigits ? 'decimal' : format)
  })
  const isBuiltOn = levels.some(
    ({ pattern }, at) => at > depth && pattern.includes(`%${depth + 1}`),
  )
  const isPlain = text === `${counts[depth]}.` && !isBuiltOn && counts[depth] !== 0
  return { text, depth, isBullet: false, number: isPlain ? counts[depth] : undefined }
}
