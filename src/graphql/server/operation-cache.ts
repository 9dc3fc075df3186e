import type { ExecutionArgs, ExecutionResult } from 'graphql'
import { isAsyncIterable, type Plugin } from 'graphql-yoga'
import { bodyBrokeOff } from '../../http/body-limit.js'
import type { TextReply } from '../../http/replies.js'
import type { Context } from '../context.js'
import { queryCache } from './query-cache.js'

/** What Yoga settled about an operation when it last answered it. */
interface CachedOperation {
  execute: (args: ExecutionArgs) => unknown
  args: Pick<ExecutionArgs, 'schema' | 'document' | 'operationName'>
  contentType: string
}

/** One request's way through this module and Yoga. */
export interface CacheLookup {
  /** Set by the plugin, once Yoga has parsed and validated the operation and is about to run it. */
  admitted?: Omit<CachedOperation, 'contentType'>
  /** For Yoga to present, in place of running the operation again. */
  result?: ExecutionResult
}

export type ServerContext = Omit<Context, 'request'> & { lookup?: CacheLookup }
type AskYoga = (request: Request, lookup?: CacheLookup) => Promise<Response>

const PARAMS = ['query', 'operationName', 'variables', 'extensions']
const MAX_BODY_BYTES = 32 * 1024

export function useOperationCache(): Plugin<ServerContext> {
  return {
    onExecute({ args, executeFn, setResultAndStopExecution }) {
      const { lookup } = args.contextValue
      const { schema, document, operationName } = args as ExecutionArgs
      if (lookup?.result) setResultAndStopExecution(lookup.result)
      else if (lookup)
        lookup.admitted = { execute: executeFn, args: { schema, document, operationName } }
    },
  }
}

/**
 * An application sends the same few operations again and again, and Yoga's pipeline costs more
 * than most of them. So one that Yoga has parsed, validated and answered is afterwards run
 * directly. Its variables, scopes and gates belong to execution, and are checked as ever.
 * Anything out of the ordinary, and every error, is still Yoga's to answer.
 */
export function createOperationCache(): (
  context: Context,
  askYoga: AskYoga,
) => Promise<Response | TextReply> {
  const known = queryCache<CachedOperation>()

  return async (context, askYoga) => {
    const { request, visit } = context
    const { url, method, headers } = request
    const isSmall = Number(headers.get('content-length') ?? Infinity) <= MAX_BODY_BYTES
    if (method !== 'POST' || !isSmall || visit.staleToken) return askYoga(request)

    const body = await request.text().catch(bodyBrokeOff)
    const { key, variables } = readParams(body, headers.get('accept')) ?? {}
    const cached = key && known.get(key)
    const lookup: CacheLookup = {}
    if (cached) {
      const { schema, document, operationName } = cached.args
      const args = {
        schema,
        document,
        operationName,
        variableValues: variables,
        contextValue: context,
      }
      lookup.result = (await cached.execute(args)) as ExecutionResult
      if (!isAsyncIterable(lookup.result) && !lookup.result.errors)
        return { text: JSON.stringify(lookup.result), contentType: cached.contentType }
    }

    const response = await askYoga(
      new Request(url, { method, headers, body, signal: request.signal }),
      lookup,
    )
    const contentType = response.headers.get('content-type') ?? ''
    if (key && lookup.admitted && response.ok && contentType.startsWith('application/'))
      known.set(key, { ...lookup.admitted, contentType })
    return response
  }
}

/** Null unless the body is plainly one well-formed request. */
function readParams(
  body: string,
  accept: string | null,
): { key: string; variables?: Record<string, unknown> } | null {
  let params: unknown
  try {
    params = JSON.parse(body)
  } catch {
    return null
  }
  if (!isRecord(params)) return null
  const { query, operationName = null, variables, extensions } = params
  if (typeof query !== 'string' || !Object.keys(params).every((name) => PARAMS.includes(name)))
    return null
  if (operationName !== null && (typeof operationName !== 'string' || !/^\w+$/.test(operationName)))
    return null
  if ((variables != null && !isRecord(variables)) || (extensions != null && !isRecord(extensions)))
    return null
  return {
    key: `${accept ?? ''}\n${operationName ?? ''}\n${query}`,
    variables: variables ?? undefined,
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}
