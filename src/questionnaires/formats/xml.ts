import { Parser } from 'htmlparser2'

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
  open?(element: Element): void
  text?(text: string, inside: Element[]): void
  /** `closing` is where the closing tag starts, and `end` where it ends. */
  close?(element: Element, closing: number, end: number): void
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1)

/** Tells where each element lies, so that a part can be changed without rewriting the rest. */
export function scanXml(xml: string, visitor: Visitor): void {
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
        stack.push(element)
        visitor.open?.(element)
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
  parser.end(xml)
}

export function elementsNamed(xml: string, name: string): Element['attributes'][] {
  const found: Element['attributes'][] = []
  scanXml(xml, {
    open(element) {
      if (element.name === name) found.push(element.attributes)
    },
  })
  return found
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}
