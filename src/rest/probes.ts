import { Hono } from 'hono'
import type { Core } from '../core/core.js'
import { constantTimeEqual } from '../core/crypto/crypto.js'
import { AnteroomError } from '../core/errors.js'
import type { HttpEnv } from '../http/visit.js'

/** For load balancers and monitoring. */
export function probeRoutes(core: Core): Hono<HttpEnv> {
  const { config, query, keyring, limits, log, metrics, auditLog } = core
  const routes = new Hono<HttpEnv>()

  async function expectAnswer(from: string, answer: Promise<unknown>): Promise<void> {
    await answer.catch((error: unknown) => {
      log.error({ err: error }, `${from} cannot be reached`)
      throw new AnteroomError('service_unavailable', `${from} cannot be reached.`)
    })
  }

  routes.get('/readyz', async () => {
    await Promise.all([
      expectAnswer('The database', query('SELECT 1')),
      // A write, since a Redis that is full or a replica still answers reads.
      config.redisUrl && expectAnswer('Redis', limits.mark('ready', '', 1)),
    ])
    await expectAnswer('The audit log', auditLog.check())
    return Response.json({ status: 'ready' })
  })

  if (!metrics) return routes
  // Hashed, so that the comparison does not show the token's length either.
  const digestOf = (header: string): string => keyring.hmac('metrics-token', header)
  const expected = digestOf(config.metrics.token ?? '')
  routes.get('/metrics', async ({ req }) => {
    const given = /^Bearer (.+)$/i.exec(req.header('authorization') ?? '')?.[1]
    if (!given || !constantTimeEqual(digestOf(given), expected))
      throw new AnteroomError(
        given ? 'token_invalid' : 'token_missing',
        'Send ANTEROOM_METRICS_TOKEN as a bearer token.',
      )
    const headers = { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }
    return new Response(await metrics.report(), { headers })
  })
  return routes
}
