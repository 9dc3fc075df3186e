import type { Context } from 'hono'
import { html } from 'hono/html'
import type { Child } from 'hono/jsx'
import type { HttpEnv } from '../visit.js'

export async function page(
  context: Context<HttpEnv>,
  { title, status = 200 }: { title: string; status?: number },
  content: Child,
): Promise<Response> {
  const { brand, allowedOrigins } = context.var.config
  const document = await html`<!doctype html>${(
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>{`${title} · ${brand.name}`}</title>
          <link rel="icon" href="data:," />
          <link rel="stylesheet" href="/auth/assets/anteroom.css" />
        </head>
        <body>
          <header>
            <a href="/">{brand.name}</a>
          </header>
          <main>{content}</main>
        </body>
      </html>
    )}`

  // Browsers apply form-action to the redirect that follows a form, too. They cannot parse IPv6.
  const formTargets = allowedOrigins.filter((origin) => !origin.includes('[')).join(' ')
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': `default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'; form-action 'self' ${formTargets}`,
    // Keeps a link's secret out of Referer. "no-referrer" would blank the Origin of our own forms.
    'referrer-policy': 'strict-origin',
  }
  return new Response(String(document), { status, headers })
}
