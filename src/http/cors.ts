import type { MiddlewareHandler } from 'hono'
import type { Config } from '../core/config/options.js'
import { AnteroomError } from '../core/errors.js'
import type { HttpEnv } from './visit.js'

/** Hono's own middleware sends some CORS headers to every origin. A foreign one gets none here. */
export function cors({ allowedOrigins }: Config): MiddlewareHandler<HttpEnv> {
  return async (context, next) => {
    const { req } = context
    const headers = context.get('responseHeaders')
    const origin = req.header('origin') ?? ''
    const isPreflight = req.method === 'OPTIONS'
    headers.vary = headers.vary ? [headers.vary, 'Origin'].flat().join(', ') : 'Origin'

    if (allowedOrigins.includes(origin)) {
      headers['access-control-allow-origin'] = origin
      headers['access-control-allow-credentials'] = 'true'
      headers['access-control-expose-headers'] = 'Retry-After, X-Request-Id'
      if (isPreflight) {
        headers['access-control-allow-methods'] = 'GET, POST'
        headers['access-control-allow-headers'] = req.header('access-control-request-headers') ?? ''
        headers['access-control-max-age'] = '600'
      }
    }
    if (isPreflight) return new Response(null, { status: 204 })
    await next()
  }
}

/** Another site's page can send a form, plain text or a GET without asking. JSON it cannot. */
export function assertJsonBody({ method, headers }: Request): void {
  if (method === 'POST' && !/^application\/json\s*(;|$)/.test(headers.get('content-type') ?? '')) {
    throw new AnteroomError('unsupported_media_type', 'Send Content-Type: application/json.')
  }
}
