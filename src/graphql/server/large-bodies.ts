import { type ExecutionArgs, getOperationAST, getVariableValues, GraphQLError } from 'graphql'
import type { Plugin } from 'graphql-yoga'
import { AnteroomError } from '../../core/errors.js'
import { bodyBrokeOff } from '../../http/body-limit.js'
import { assertFewValues } from '../../http/json-limit.js'
import { requestError } from './errors.js'

const SMALL_BYTES = 32 * 1024

/** Keeps the work on a large body in proportion to its size. Small ones are left alone. */
export function useLargeBodyLimits(): Plugin {
  return {
    onRequestParse({ request, requestParser, setRequestParser }) {
      if (!requestParser || !isLarge(request)) return
      setRequestParser(async () => {
        const { url, method, headers } = request
        const body = await request.text().catch(bodyBrokeOff)
        try {
          assertFewValues(body)
        } catch (error) {
          throw error instanceof AnteroomError ? requestError(error, { status: 413 }) : error
        }
        return requestParser(new Request(url, { method, headers, body }))
      })
    },
    onExecute: refuseBadVariable,
    onSubscribe: refuseBadVariable,
  }
}

function isLarge({ method, headers }: Request): boolean {
  return method === 'POST' && !(Number(headers.get('content-length') ?? Infinity) <= SMALL_BYTES)
}

/** The executor reports fifty faults, and prints the whole variable for each. Here the first will do. */
function refuseBadVariable(event: {
  args: ExecutionArgs & { contextValue: { request: Request } }
}): void {
  const { schema, document, operationName, variableValues, contextValue } = event.args
  if (!variableValues || !isLarge(contextValue.request)) return
  const definitions = getOperationAST(document, operationName)?.variableDefinitions ?? []
  const [error] =
    getVariableValues(schema, definitions, variableValues, { maxErrors: 1 }).errors ?? []
  if (!error) return
  const { message, nodes, originalError } = error
  throw new GraphQLError(message, { nodes, originalError, extensions: { http: { status: 400 } } })
}
