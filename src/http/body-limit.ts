import type { MiddlewareHandler } from 'hono'
import { AnteroomError } from '../core/errors.js'

const MAX_BODY_BYTES = 1024 * 1024

/** Hono's own limit cannot copy a request unless the Node adapter may replace the global classes. */
export const limitBody: MiddlewareHandler = async ({ req }, next) => {
  const { url, method, headers } = req.raw
  const declared = headers.get('content-length')
  if (Number(declared) > MAX_BODY_BYTES) throw tooLarge()

  const lengthIsUnknown = declared === null || headers.has('transfer-encoding')
  if (lengthIsUnknown && method !== 'GET' && method !== 'HEAD' && req.raw.body) {
    const body = await readWithinLimit(req.raw.body as AsyncIterable<Uint8Array>)
    req.raw = new Request(url, { method, headers, body, signal: req.raw.signal })
  }
  await next()
}

async function readWithinLimit(stream: AsyncIterable<Uint8Array>): Promise<Buffer<ArrayBuffer>> {
  const chunks: Uint8Array[] = []
  let size = 0
  // Not for-await: leaving that loop closes the connection before the refusal can be sent.
  const reader = stream[Symbol.asyncIterator]()
  for (;;) {
    const chunk = await reader.next().catch(() => {
      throw new AnteroomError('invalid_input', 'The request body broke off.')
    })
    if (chunk.done) return Buffer.concat(chunks)
    size += chunk.value.length
    if (size > MAX_BODY_BYTES) throw tooLarge()
    chunks.push(chunk.value)
  }
}

function tooLarge(): AnteroomError {
  return new AnteroomError('payload_too_large', 'A request body can have at most 1 MB.')
}
