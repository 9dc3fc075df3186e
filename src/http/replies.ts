import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response'
import type { Context } from 'hono'
import type { HttpEnv } from './visit.js'

/** A 200 whose body is at hand. */
export interface TextReply {
  text: string
  contentType: string
}

/** A Response has a stream inside, which costs more than a quick operation does. Node needs none. */
export function respond(context: Context<HttpEnv>, reply: Response | TextReply): Response {
  if (!('contentType' in reply)) return reply
  const { text, contentType } = reply
  const { outgoing } = context.env
  if (!outgoing) return new Response(text, { headers: { 'content-type': contentType } })

  const headers = context.get('responseHeaders')
  headers['content-type'] = contentType
  headers['content-length'] = String(Buffer.byteLength(text))
  headers['cache-control'] = 'no-store'
  if (!outgoing.headersSent) outgoing.writeHead(200, headers).end(text)
  return RESPONSE_ALREADY_SENT
}
