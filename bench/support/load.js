import { Client } from 'undici'
import { percentile } from './report.js'

/** One request. `onText` is told the body so far, as it grows. */
export function send(client, request, onText) {
  return new Promise((resolve, reject) => {
    const reply = { status: 0, text: '' }
    client.dispatch(request, {
      onRequestStart() {},
      onResponseStart: (_controller, status) => void (reply.status = status),
      onResponseData(_controller, chunk) {
        reply.text += chunk
        onText?.(reply.text)
      },
      onResponseEnd: () => resolve(reply),
      onResponseError: (_controller, error) => reject(error),
    })
  })
}

export function graphql(query, variables, headers) {
  return {
    method: 'POST',
    path: '/graphql',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query, variables }),
  }
}

export function expectReply({ status, text }, wanted) {
  if (status !== 200 || !text.includes(wanted))
    throw new Error(`A wrong reply (${status}), without ${wanted}: ${text.slice(0, 400)}`)
}

/** As many visitors' addresses as it takes, for X-Forwarded-For. */
export const addressOf = (n) => `10.${(n >> 16) & 255}.${(n >> 8) & 255}.${n & 255}`

/** Keeps each worker busy with one call after another, for a time or until there is no more work. */
export async function repeat({ workers, seconds = Infinity, calls = Infinity }, call) {
  const latencies = []
  const started = performance.now()
  let count = 0
  await Promise.all(
    Array.from({ length: workers }, async (_, worker) => {
      for (let at; (at = performance.now()) < started + seconds * 1000 && count < calls;) {
        await call(count++, worker)
        latencies.push(performance.now() - at)
      }
    }),
  )
  const perSecond = (1000 * count) / (performance.now() - started)
  return { perSecond, p99Ms: percentile(latencies, 0.99) }
}

/** The same, with a kept-alive connection for each worker. */
export async function load(origin, shape, call) {
  const clients = Array.from({ length: shape.workers }, () => new Client(origin))
  try {
    return await repeat(shape, (n, worker) =>
      call((request) => send(clients[worker], request), n, worker),
    )
  } finally {
    await Promise.all(clients.map((client) => client.destroy()))
  }
}
