import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from 'vitest'
import { listen } from '../support/listen.js'

export const LOOPBACK = { webhooks: { allowedTargets: ['127.0.0.1'] } }

/** Not `vi.waitFor`, which moves a stopped clock on. */
export async function eventually(check) {
  for (const until = performance.now() + 10_000; ; await sleep(40)) {
    try {
      return await check()
    } catch (error) {
      if (performance.now() > until) throw error
    }
  }
}

/** An endpoint on loopback. Change `answer` to change what it does. */
export async function receiver(answer = (response) => response.end()) {
  const endpoint = { answer, got: [], connections: 0 }
  const { server, origin } = await listen(async (request, response) => {
    endpoint.got.push({ path: request.url, headers: request.headers, body: await text(request) })
    endpoint.answer(response)
  })
  server.on('connection', () => endpoint.connections++)
  return Object.assign(endpoint, {
    url: `${origin}/services/hush-hush`,
    port: server.address().port,
    async nth(count) {
      await eventually(() => expect(endpoint.got.length).toBeGreaterThanOrEqual(count))
      return endpoint.got[count - 1]
    },
  })
}

export const status = (code, headers) => (response) =>
  response.writeHead(code, headers).end('words of the receiver')
