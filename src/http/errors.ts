import type { Context } from 'hono'
import type { AnteroomError } from '../core/errors.js'
import type { HttpEnv } from './visit.js'

export type ErrorPage = (context: Context<HttpEnv>, error: AnteroomError) => Promise<Response>

export function errorExtensions(error: AnteroomError): Record<string, unknown> {
  const { code, status, retryAfter, details } = error
  return { ...details, code, status, ...(retryAfter === undefined ? {} : { retryAfter }) }
}

/** Answers in the form that the asker reads: a GraphQL result, a page, or either kind of JSON. */
export function errorResponse(
  context: Context<HttpEnv>,
  error: AnteroomError,
  errorPage: ErrorPage,
): Response | Promise<Response> {
  const { message, status, retryAfter } = error
  if (retryAfter) context.var.responseHeaders['retry-after'] = String(retryAfter)

  if (context.req.path === '/graphql') {
    return Response.json({ errors: [{ message, extensions: errorExtensions(error) }] }, { status })
  }
  if (/\/v1\/chat(\/session|\/feedback)?$/.test(context.req.path)) {
    const data = { status, retry_after: retryAfter, provider_code: error.details?.providerCode }
    return Response.json({ code: error.code, message, data }, { status })
  }
  const asJson = (): Response =>
    Response.json({ detail: { ...error.details, error: error.code, message } }, { status })
  // The error may be that the pages' own template cannot be read.
  return wantsPage(context) ? errorPage(context, error).catch(asJson) : asJson()
}

export function wantsPage(context: Context<HttpEnv>): boolean {
  return !context.var.errorFormat && Boolean(context.req.header('accept')?.includes('text/html'))
}
