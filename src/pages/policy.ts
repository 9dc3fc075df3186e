import type { Config } from '../core/config/options.js'

export const TURNSTILE_ORIGIN = 'https://challenges.cloudflare.com'

export function pageHeaders({ allowedOrigins }: Config, turnstile = false): Record<string, string> {
  // Browsers apply form-action to the redirect that follows a form, too. They cannot parse IPv6.
  const formTargets = allowedOrigins.filter((origin) => !origin.includes('['))
  const directives = [
    "default-src 'none'",
    turnstile ? `script-src 'self' ${TURNSTILE_ORIGIN}` : "script-src 'self'",
    ...(turnstile ? [`frame-src ${TURNSTILE_ORIGIN}`] : []),
    "style-src 'self'",
    "font-src 'self'",
    "connect-src 'self'",
    "img-src 'self' data:",
    "base-uri 'none'",
    "frame-ancestors 'none'",
    `form-action 'self' ${formTargets.join(' ')}`,
  ]
  return {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': directives.join('; '),
    // Keeps a link's secret out of Referer. "no-referrer" would blank the Origin of our own forms.
    'referrer-policy': 'strict-origin',
  }
}
