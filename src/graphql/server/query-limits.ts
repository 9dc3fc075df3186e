import { createHash } from 'node:crypto'
import { costLimitRule } from '@escape.tech/graphql-armor-cost-limit'
import { maxAliasesRule } from '@escape.tech/graphql-armor-max-aliases'
import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth'
import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  NoFragmentCyclesRule,
  NoUnusedFragmentsRule,
  OverlappingFieldsCanBeMergedRule,
  parse,
  type Source,
  specifiedRules,
  TokenKind,
  UniqueFragmentNamesRule,
  validate,
  type ValidationRule,
  visit,
} from 'graphql'
import type { Plugin } from 'graphql-yoga'
import { AnteroomError, messageOf } from '../../core/errors.js'
import { requestError } from './errors.js'

const MAX_TOKENS = 2000
const MAX_LINES = 1_000_000
// A name is repeated in each error about it, and an alias in each item of a list.
const MAX_NAME_LENGTH = 256
const SHORT_QUERY = { lines: 300, length: 20_000 }
const SHORT_STRING = 64

const FRAGMENT_RULES = [UniqueFragmentNamesRule, NoFragmentCyclesRule, NoUnusedFragmentsRule]
const SIZE_RULES: ValidationRule[] = [
  maxDepthRule({ n: 10, flattenFragments: true }),
  // By default anything aliased to "__typename" is free, which would let a login through uncounted.
  maxAliasesRule({ n: 15, allowList: [] }),
  costLimitRule({ maxCost: 5000, depthCostFactor: 1, ignoreIntrospection: false }),
]

export function useQueryLimits(): Plugin {
  return {
    onParse({ setParseFn }) {
      setParseFn(parseWithinLimit)
    },
    onValidate({ setValidationFn }) {
      setValidationFn(validateWithinLimits)
    },
  }
}

function parseWithinLimit(source: string | Source): DocumentNode {
  const text = typeof source === 'string' ? source : source.body
  const lines = countLines(text)
  if (lines > MAX_LINES)
    throw tooComplex(`A query can have at most ${MAX_LINES} lines. Pass data as variables.`)

  const document = parseFewTokens(text)
  for (let token = document.loc?.startToken ?? null; token; token = token.next) {
    if (token.kind === TokenKind.NAME && token.value.length > MAX_NAME_LENGTH)
      throw tooComplex(`A name can have at most ${MAX_NAME_LENGTH} characters.`)
  }
  // For each error, graphql-js counts the lines from the start of the text. Without the text that
  // costs nothing, and the reply takes its locations from the tokens.
  if (document.loc && (lines > SHORT_QUERY.lines || text.length > SHORT_QUERY.length))
    document.loc.source.body = ''
  return document
}

function countLines(text: string): number {
  const lineEnd = /\r\n?|\n/g
  let lines = 1
  while (lines <= MAX_LINES && lineEnd.test(text)) lines++
  return lines
}

function parseFewTokens(source: string): DocumentNode {
  try {
    return parse(source, { maxLexicalTokens: MAX_TOKENS })
  } catch (error) {
    if (error instanceof RangeError) throw tooComplex('The query is nested too deeply.')
    if (!messageOf(error).includes(`${MAX_TOKENS} tokens`)) throw error
    throw tooComplex(`A query can have at most ${MAX_TOKENS} tokens. Pass data as variables.`)
  }
}

/** The size is checked first, since a few nested fragments can keep the standard rules busy for hours. */
function validateWithinLimits(
  schema: GraphQLSchema,
  document: DocumentNode,
  rules: readonly ValidationRule[] = specifiedRules,
): readonly GraphQLError[] {
  const fragmentErrors = validate(schema, document, FRAGMENT_RULES)
  if (fragmentErrors.length > 0) return fragmentErrors
  try {
    validate(schema, document, SIZE_RULES)
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error
    return [tooComplex(error.message.replace('Syntax Error: ', ''))]
  }
  const others = rules.filter((rule) => rule !== OverlappingFieldsCanBeMergedRule)
  const errors = validate(schema, document, others)
  if (errors.length > 0 || others.length === rules.length) return errors
  return validate(schema, withShortStrings(document), [OverlappingFieldsCanBeMergedRule])
}

/** For the rule that prints the arguments of every pair of like fields, to see if they are equal. */
function withShortStrings(document: DocumentNode): DocumentNode {
  return visit(document, {
    StringValue: (node) =>
      node.value.length > SHORT_STRING
        ? { ...node, value: createHash('sha512').update(node.value).digest('base64') }
        : undefined,
  })
}

function tooComplex(message: string): GraphQLError {
  return requestError(new AnteroomError('query_too_complex', message), { status: 400, spec: true })
}
