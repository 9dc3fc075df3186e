import type { ExecutionArgs, ExecutionResult } from 'graphql'
import { isAsyncIterable, type Plugin } from 'graphql-yoga'
import { bodyBrokeOff } from '../../http/body-limit.js'
import type { TextReply } from '../../http/replies.js'
import type { Context } from '../context.js'
import { queryCache } from './query-cache.js'

/** What Yoga settled about an operation when it last answered it. */
interface Familiar {
  execute: (args: ExecutionArgs) => unknown
  args: Pick<ExecutionArgs, 'schema' | 'document' | 'operationName'>
  contentType: string
}

/** One request's way through this module and Yoga. */
export interface Passage {
  /** Set by the plugin, once Yoga has parsed and validated the operation and is about to run it. */
  admitted?: Omit<Familiar, 'contentType'>
  /** For Yoga to present, in place of running the operation again. */
  result?: ExecutionResult
}

export type ServerContext = Omit<Context, 'request'> & { passage?: Passage }
type AskYoga = (request: Request, passage?: Passage) => Promise<Response>

const PARAMS = ['query', 'operationName', 'variables', 'extensions']
const MAX_BODY_BYTES = 32 * 1024

export function useFamiliarOperations(): Plugin<ServerContext> {
  return {
    onExecute({ args, executeFn, setResultAndStopExecution }) {
      const { passage } = args.contextValue
      const { schema, document, operationName } = args as ExecutionArgs
      if (passage?.result) setResultAndStopExecution(passage.result)
      else if (passage)
        passage.admitted = { execute: executeFn, args: { schema, document, operationName } }
    },
  }
}

/**
 * An application sends the same few operations again and again, and Yoga's pipeline costs more
 * than most of them. So one that Yoga has parsed, validated and answered is afterwards run
 * directly. Its variables, scopes and gates belong to execution, and are checked as ever.
 * Anything out of the ordinary, and every error, is still Yoga's to answer.
 */
export function createShortcut(): (
  context: Context,
  askYoga: AskYoga,
) => Promise<Response | TextReply> {
  const known = queryCache<Familiar>()

  return async (context, askYoga) => {
    const { request, visit } = context
    const { url, method, headers } = request
    const isSmall = Number(headers.get('content-length') ?? Infinity) <= MAX_BODY_BYTES
    if (method !== 'POST' || !isSmall || visit.staleToken) return askYoga(request)

    const body = await request.text().catch(bodyBrokeOff)
    const { key, variables } = readParams(body, headers.get('accept')) ?? {}
    const familiar = key && known.get(key)
    const passage: Passage = {}
    if (familiar) {
      const { schema, document, operationName } = familiar.args
      const args = {
        schema,
        document,
        operationName,
        variableValues: variables,
        contextValue: context,
      }
      passage.result = (await familiar.execute(args)) as ExecutionResult
      if (!isAsyncIterable(passage.result) && !passage.result.errors)
        return { text: JSON.stringify(passage.result), contentType: familiar.contentType }
    }

    const response = await askYoga(
      new Request(url, { method, headers, body, signal: request.signal }),
      passage,
    )
    const contentType = response.headers.get('content-type') ?? ''
    if (key && passage.admitted && response.ok && contentType.startsWith('application/'))
      known.set(key, { ...passage.admitted, contentType })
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
