import { type ExecutionResult, GraphQLError } from 'graphql'
import { isAsyncIterable, mapAsyncIterator, type Plugin } from 'graphql-yoga'
import { AnteroomError } from '../../core/errors.js'
import { type Log, toPublicError } from '../../core/observability/log.js'
import { errorExtensions } from '../../http/errors.js'
import type { Context } from '../context.js'

const MAX_LOCATIONS = 20
const MAX_MESSAGE_LENGTH = 2000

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
                shorten(withoutValues(error)),
              )
            : toPublicError(cause, log, serverContext.visit.requestId)
        // A body that is not GraphQL at all is an HTTP error for every client.
        if (error.extensions.code === 'BAD_REQUEST') http = { ...http, spec: false }
        // So that a load balancer sees it too.
        if (coded.code === 'service_unavailable') http = { status: 503 }
        // graphql-sse resends after any status but 200, which is right only for a stale token.
        if (wantsStream && http?.status !== 401) http = undefined
        const extensions = { ...errorExtensions(coded), ...(http && { http }) }
        return new GraphQLError(coded.message, { path: error.path, extensions })
      }

      const recodeAll = (one: ExecutionResult): ExecutionResult =>
        one.errors ? withLocations({ ...one, errors: one.errors.map(recode) }, one.errors) : one
      if (isAsyncIterable(result)) event.setResult(mapAsyncIterator(result, recodeAll))
      else event.setResult(Array.isArray(result) ? result.map(recodeAll) : recodeAll(result))
    },
  }
}

type Serializable = ExecutionResult & { stringify?: (result: object) => string }

/** Added only as the reply is written, since Yoga copies each error, and a copy counts its lines anew. */
function withLocations(result: Serializable, originals: readonly GraphQLError[]): Serializable {
  const { stringify = JSON.stringify } = result
  const locations = originals.map(locationsOf)
  return {
    ...result,
    stringify(sent: ExecutionResult) {
      const errors = sent.errors?.map((error, index) => {
        const { message, path, extensions } = error.toJSON()
        return { message, locations: locations[index], path, extensions }
      })
      return stringify({ ...sent, errors })
    },
  }
}

/** The lexer has noted each token's line, so none has to be counted again. */
function locationsOf({ nodes, locations }: GraphQLError): GraphQLError['locations'] {
  const tokens = nodes?.slice(0, MAX_LOCATIONS).flatMap(({ loc }) => loc?.startToken ?? [])
  return tokens?.length ? tokens.map(({ line, column }) => ({ line, column })) : locations
}

/** A message may quote as much of the request as its sender likes. */
function shorten(message: string): string {
  return message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, MAX_MESSAGE_LENGTH)}…` : message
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
