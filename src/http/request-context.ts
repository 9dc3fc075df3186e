import { randomUUID } from 'node:crypto'
import type { MiddlewareHandler } from 'hono'
import { routePath } from 'hono/route'
import type { Core } from '../core/core.js'
import { addHeaders, type ResponseHeaders } from './response-headers.js'
import type { HttpEnv } from './visit.js'

const PROBES = ['/healthz', '/readyz', '/metrics']

/** What surrounds every request: an id, the common headers, and a line in the log. */
export function requestContext(core: Core): MiddlewareHandler<HttpEnv> {
  const { log, config, metrics } = core
  return async (context, next) => {
    const started = performance.now()
    const requestId = randomUUID()
    const responseHeaders: ResponseHeaders = {
      'x-request-id': requestId,
      'x-content-type-options': 'nosniff',
    }
    // What a host's middleware has set of these would otherwise be replaced by ours.
    for (const name of ['set-cookie', 'vary']) {
      const earlier = context.env.outgoing?.getHeader(name)
      if (earlier) responseHeaders[name] = [earlier].flat().map(String)
    }
    context.set('requestId', requestId)
    context.set('responseHeaders', responseHeaders)
    context.set('core', core)
    context.set('config', config)
    await next()

    addHeaders(context.res, responseHeaders)
    const { status } = context.res

    // The path only: a query string may hold a sign-in link or a question.
    const { method, path } = context.req
    const level = PROBES.includes(path) ? 'debug' : 'info'
    const elapsedMs = performance.now() - started
    metrics?.request(routePath(context, -1), method, status, elapsedMs / 1000)
    const ms = Math.round(elapsedMs)
    log[level]({ requestId, method, path: path.slice(0, 200), status, ms }, 'Request')
  }
}
