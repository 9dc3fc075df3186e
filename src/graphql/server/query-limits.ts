import { costLimitRule } from '@escape.tech/graphql-armor-cost-limit'
import { maxAliasesRule } from '@escape.tech/graphql-armor-max-aliases'
import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth'
import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  NoFragmentCyclesRule,
  NoUnusedFragmentsRule,
  parse,
  type Source,
  UniqueFragmentNamesRule,
  validate,
  type ValidationRule,
} from 'graphql'
import type { Plugin } from 'graphql-yoga'
import { AnteroomError, messageOf } from '../../core/errors.js'
import { requestError } from './errors.js'

const MAX_TOKENS = 2000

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
  rules?: readonly ValidationRule[],
): readonly GraphQLError[] {
  const fragmentErrors = validate(schema, document, FRAGMENT_RULES)
  if (fragmentErrors.length > 0) return fragmentErrors
  try {
    validate(schema, document, SIZE_RULES)
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error
    return [tooComplex(error.message.replace('Syntax Error: ', ''))]
  }
  return validate(schema, document, rules)
}

function tooComplex(message: string): GraphQLError {
  return requestError(new AnteroomError('query_too_complex', message), { status: 400, spec: true })
}
