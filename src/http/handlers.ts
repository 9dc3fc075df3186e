import type { IncomingMessage, ServerResponse } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { getRequestListener } from '@hono/node-server'
import type { Hono } from 'hono'
import type { HttpEnv } from './visit.js'

export interface Handlers {
  fetch: (request: Request, connection?: { ip?: string }) => Promise<Response>
  listener: (request: IncomingMessage, response: ServerResponse) => void
  /** Resolves when the requests under way have their responses, or have had their time. */
  drain: () => Promise<void>
}

const DRAIN_TIMEOUT_MS = 10_000

export function createHandlers(app: Hono<HttpEnv>): Handlers {
  const underWay = new Set<Promise<Response>>()

  const fetch: Handlers['fetch'] = (request, connection) => {
    const response = Promise.resolve(app.fetch(request, { ip: connection?.ip }))
    underWay.add(response)
    return response.finally(() => underWay.delete(response))
  }

  const listener = getRequestListener(
    (request, { incoming }) => fetch(request, { ip: incoming.socket.remoteAddress }),
    // A library must not replace its host's Request and Response.
    { overrideGlobalObjects: false },
  )

  return {
    fetch,
    listener: (request, response) => void listener(request, response),
    async drain() {
      const timeout = sleep(DRAIN_TIMEOUT_MS, undefined, { ref: false })
      await Promise.race([Promise.allSettled(underWay), timeout])
    },
  }
}
