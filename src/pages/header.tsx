import type { Context } from 'hono'
import type { Viewer } from '../core/caller.js'
import type { HttpEnv } from '../http/visit.js'
import { logoOf } from '../settings/logo.js'
import { sectionsFor } from './admin/sections.js'
import { ASSETS } from './assets.js'
import { Form } from './parts/forms.js'
import { Icon } from './parts/icons.js'
import type { View } from './parts/view.js'
import { here, signInPath } from './paths.js'

/** Names a page's arrangement in the stylesheets. Owners replace those by name, so the names stay. */
export type PageKind = 'home' | 'document' | 'ask' | 'desk' | 'card'

interface Props {
  context: Context<HttpEnv>
  kind: PageKind
}

export function Header({ context, kind }: Props): View {
  const { core, config, browserVisit } = context.var
  const { path } = context.req
  const viewer = browserVisit?.viewer
  const links = [
    { href: '/', label: 'Overview', isShown: true },
    { href: '/ask', label: 'Ask', isShown: config.ai.provider !== 'off' },
    { href: '/updates', label: 'Updates', isShown: true },
    { href: '/admin', label: 'Admin', isShown: viewer && sectionsFor(viewer).length > 0 },
    { href: '/account', label: 'Account', isShown: viewer?.user },
  ].filter(({ isShown }) => isShown)
  const isCurrent = (href: string): boolean => path === href || path.startsWith(`${href}/`)

  return (
    <header class="site-header">
      <div class="wrap">
        <a class="brand" href={config.pages ? '/' : `${config.frontendUrl}/`}>
          <img src={`${ASSETS}/logo`} alt="" height="32" />
          <strong class={logoOf(core)?.isWide ? 'unseen' : undefined}>{config.brand.name}</strong>
          {config.pages && <span>Trust Center</span>}
        </a>
        {config.pages && (
          <nav aria-label="Site">
            {links.map(({ href, label }) => (
              <a href={href} aria-current={isCurrent(href) ? 'page' : undefined}>
                {label}
              </a>
            ))}
          </nav>
        )}
        {/* A card's address may hold a link's secret, and a card is a way in already. */}
        {config.pages && viewer && (viewer.user ?? kind !== 'card') && (
          <Session viewer={viewer} returnTo={here(context)} />
        )}
      </div>
    </header>
  )
}

function Session({ viewer: { user }, returnTo }: { viewer: Viewer; returnTo: string }): View {
  if (!user) {
    return (
      <a class="button session" href={signInPath(returnTo)}>
        Sign in
      </a>
    )
  }
  return (
    <Form to="/sign-in" action="sign-out" class="session">
      <span class="who">{user.email}</span>
      <button class="quiet-button">
        <Icon name="leave" /> Sign out
      </button>
    </Form>
  )
}
