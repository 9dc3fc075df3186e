// The JavaScript in MDX is parsed, to find its end and its literals. It is never run.
import { createRequire } from 'node:module'
import type * as Acorn from 'acorn'
import type jsx from 'acorn-jsx'
import { endOf, type Source } from './source.js'
import { asText, asTruth, fieldOf, lookUp, type Values } from './values.js'

/** The parts of Acorn's parser that its plugins use. */
interface Parser {
  type: { label: string }
  pos: number
  end: number
  nextToken(): void
  parseExpression(): Acorn.Expression
  parse(): Acorn.Program
}
type ParserClass = new (options: Acorn.Options, input: string) => Parser
type Method = (this: { depth?: number }, ...parameters: unknown[]) => unknown

interface JsxNode {
  type: 'JSXElement' | 'JSXFragment' | 'JSXText' | 'JSXExpressionContainer' | 'JSXEmptyExpression'
  value?: string
  expression?: Node
  children?: Node[]
  openingElement?: { name: { name?: string }; attributes: { name?: { name: string } }[] }
}
type Node = Acorn.AnyNode | JsxNode

const OPTIONS: Acorn.Options = { ecmaVersion: 'latest', sourceType: 'module' }
// Every recursion of the parser passes one of these. As with YAML, an overflow cannot be risked.
const RECURSIVE =
  'parseStatement parseMaybeAssign parseMaybeUnary parseExprOp parseExprAtom parseBindingAtom jsx_parseElementAt'
const MAX_DEPTH = 200
const MAX_TEXT = 10_000
// Parsing in vain takes far longer than searching. In characters searched.
const FAILURE = { base: 500, perCharacter: 15 }
const BLOCK_END = /\n[ \t]*\n|$/g
export const UNINDENTED_BLOCK = /\n[ \t]*\n(?=[^\s})\]])|$/g

let loaded: ParserClass | undefined

function parserFor(code: string): Parser {
  loaded ??= loadParser()
  return new loaded(OPTIONS, code)
}

function loadParser(): ParserClass {
  const load = createRequire(import.meta.url)
  const extended = (load('acorn') as typeof Acorn).Parser.extend(
    (load('acorn-jsx') as typeof jsx)(),
  )
  const methods = extended.prototype as unknown as Record<string, Method>
  for (const name of RECURSIVE.split(' ')) {
    const inner = methods[name]
    methods[name] = function (...parameters) {
      this.depth = (this.depth ?? 0) + 1
      if (this.depth > MAX_DEPTH) throw new SyntaxError('Nested too deeply')
      const result = inner?.apply(this, parameters)
      this.depth--
      return result
    }
  }
  // An export may name what another block defines, and patterns are of no interest.
  methods.checkLocalExport = methods.validateRegExpPattern = () => undefined
  return extended as unknown as ParserClass
}

