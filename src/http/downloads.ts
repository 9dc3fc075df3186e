import { Hono } from 'hono'
import { hasCode } from '../core/errors.js'
import type { Services } from './services.js'
import type { HttpEnv, OpenVisit } from './visit.js'

export function downloadRoutes({ room }: Services, openVisit: OpenVisit): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>()
  routes.get('/documents/:id/original', async (context) => {
    const visit = await openVisit(context)
    const { name, bytes } = await room
      .download(visit, context.req.param('id'))
      .catch((error: unknown) => {
        throw (hasCode(error, 'not_found') && visit.staleToken) || error
      })
    const encoded = encodeURIComponent(name.replace(/\p{Cs}/gu, '')).replace(
      /['()*]/g,
      (mark) => `%${mark.charCodeAt(0).toString(16)}`,
    )
    // Never shown in place, where an HTML original would run on this origin.
    return new Response(bytes as Uint8Array<ArrayBuffer>, {
      headers: {
        'content-type': /\.pdf$/i.test(name) ? 'application/pdf' : 'application/octet-stream',
        'content-disposition': `attachment; filename="${name.replace(/[^\w .-]/g, '_')}"; filename*=UTF-8''${encoded}`,
        'content-security-policy': 'sandbox',
      },
    })
  })
  return routes
}
