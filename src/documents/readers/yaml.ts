import {
  Composer,
  type CST,
  type Document,
  isScalar,
  Lexer,
  LineCounter,
  Parser,
  visit,
} from 'yaml'
import { UnreadableFile } from '../document.js'

// Each alias is looked for from the start of the file.
const MAX_ALIASES = 500
const MAX_DEPTH = 32
const TOO_DEEP = `its YAML is nested more than ${MAX_DEPTH} deep, or holds itself`

/**
 * The value of each document in a YAML text, with every scalar as a string. The values are shallow
 * enough to be walked by recursion. `where` follows the line's number in an error.
 */
export function readYaml(text: string, where = ''): unknown[] {
  const lineCounter = new LineCounter()
  function refuse(offset: number, cause: string): never {
    const { line } = lineCounter.linePos(offset)
    throw new UnreadableFile(`line ${line}${where} is not valid YAML (${cause})`)
  }

  return parse(text, lineCounter).map((yaml) => {
    const [error] = yaml.errors
    if (error) refuse(error.pos[0], error.message)
    let aliases = 0
    visit(yaml, {
      Alias() {
        if (++aliases > MAX_ALIASES)
          throw new UnreadableFile(`its YAML has more than ${MAX_ALIASES} aliases`)
      },
      Map(_key, { items }) {
        const names = new Set<unknown>()
        for (const { key } of items) {
          if (!isScalar(key)) continue
          if (names.has(key.value)) refuse(key.range?.[0] ?? 0, 'Map keys must be unique')
          names.add(key.value)
        }
      },
    })
    return valueOf(yaml)
  })
}

/** The library's own check of keys, and its excerpts for errors, take quadratic time. */
function parse(text: string, lineCounter: LineCounter): Document[] {
  const composer = new Composer({ schema: 'failsafe', logLevel: 'error', uniqueKeys: false })
  const tokens = tokensOf(text, lineCounter)
  const { stackTraceLimit } = Error
  // It goes on after an error, and may make one for each character.
  Error.stackTraceLimit = 0
  try {
    return [...composer.compose(tokens, true, text.length)]
  } finally {
    Error.stackTraceLimit = stackTraceLimit
  }
}

/**
 * The depth is checked before anything recurses. Catching the overflow would not do: if V8 has to
 * compile a regular expression at the end of the stack, it ends the process.
 */
function tokensOf(text: string, lineCounter: LineCounter): CST.Token[] {
  const parser = new Parser(lineCounter.addNewLine)
  const tokens: CST.Token[] = []
  lineCounter.addNewLine(0)
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme))
    // The stack also holds the document, and the scalar that is being read.
    if (parser.stack.length > MAX_DEPTH + 2) throw new UnreadableFile(TOO_DEEP)
  }
  return [...tokens, ...parser.end()]
}

/** A value that starts with a star is an alias, and a broken one fails only here. */
function valueOf(yaml: Document): unknown {
  let value: unknown
  try {
    value = yaml.toJS()
  } catch {
    throw new UnreadableFile(
      'its YAML has an alias that cannot be followed; put a value that starts with * in quotes',
    )
  }
  assertShallow(value, MAX_DEPTH)
  return value
}

function assertShallow(value: unknown, depthLeft: number): void {
  if (typeof value !== 'object' || value === null) return
  if (depthLeft === 0) throw new UnreadableFile(TOO_DEEP)
  for (const inner of Object.values(value)) assertShallow(inner, depthLeft - 1)
}
