import { readFile } from 'node:fs/promises'
import { Hono } from 'hono'
import { textColorOn } from '../../core/color.js'
import type { Config } from '../../core/config/options.js'
import { packagePath } from '../../core/package-files.js'
import type { HttpEnv } from '../visit.js'

/** Below /auth, where they take no path from a host's own assets. */
export function assets({ brand }: Config): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>()
  const colors = `:root { --brand: ${brand.color}; --on-brand: ${textColorOn(brand.color)}; }\n`

  function serve(name: string, type: string, prefix = ''): void {
    routes.get(`/auth/assets/${name}`, async () => {
      const content = await readFile(packagePath('templates/pages', name), 'utf8')
      const headers = { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'max-age=300' }
      return new Response(prefix + content, { headers })
    })
  }
  serve('anteroom.css', 'text/css', colors)
  serve('popup.js', 'text/javascript')
  return routes
}
