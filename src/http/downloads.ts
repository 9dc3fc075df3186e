import { Hono } from 'hono'
import { hasCode } from '../core/errors.js'
import { attachment } from './attachment.js'
import { wantsPage } from './errors.js'
import type { Services } from './services.js'
import type { HttpEnv, Visits } from './visit.js'

export function downloadRoutes({ room }: Services, visits: Visits): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>()
  routes.get('/documents/:id/original', async (context) => {
    const visit = await visits[wantsPage(context) ? 'browser' : 'api'](context)
    return room.download(visit, context.req.param('id')).then(attachment, (error: unknown) => {
      throw (hasCode(error, 'not_found') && visit.staleToken) || error
    })
  })
  return routes
}
