import type { IncomingMessage, ServerResponse } from 'node:http'
import { stringify } from 'node:querystring'
import { setTimeout as sleep } from 'node:timers/promises'
import { getRequestListener } from '@hono/node-server'
import type { Hono } from 'hono'
import { refuseSlowBody } from './slow-bodies.js'
import type { HttpEnv } from './visit.js'

export interface Handlers {
  fetch: (request: Request, connection?: { ip?: string }) => Promise<Response>
  listener: (request: IncomingMessage, response: ServerResponse, next?: () => void) => void
  /** Resolves when the requests under way have their responses, or have had their time. */
  drain: () => Promise<void>
}

const DRAIN_TIMEOUT_MS = 10_000

export function createHandlers(app: Hono<HttpEnv>): Handlers {
  // Middleware is registered under "/*", and claims no path of the host's.
  const patterns = app.routes
    .filter(({ path }) => path !== '/*')
    .map(({ path }) => path.replaceAll('.', '\\.').replace(/:\w+/g, '[^/?]+'))
  const ownPaths = new RegExp(`^(${patterns.join('|')})/?(\\?|$)`)
  const underWay = new Set<Promise<Response>>()

  function answer(request: Request, bindings: HttpEnv['Bindings']): Promise<Response> {
    const response = Promise.resolve(app.fetch(request, bindings))
    underWay.add(response)
    return response.finally(() => underWay.delete(response))
  }

  const listener = getRequestListener(
    (request, { incoming, outgoing }) =>
      answer(request, { ip: incoming.socket.remoteAddress, outgoing: outgoing as ServerResponse }),
    // A library must not replace its host's Request and Response.
    { overrideGlobalObjects: false },
  )

  return {
    fetch: (request, connection) => answer(request, { ip: connection?.ip }),
    listener(request, response, next) {
      if (next && !ownPaths.test(request.url ?? '')) {
        next()
        return
      }
      refuseSlowBody(request, response)
      void listener(withRawBody(request), response)
    },
    async drain() {
      const timeout = sleep(DRAIN_TIMEOUT_MS, undefined, { ref: false })
      await Promise.race([Promise.allSettled(underWay), timeout])
    },
  }
}

/** A host's body parser may have drained the request. The adapter then reads `rawBody` instead. */
function withRawBody(
  request: IncomingMessage & { body?: unknown; rawBody?: Buffer },
): IncomingMessage {
  const { body, readableEnded, headers } = request
  if (!readableEnded || body === undefined || request.rawBody) return request
  const isForm = headers['content-type']?.includes('urlencoded')
  if (Buffer.isBuffer(body) || typeof body === 'string') request.rawBody = Buffer.from(body)
  else
    request.rawBody = Buffer.from(
      isForm ? stringify(body as Record<string, string | string[]>) : JSON.stringify(body),
    )
  return request
}
