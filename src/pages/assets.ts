import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { Hono } from 'hono'
import { getMimeType } from 'hono/utils/mime'
import { textColorOn, WHITE, withContrast } from '../core/branding/color.js'
import { assertTemplateFolder, loadTemplate } from '../core/branding/templates.js'
import type { Config } from '../core/config/options.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { packagePath } from '../core/runtime/package-files.js'
import type { HttpEnv } from '../http/visit.js'

/** Below /auth, where they take no path from a host's own assets. */
export const ASSETS = '/auth/assets'

const STYLES = [
  'base',
  'controls',
  'home',
  'document',
  'ask',
  'desk',
  'answers',
  'review',
  'settings',
  'setup',
  'content',
  'records',
  'access',
  'companies',
  'updates',
]
const SCRIPTS = ['site', 'sign-in', 'ask', 'ask-stream', 'popup'] as const
export type Script = (typeof SCRIPTS)[number]
// The palest and the darkest surface that text in the brand's colour stands on.
const SURFACES = { light: '#e9ebee', dark: '#262b33' }

export async function assets(core: Core): Promise<Hono<HttpEnv>> {
  assertTemplateFolder(core, 'pages')
  const { brand } = core.config
  const routes = new Hono<HttpEnv>()

  function serve(name: string, read: () => Promise<string | Buffer>, like = name): void {
    const headers = {
      'content-type': getMimeType(like.toLowerCase()) ?? 'application/octet-stream',
      'cache-control': `public, max-age=${like.endsWith('.woff2') ? 604_800 : 300}`,
      // An SVG can hold scripts, which would run if it were opened by itself.
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; sandbox",
    }
    routes.get(
      `${ASSETS}/${name}`,
      async () => new Response((await read()) as BodyInit, { headers }),
    )
  }

  const style = (name: string): Promise<string> => loadTemplate(core, 'pages', `${name}.css`)
  serve('anteroom.css', async () =>
    [palette(brand.color), ...(await Promise.all(STYLES.map(style)))].join('\n'),
  )
  for (const name of ['sign-in', 'theme']) serve(`${name}.css`, () => style(name))
  for (const name of SCRIPTS)
    serve(`${name}.js`, () => readFile(packagePath('dist/pages/scripts', `${name}.js`)))
  for (const subset of ['latin', 'latin-ext']) {
    const file = `@fontsource-variable/inter/files/inter-${subset}-wght-normal.woff2`
    serve(`inter-${subset}.woff2`, () => readFile(createRequire(import.meta.url).resolve(file)))
  }
  const logo = await readLogo(brand)
  serve('logo', () => Promise.resolve(logo), brand.logo ?? 'logo.svg')
  return routes
}

/** Any colour may be chosen, so the shades that carry text are worked out from it. */
function palette(color: string): string {
  // A bright colour would darken into mud, and looks better on charcoal.
  const deep = textColorOn(color) === WHITE ? withContrast(color, WHITE, 9) : SURFACES.dark
  return `:root {
  --brand: ${color};
  --on-brand: ${textColorOn(color)};
  --brand-deep: ${deep};
  --brand-on-light: ${withContrast(color, SURFACES.light, 5)};
  --brand-on-dark: ${withContrast(color, SURFACES.dark, 6)};
}`
}

async function readLogo({ logo, color }: Config['brand']): Promise<string | Buffer> {
  if (!logo) {
    return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="${color}"/><path d="M10 24v-9a6 6 0 0 1 12 0v9M7.5 24h17M18.5 18v1" fill="none" stroke="${textColorOn(color)}" stroke-width="2" stroke-linecap="round"/></svg>`
  }
  return readFile(logo).catch(() => {
    const message = `ANTEROOM_LOGO (option brand.logo) must name an image, and ${resolve(logo)} cannot be read.`
    throw new AnteroomError('invalid_config', message)
  })
}
