import type { Config } from '../core/config/options.js'

/** Browsers name the origin of every cross-site request that can change or read anything. */
export function isFromForeignOrigin({ headers, method }: Request, config: Config): boolean {
  const origin = headers.get('origin')
  if (origin !== null) return !config.allowedOrigins.includes(origin)
  return method === 'POST' && /^(cross|same)-site$/.test(headers.get('sec-fetch-site') ?? '')
}
