import { setImmediate } from 'node:timers/promises'
import { Parser } from 'htmlparser2'
import { UnreadableFile } from '../document.js'

export interface Element {
  /** Without its namespace prefix, as are the attributes. */
  name: string
  prefix: string
  attributes: Record<string, string | undefined>
  start: number
  /** Where its opening tag ends. */
  contentStart: number
}

interface Visitor {
  open?(element: Element, inside: Element[]): void
  text?(text: string, inside: Element[]): void
  /** `closing` is where the closing tag starts, and `end` where it ends. */
  close?(element: Element, closing: number, end: number): void
}

// The parser's work for each tag grows with the depth. Excel's own files stay below 20.
const MAX_DEPTH = 64
// Requests are served between two pieces.
const PIECE_LENGTH = 64 * 1024

const localName = (name: string): string => name.slice(name.indexOf(':') + 1)

/** Tells where each element lies, so that a part can be changed without rewriting the rest. */
export async function scanXml(xml: string, visitor: Visitor): Promise<void> {
  const stack: Element[] = []
  const parser: Parser = new Parser(
    {
      onopentag(tag, given) {
        const name = localName(tag)
        const attributes: Element['attributes'] = {}
        for (const key in given) attributes[localName(key)] = given[key]
        const element = {
          name,
          prefix: tag.slice(0, -name.length),
          attributes,
          start: xml.indexOf('<', parser.startIndex),
          contentStart: parser.endIndex + 1,
        }
        visitor.open?.(element, stack)
        if (stack.push(element) > MAX_DEPTH)
          throw new UnreadableFile('its XML is nested too deeply')
      },
      ontext: (text) => visitor.text?.(text, stack),
      onclosetag() {
        const element = stack.pop()
        const end = xml.indexOf('>', parser.endIndex) + 1
        if (element) visitor.close?.(element, xml.lastIndexOf('<', end - 1), end)
      },
    },
    { xmlMode: true },
  )
  for (let at = 0; at < xml.length; at += PIECE_LENGTH) {
    if (at > 0) await setImmediate()
    parser.write(xml.slice(at, at + PIECE_LENGTH))
  }
  parser.end()
}

export async function elementsNamed(xml: string, name: string): Promise<Element['attributes'][]> {
  const found: Element['attributes'][] = []
  await scanXml(xml, {
    open(element) {
      if (element.name === name) found.push(element.attributes)
    },
  })
  return found
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}

export function isOn(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true'
}

export interface Node extends Element {
  children: Node[]
  text: string
  closing: number
  end: number
}

/** The root element, with the place of everything in it. */
export async function placedTree(xml: string): Promise<Node | undefined> {
  const open: Node[] = []
  let root: Node | undefined
  await scanXml(xml, {
    open(element) {
      const node: Node = Object.assign(element, { children: [], text: '', closing: 0, end: 0 })
      open.at(-1)?.children.push(node)
      open.push(node)
      root ??= node
    },
    text(text) {
      const node = open.at(-1)
      if (node) node.text += text
    },
    close(_element, closing, end) {
      Object.assign(open.pop() ?? {}, { closing, end })
    },
  })
  return root
}

export function childOf(node: Node | undefined, ...path: string[]): Node | undefined {
  return path.reduce((outer, name) => outer?.children.find((one) => one.name === name), node)
}
