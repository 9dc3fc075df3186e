import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response'

/** What is added to whichever response a request gets. */
export type ResponseHeaders = Record<string, string | string[]>

/** Adds the request's own headers, unless the reply has gone out with them. */
export function addHeaders(response: Response, added: ResponseHeaders): void {
  if (response === RESPONSE_ALREADY_SENT) return
  const { headers } = response
  for (const [name, values] of Object.entries(added))
    for (const value of [values].flat()) headers.append(name, value)
  if (!headers.has('cache-control')) headers.set('cache-control', 'no-store')
}
