import { Hono } from 'hono'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { toPublicError } from '../core/log.js'
import { limitBody } from './body-limit.js'
import { cors } from './cors.js'
import { downloadRoutes } from './downloads.js'
import { envelope } from './envelope.js'
import { errorResponse } from './errors.js'
import { authRoutes } from './json/auth.js'
import { chatRoutes } from './json/chat.js'
import { oauthRoutes } from './oauth.js'
import { assets } from './pages/assets.js'
import { createBrowserVisits } from './pages/browser-visit.js'
import { pageRoutes } from './pages/router.js'
import { pagesOf } from './pages/site.js'
import { probeRoutes } from './probes.js'
import { respond, type TextReply } from './replies.js'
import type { Services } from './services.js'
import { createVisits, type HttpEnv, type Visit } from './visit.js'

export type GraphqlHandler = (request: Request, visit: Visit) => Promise<Response | TextReply>

export async function createHttpApp(
  core: Core,
  services: Services,
  graphql: GraphqlHandler,
): Promise<Hono<HttpEnv>> {
  const openVisit = createVisits(core, services.authenticator)
  const visits = { api: openVisit, browser: createBrowserVisits(services.sessions, openVisit) }
  const app = new Hono<HttpEnv>({ strict: false })

  app.use(envelope(core), cors(core.config))
  app.get('/healthz', () => Response.json({ status: 'alive' }))
  app.use(async (_context, next) => {
    if (core.closing.aborted)
      throw new AnteroomError('service_unavailable', 'The server is stopping.')
    await next()
  }, limitBody(visits))

  app.route('/', probeRoutes(core))
  app.get('/.well-known/jwks.json', async () =>
    Response.json(await services.signingKeys.jwks(), {
      headers: { 'cache-control': 'no-cache' },
    }),
  )

  app.all('/graphql', async (context) =>
    respond(context, await graphql(context.req.raw, await openVisit(context))),
  )
  app.route('/', authRoutes(services, openVisit))
  app.route('/', chatRoutes(services, openVisit))
  app.route('/', downloadRoutes(services, visits))
  app.route('/', await assets(core))
  app.route('/', oauthRoutes(core, services, openVisit))
  app.route('/', pageRoutes(pagesOf(core.config), { core, services, openVisit: visits.browser }))

  app.notFound((context) =>
    errorResponse(context, new AnteroomError('not_found', 'There is nothing at this address.')),
  )
  app.onError((error, context) =>
    errorResponse(context, toPublicError(error, core.log, context.var.requestId)),
  )
  return app
}
