import { type ExecutionResult, GraphQLError } from 'graphql'
import { isAsyncIterable, mapAsyncIterator, type Plugin } from 'graphql-yoga'
import { AnteroomError } from '../../core/errors.js'
import { type Log, toPublicError } from '../../core/observability/log.js'
import { errorExtensions } from '../../http/errors.js'
import type { Context } from '../context.js'

/** Yoga's way of setting the status. With `spec`, a client that reads only 200s gets a 200. */
interface HttpHint {
  status?: number
  spec?: boolean
  headers?: Record<string, string>
}

/** An error that refuses the whole request. */
export function requestError(error: AnteroomError, http: HttpHint): GraphQLError {
  return new GraphQLError(error.message, { originalError: error, extensions: { http } })
}

/** Gives every error a stable code, and keeps the detail of unexpected ones in the log. */
export function useCodedErrors(log: Log): Plugin<Context, Pick<Context, 'visit'>> {
  return {
    onResultProcess(event) {
      const { result, serverContext, request } = event
      const wantsStream = request.headers.get('accept') === 'text/event-stream'

      function recode(error: GraphQLError): GraphQLError {
        const cause = rootCause(error)
        // A plugin's resolver chose this error, and its code, on purpose.
        if (cause instanceof GraphQLError && error.path && error.extensions.code) return error

        let http: HttpHint | undefined = error.extensions.http
        const coded =
          cause instanceof GraphQLError
            ? new AnteroomError(
                http?.status === 405 ? 'method_not_allowed' : 'invalid_input',
                withoutValues(error),
              )
            : toPublicError(cause, log, serverContext.visit.requestId)
        // A body that is not GraphQL at all is an HTTP error for every client.
        if (error.extensions.code === 'BAD_REQUEST') http = { ...http, spec: false }
        // So that a load balancer sees it too.
        if (coded.code === 'service_unavailable') http = { status: 503 }
        // graphql-sse resends after any status but 200, which is right only for a stale token.
        if (wantsStream && http?.status !== 401) http = undefined
        const { nodes, source, positions, path } = error
        const extensions = { ...errorExtensions(coded), ...(http && { http }) }
        return new GraphQLError(coded.message, { nodes, source, positions, path, extensions })
      }

      const recodeAll = (one: ExecutionResult): ExecutionResult =>
        one.errors ? { ...one, errors: one.errors.map(recode) } : one
      if (isAsyncIterable(result)) event.setResult(mapAsyncIterator(result, recodeAll))
      else event.setResult(Array.isArray(result) ? result.map(recodeAll) : recodeAll(result))
    },
  }
}

/** graphql-js quotes a bad variable whole, and one that holds a password would end up on a page or in a log. */
function withoutValues({ message, originalError }: GraphQLError): string {
  const variable = /^(Variable "\$\w+") got invalid value /.exec(message)?.[1]
  if (!variable) return message
  const reason = originalError?.message ?? ''
  const place = / at "[\w.[\]]+"$/.exec(message.slice(0, -reason.length - 2))?.[0] ?? ''
  return `${variable} is invalid${place}. ${reason.replace(/(cannot represent [^:]*): [^]*/, '$1.')}`
}

function rootCause(error: Error): Error {
  return error instanceof GraphQLError && error.originalError
    ? rootCause(error.originalError)
    : error
}
