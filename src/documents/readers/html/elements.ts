import { Parser } from 'htmlparser2'
import { type ListPlace, UnreadableFile } from '../../document.js'

/** An element of HTML or XML. A Word file is turned into HTML's, so that one reader serves both. */
export interface Element {
  name: string
  attributes: Record<string, string | undefined>
  children: Node[]
  /** For a list item whose place is not told by the lists around it. */
  place?: ListPlace
}

export type Node = Element | string

// The parser's work for each tag grows with the depth. Browsers stop nesting at 512.
const MAX_DEPTH = 1000
const NO_CLASSES: string[] = []

export function element(
  name: string,
  children: Node[] = [],
  attributes: Element['attributes'] = {},
): Element {
  return { name, attributes, children }
}

export const parseHtml = (html: string): Element => parse(html, false)

/** Names lose their prefixes, which each producer may choose for itself. */
export const parseXml = (xml: string): Element => parse(xml, true)

function parse(source: string, xmlMode: boolean): Element {
  const root = element('')
  const outer: Element[] = []
  let current = root
  new Parser(
    {
      onopentag(name, attributes) {
        if (outer.length >= MAX_DEPTH)
          throw new UnreadableFile(`its elements are nested more than ${MAX_DEPTH} deep`)
        const opened = xmlMode ? withoutPrefixes(name, attributes) : element(name, [], attributes)
        current.children.push(opened)
        outer.push(current)
        current = opened
      },
      ontext(text) {
        // The parser ends a text at each entity.
        const { children } = current
        const last = children.at(-1)
        if (typeof last === 'string') children[children.length - 1] = last + text
        else children.push(text)
      },
      onclosetag() {
        current = outer.pop() ?? root
      },
    },
    { xmlMode },
  ).end(source)
  return root
}

function withoutPrefixes(name: string, attributes: Record<string, string>): Element {
  const local = (full: string): string => full.slice(full.indexOf(':') + 1)
  const made = element(local(name))
  for (const key in attributes) made.attributes[local(key)] = attributes[key]
  return made
}

export function childrenOf(parent: Element | undefined, name?: string): Element[] {
  return (parent?.children ?? []).filter(
    (node): node is Element => typeof node !== 'string' && (!name || node.name === name),
  )
}

export function childOf(parent: Element | undefined, name: string): Element | undefined {
  return parent?.children.find(
    (node): node is Element => typeof node !== 'string' && node.name === name,
  )
}

type Test = string | ((one: Element) => boolean)
const passes = (one: Element, test: Test): boolean =>
  typeof test === 'string' ? one.name === test : test(one)

/** The first element below this one that has the name, or passes the test. */
export function find(parent: Element | undefined, test: Test): Element | undefined {
  for (const node of parent?.children ?? []) {
    if (typeof node === 'string') continue
    const found = passes(node, test) ? node : find(node, test)
    if (found) return found
  }
  return undefined
}

/** It does not look inside what it finds. */
export function findAll(parent: Element | undefined, test: Test, found: Element[] = []): Element[] {
  for (const node of parent?.children ?? []) {
    if (typeof node === 'string') continue
    if (passes(node, test)) found.push(node)
    else findAll(node, test, found)
  }
  return found
}

export function textOf(node: Node | undefined): string {
  if (typeof node !== 'object') return node ?? ''
  let text = ''
  for (const child of node.children) text += textOf(child)
  return text
}

export function classesOf({ attributes }: Element): string[] {
  return attributes.class?.split(/\s+/) ?? NO_CLASSES
}

export function hasClass(one: Element, name: string): boolean {
  return one.attributes.class?.includes(name) === true && classesOf(one).includes(name)
}

export const setOf = (list: string): Set<string> => new Set(list.split(' '))
