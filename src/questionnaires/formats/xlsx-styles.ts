import { childOf, isOn, type Node, placedTree } from '../../documents/sheets/xml.js'
import { append, applyEdits, replace, withAttribute } from './edits.js'

export interface StyleWriter {
  /** A style that looks like this one, and is also as wanted. */
  vary(style: number, wanted: { wraps?: boolean; isUnlocked?: boolean }): number
  /** Null if no style was added. */
  toXml(): string | null
}

export interface Styles {
  isLocked(style: number): boolean
  writer(): StyleWriter
}

export async function openStyles(xml: string): Promise<Styles> {
  const list = childOf(await placedTree(xml), 'cellXfs')
  const styles = list?.children ?? []
  const isLocked = (style: number): boolean =>
    isOn(childOf(styles[style], 'protection')?.attributes.locked ?? '1')
  const tagOf = (node: Node): string =>
    xml.slice(node.start, node.contentStart).replace(/\/?>$/, '/>')

  function variant(model: Node, wraps: boolean, unlocks: boolean): string {
    const part = (name: string, isSet: boolean, attribute: string, value: number): string => {
      const node = childOf(model, name)
      const tag = node ? tagOf(node) : ''
      return isSet ? withAttribute(tag || `<${model.prefix}${name}/>`, attribute, value) : tag
    }
    let tag = tagOf(model).replace(/\/>$/, '>')
    if (wraps) tag = withAttribute(tag, 'applyAlignment', 1)
    if (unlocks) tag = withAttribute(tag, 'applyProtection', 1)
    return `${tag}${part('alignment', wraps, 'wrapText', 1)}${part('protection', unlocks, 'locked', 0)}</${model.prefix}xf>`
  }

  return {
    isLocked,
    writer() {
      const added = new Map<string, number>()
      return {
        vary(style, wanted) {
          const model = styles[style]
          const wraps =
            Boolean(wanted.wraps) && !isOn(childOf(model, 'alignment')?.attributes.wrapText)
          const unlocks = Boolean(wanted.isUnlocked) && isLocked(style)
          if (!model || !(wraps || unlocks)) return style
          const xf = variant(model, wraps, unlocks)
          const number = added.get(xf) ?? styles.length + added.size
          added.set(xf, number)
          return number
        },
        toXml() {
          if (!list || added.size === 0) return null
          const { start, contentStart: end } = list
          return applyEdits(xml, [
            replace(
              { start, end },
              withAttribute(xml.slice(start, end), 'count', styles.length + added.size),
            ),
            append(list, [...added.keys()].join('')),
          ])
        },
      }
    },
  }
}
