import { text } from 'node:stream/consumers'
import { createClient } from '../../src/client/index.js'
import { listen } from './listen.js'

/** A client whose requests are noted in `wire.sent`. `wire.before` may fail or answer one. */
export function watchedClient(url, options) {
  const wire = { sent: [], before: () => undefined }
  wire.count = (pattern) => wire.sent.filter((body) => pattern.test(body)).length
  async function watch(input, init) {
    const request = new Request(input, init)
    const body = await request.clone().text()
    wire.sent.push(body)
    return (await wire.before(body)) ?? fetch(request)
  }
  return { auth: createClient({ url, fetch: watch, ...options }), wire }
}

/** An application's own API, which has Anteroom check the token, and echoes the request. */
export async function startApi(app) {
  const seen = []
  const { origin } = await listen(async (request, response) => {
    const { method, headers, url } = request
    seen.push(headers.authorization)
    const viewer = await app.sessions
      .authenticate(headers.authorization?.slice(7) ?? '')
      .catch(() => null)
    if (!viewer || url === '/never') return response.writeHead(401).end()
    if (url === '/stream') return response.write('first')
    const echo = {
      email: viewer.user.email,
      method,
      tag: headers['x-tag'],
      body: await text(request),
    }
    response.setHeader('content-type', 'application/json').end(JSON.stringify(echo))
  })
  return { origin, seen }
}

export async function collect(iterable) {
  const items = []
  for await (const item of iterable) items.push(item)
  return items
}