/** Reads the `{…}` at `start`. It has no node if it holds only comments. */
export function readExpression(
  source: Source,
  start: number,
): { node?: Acorn.Expression; end: number } | undefined {
  const from = endOf(source.at(/\{(\s*\.\.\.)?/y, start) as RegExpExecArray)
  const parser = parserFor(source.text.slice(from))
  try {
    parser.nextToken()
    const node = parser.type.label === '}' ? undefined : parser.parseExpression()
    if (parser.type.label === '}') return { node, end: from + parser.end }
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error
    if (isUnfinished(error)) source.spend(source.text.length - from)
  }
  source.spend(FAILURE.base + FAILURE.perCharacter * parser.pos)
  return undefined
}

/** Reads the imports and exports at `start`, which end at the first blank line where they can. */
export function readModule(
  source: Source,
  start: number,
): { program: Acorn.Program; end: number } | undefined {
  let end = source.next(BLOCK_END, start)?.index ?? 0
  for (let isShortened = false; end > start;) {
    const code = source.text.slice(start, end)
    const parser = parserFor(code)
    try {
      return { program: parser.parse(), end }
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error
      source.spend(FAILURE.base + FAILURE.perCharacter * code.length)
      const position = Number(fieldOf(error, 'pos') ?? 0)
      const needsMore = position >= code.length || isUnfinished(error)
      if (isShortened || (needsMore && end === source.text.length)) return undefined
      // Lenient sites let text follow on the next line.
      isShortened = !needsMore
      end = needsMore
        ? (source.next(UNINDENTED_BLOCK, end + 1)?.index ?? 0)
        : start + code.lastIndexOf('\n', position)
    }
  }
  return undefined
}

function isUnfinished({ message }: SyntaxError): boolean {
  return /^Unterminated (comment|template|JSX)/.test(message)
}

/** The constants that a module exports, in order. */
export function exportsOf({ body }: Acorn.Program): [name: string, value: Acorn.Expression][] {
  return body.flatMap((statement) =>
    statement.type === 'ExportNamedDeclaration' &&
    statement.declaration?.type === 'VariableDeclaration'
      ? statement.declaration.declarations.flatMap(({ id, init }): [string, Acorn.Expression][] =>
          id.type === 'Identifier' && init ? [[id.name, init]] : [],
        )
      : [],
  )
}

/** The pictures that a module imports, each with its path. */
export function picturesOf({ body }: Acorn.Program): [name: string, path: string][] {
  return body.flatMap((statement): [string, string][] => {
    if (statement.type !== 'ImportDeclaration') return []
    const [name, path] = [statement.specifiers[0]?.local.name, String(statement.source.value)]
    return name && /\.(png|jpe?g|gif|webp|avif|svg)$/i.test(path) ? [[name, path]] : []
  })
}

/** The value of literals and of names. An unknown name gives a placeholder, and all else undefined. */
export function valueOf(node: Node, values: Values): unknown {
  const inner = (one: Node | null | undefined): unknown => (one ? valueOf(one, values) : undefined)
  switch (node.type) {
    case 'Literal':
      return node.regex ? undefined : node.value
    case 'Identifier':
    case 'MemberExpression':
    case 'ChainExpression': {
      // require('./a.png').default
      if (node.type === 'MemberExpression' && node.object.type === 'CallExpression')
        return /^(default|src)$/.test(keyOf(node.property)) ? inner(node.object) : undefined
      const path = pathOf(node)
      return path && (lookUp(path, values) ?? `{{ ${path} }}`)
    }
    case 'TemplateLiteral':
      return join(
        node.quasis.flatMap(({ value, tail }, index) => [
          value.cooked,
          tail ? '' : inner(node.expressions[index]),
        ]),
      )
    case 'BinaryExpression': {
      const sides = node.operator === '+' ? [inner(node.left), inner(node.right)] : []
      return sides.some((side) => typeof side === 'string') ? join(sides) : undefined
    }
    case 'LogicalExpression': {
      const truth = node.operator === '&&' ? asTruth(inner(node.left)) : undefined
      return truth && inner(node.right)
    }
    case 'ConditionalExpression': {
      const truth = asTruth(inner(node.test))
      return truth === undefined ? undefined : inner(truth ? node.consequent : node.alternate)
    }
    case 'ArrayExpression':
      return node.elements.map(inner)
    case 'ObjectExpression':
      return Object.fromEntries(
        node.properties.flatMap((one) =>
          one.type === 'Property' && !one.computed ? [[keyOf(one.key), inner(one.value)]] : [],
        ),
      )
    case 'CallExpression':
      // Both only turn a path into the site's address for it.
      return /^(require|useBaseUrl)$/.test(pathOf(node.callee) ?? '')
        ? inner(node.arguments[0])
        : undefined
    case 'JSXElement':
    case 'JSXFragment':
      return isPlain(node) ? join(node.children?.map(inner) ?? []) : undefined
    case 'JSXExpressionContainer':
      return inner(node.expression)
    case 'JSXText':
    case 'JSXEmptyExpression':
      return node.value?.replace(/\s+/g, ' ') ?? ''
    default:
      return undefined
  }
}

/** Whether an element surely shows its text. */
function isPlain({ openingElement: tag }: JsxNode): boolean {
  return (
    !tag ||
    (/^(a|b|i|p|br|em|strong|code|span|div)$/.test(tag.name.name ?? '') &&
      tag.attributes.every(({ name }) => /^(href|className)$/.test(name?.name ?? '')))
  )
}

function join(parts: unknown[]): string | undefined {
  const texts = parts.map(asText)
  const length = texts.reduce((sum, text) => sum + (text?.length ?? Infinity), 0)
  return length <= MAX_TEXT ? texts.join('') : undefined
}

function keyOf(node: Acorn.AnyNode): string {
  if (node.type === 'Identifier') return node.name
  return node.type === 'Literal' ? String(node.value) : ''
}

function pathOf(node: Acorn.AnyNode): string | undefined {
  const names: string[] = []
  let part: Acorn.AnyNode = node.type === 'ChainExpression' ? node.expression : node
  for (; part.type === 'MemberExpression'; part = part.object) {
    if (part.computed && part.property.type !== 'Literal') return undefined
    names.push(keyOf(part.property))
  }
  return part.type === 'Identifier' ? [part.name, ...names.reverse()].join('.') : undefined
}
