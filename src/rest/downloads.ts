import { type Context, Hono } from 'hono'
import { hasCode } from '../core/errors.js'
import { BUNDLE_PATH } from '../documents/gated/bundle.js'
import { attachment } from '../http/attachment.js'
import { wantsPage } from '../http/errors.js'
import type { Services } from '../http/services.js'
import type { HttpEnv, Visit, Visits } from '../http/visit.js'

export function downloadRoutes(
  { documents, nda, bundle }: Services,
  visits: Visits,
): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>()
  const visitOf = (context: Context<HttpEnv>): Promise<Visit> =>
    visits[wantsPage(context) ? 'browser' : 'api'](context)

  routes.get(BUNDLE_PATH, async (context) => {
    const visit = await visitOf(context)
    // Someone whose sign-in has ended would take the public files for all that they may have.
    if (visit.staleToken) throw visit.staleToken
    const { name, chunks } = await bundle(visit)
    const { headers } = attachment({ name, bytes: new Uint8Array() })
    headers.set('content-type', 'application/zip')
    return new Response(streamOf(chunks), { headers })
  })
  routes.get('/nda/original', async (context) =>
    attachment(await nda.original(await visitOf(context))),
  )
  routes.get('/account/access/:id/receipt', async (context) => {
    const visit = await visitOf(context)
    if (visit.staleToken) throw visit.staleToken
    return attachment(await nda.receipt(context.req.param('id'), visit))
  })
  routes.get('/documents/:id/original', async (context) => {
    const visit = await visitOf(context)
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

/** Reads nothing ahead, so a HEAD request or a broken download is not audited as the whole. */
function streamOf(chunks: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]()
  return new ReadableStream(
    {
      async pull(controller) {
        const next = await iterator.next()
        if (next.done) controller.close()
        else controller.enqueue(next.value)
      },
      async cancel() {
        await iterator.return?.()
      },
    },
    { highWaterMark: 0 },
  )
}
