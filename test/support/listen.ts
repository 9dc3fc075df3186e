import { once } from 'node:events'
import { createServer } from 'node:http'
import { onTestFinished } from 'vitest'

/** An HTTP server on a free loopback port, closed after the test. */
export async function listen(handler) {
  const server = createServer(handler)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return { server, origin: `http://127.0.0.1:${server.address().port}` }
}

/** A site whose every page runs one script. */
export function serveScript(makeScript) {
  return listen(async ({ url }, response) => {
    if (url === '/app.js')
      return response.setHeader('content-type', 'text/javascript').end(await makeScript())
    response
      .setHeader('content-type', 'text/html')
      .end('<main></main><script type="module" src="/app.js"></script>')
  })
}
