import type { DocumentNode, GraphQLSchema } from 'graphql'
import { createYoga, type Plugin } from 'graphql-yoga'
import { LRUCache } from 'lru-cache'
import type { Core } from '../../core/core.js'
import type { GraphqlHandler } from '../../http/app.js'
import { assertJsonBody } from '../../http/cors.js'
import type { Services } from '../../http/services.js'
import type { Context } from '../context.js'
import { useCodedErrors } from './errors.js'
import { graphiqlPage } from './graphiql.js'
import { useQueryLimits } from './query-limits.js'
import { useStaleTokenRefusal } from './stale-tokens.js'
import { useSubscriptionRules } from './transport-rules.js'

interface Parts {
  schema: GraphQLSchema
  services: Services
  plugins: Plugin[]
}

export function createGraphqlHandler(
  { config, log }: Core,
  { schema, services, plugins }: Parts,
): GraphqlHandler {
  const yoga = createYoga<Omit<Context, 'request'>>({
    schema,
    graphqlEndpoint: '/graphql{/}?',
    plugins: [
      useQueryLimits(),
      useSubscriptionRules(),
      useStaleTokenRefusal(),
      ...plugins,
      useCodedErrors(log),
    ],
    parserAndValidationCache: {
      documentCache: queryCache<DocumentNode>(),
      errorCache: queryCache<Error>(),
    },
    fetchAPI: { Request, Response, Headers, ReadableStream, TextEncoder },
    // The HTTP layer and the plugins above do these.
    cors: false,
    graphiql: false,
    landingPage: false,
    logging: false,
    maskedErrors: false,
    maxRequestBodySize: false,
    multipart: false,
  })

  return async (request, visit) => {
    const wantsPage =
      request.method === 'GET' && request.headers.get('accept')?.includes('text/html')
    if (wantsPage && config.graphiql) return graphiqlPage(services.gates, visit)
    assertJsonBody(request)

    const context = { services, visit, viewer: visit.viewer, signal: request.signal }
    const response = await yoga.fetch(request, context)
    if (response.headers.get('content-type') === 'text/event-stream') {
      // Or nginx holds the events back until the answer is complete.
      response.headers.set('x-accel-buffering', 'no')
      response.headers.set('cache-control', 'no-store, no-transform')
      response.headers.delete('content-encoding')
    }
    return response
  }
}

/** Yoga's own caches count entries, and so would hold a thousand queries of a megabyte each. */
function queryCache<Value extends object>(): LRUCache<string, Value> {
  return new LRUCache<string, Value>({
    max: 1000,
    maxSize: 1_000_000,
    maxEntrySize: 20_000,
    sizeCalculation: (_value, query) => query.length + 1,
  })
}
