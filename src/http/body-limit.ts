import type { Context, MiddlewareHandler } from 'hono'
import { AnteroomError } from '../core/errors.js'
import { WRITE_ANSWERS } from '../documents/answers/library.js'
import { UPLOAD_LIMITS } from '../documents/batch/unpack.js'
import { can } from '../identity/roles/checks.js'
import { ANSWER_QUESTIONNAIRES } from '../questionnaires/stored.js'
import type { HttpEnv, Visits } from './visit.js'

const MEGABYTE = 1024 * 1024
// Room for a file of 10 MB in base64.
const UPLOAD_MEGABYTES = 14
const UPLOADERS = ['documents:write', ANSWER_QUESTIONNAIRES, WRITE_ANSWERS, 'system:manage']

/** Hono's own limit cannot copy a request unless the Node adapter may replace the global classes. */
export function limitBody(visits: Visits): MiddlewareHandler<HttpEnv> {
  return async (context, next) => {
    const { req } = context
    const { url, method, headers } = req.raw
    const declared = headers.get('content-length')
    const megabytes = Number(declared) > MEGABYTE ? await allowanceOf(context, visits) : 1
    if (Number(declared) > megabytes * MEGABYTE) throw tooLarge(megabytes)

    const lengthIsUnknown = declared === null || headers.has('transfer-encoding')
    if (lengthIsUnknown && method !== 'GET' && method !== 'HEAD' && req.raw.body) {
      const body = await readWithinLimit(req.raw.body as AsyncIterable<Uint8Array>)
      req.raw = new Request(url, { method, headers, body, signal: req.raw.signal })
    }
    await next()
  }
}

async function allowanceOf(context: Context<HttpEnv>, visits: Visits): Promise<number> {
  const { path } = context.req
  const isPage = /^\/admin\/(settings|nda|documents|questionnaires|(answers|records)\/import)/.test(
    path,
  )
  if (path !== '/graphql' && !isPage) return 1
  const { viewer, staleToken } = await visits[isPage ? 'browser' : 'api'](context)
  // A 401 has the client refresh and send it again.
  if (staleToken) throw staleToken
  if (path === '/admin/documents' && can(viewer, 'documents:write')) return UPLOAD_LIMITS.zipMb + 1
  return can(viewer, UPLOADERS) ? UPLOAD_MEGABYTES : 1
}

async function readWithinLimit(stream: AsyncIterable<Uint8Array>): Promise<Buffer<ArrayBuffer>> {
  const chunks: Uint8Array[] = []
  let size = 0
  // Not for-await: leaving that loop closes the connection before the refusal can be sent.
  const reader = stream[Symbol.asyncIterator]()
  for (;;) {
    const chunk = await reader.next().catch(bodyBrokeOff)
    if (chunk.done) return Buffer.concat(chunks)
    size += chunk.value.length
    if (size > MEGABYTE) throw tooLarge(1)
    chunks.push(chunk.value)
  }
}

export function bodyBrokeOff(): never {
  throw new AnteroomError('invalid_input', 'The request body broke off.')
}

function tooLarge(megabytes: number): AnteroomError {
  return new AnteroomError('payload_too_large', `A request body can have at most ${megabytes} MB.`)
}
