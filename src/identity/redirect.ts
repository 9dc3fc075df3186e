import type { Config } from '../core/config/options.js'
import { AnteroomError } from '../core/errors.js'

const MAX_LENGTH = 2000
// Browsers read a backslash as a slash and drop tabs and newlines, which can hide a "//".
const MISLEADING = /[\\\p{Cc}\p{Cs}]/u
const PATH_OR_WEB_URL = /^(\/(?!\/)|https?:\/\/)/i

type Origins = Pick<Config, 'frontendUrl' | 'allowedOrigins'>

/** The one check of a redirect target. Gives an absolute URL within the allowed origins. */
export function parseRedirect(
  target: string,
  { frontendUrl, allowedOrigins }: Origins,
): string | null {
  if (target.length > MAX_LENGTH || MISLEADING.test(target)) return null
  if (!PATH_OR_WEB_URL.test(target) || !URL.canParse(target, frontendUrl)) return null
  const resolved = new URL(target, frontendUrl)
  if (resolved.username || resolved.password) return null
  return allowedOrigins.includes(resolved.origin) ? resolved.href : null
}

export function readRedirect(target: string | null | undefined, origins: Origins): string | null {
  if (!target) return null
  const resolved = parseRedirect(target, origins)
  if (resolved) return resolved
  throw new AnteroomError(
    'invalid_redirect',
    'redirectTo must be a path that starts with one /, or a URL on one of the allowed origins.',
  )
}
