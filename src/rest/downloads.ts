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
  routes.get('/documents/:id/images/:number{[0-9]+}', async (context) => {
    const { id, number } = context.req.param()
    const { type, bytes } = await documents.image(await visits.api(context), id, Number(number))
    // Opened by itself, an SVG picture could otherwise run a script on this origin.
    const policy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:"
    return new Response(bytes as Uint8Array<ArrayBuffer>, {
      headers: {
        'content-type': type,
        'content-security-policy': policy,
        'cross-origin-resource-policy': 'same-site',
      },
    })
  })
  return routes
}
