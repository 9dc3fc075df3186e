import type { Context } from 'hono'
import type { HttpEnv } from '../http/visit.js'

export function withQuery(path: string, query: Record<string, string | null | undefined>): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : []))
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path
}

/** The request's own path and query. */
export function here({ req }: Context<HttpEnv>): string {
  const { pathname, search } = new URL(req.url)
  // Two slashes would make it another host's address.
  return pathname.replace(/^\/+/, '/') + search
}

export function signInPath(destination?: string, step?: string): string {
  return withQuery('/sign-in', { step, redirect_to: destination === '/' ? null : destination })
}

export function documentPath(id: string): string {
  return `/documents/${encodeURIComponent(id)}`
}

/** Opens a document with a stretch of its text marked. The address holds none of that text. */
export function passagePath(id: string, start: number | null, length: number): string {
  if (start === null || start < 0) return documentPath(id)
  return `${documentPath(id)}?passage=${start}-${start + length}#cited-passage`
}
