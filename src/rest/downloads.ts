import { Hono } from 'hono'
import { hasCode } from '../core/errors.js'
import { attachment } from '../http/attachment.js'
import { wantsPage } from '../http/errors.js'
import type { Services } from '../http/services.js'
import type { HttpEnv, Visits } from '../http/visit.js'

export function downloadRoutes({ documents }: Services, visits: Visits): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>()
  routes.get('/documents/:id/original', async (context) => {
    const visit = await visits[wantsPage(context) ? 'browser' : 'api'](context)
    return documents.download(visit, context.req.param('id')).then(attachment, (error: unknown) => {
      throw (hasCode(error, 'not_found') && visit.staleToken) || error
    })
  })
  return routes
}
