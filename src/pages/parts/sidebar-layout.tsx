import type { Child } from 'hono/jsx'
import type { View } from './view.js'

interface SidebarLayoutProps {
  title: string
  intro?: Child
  menu: {
    label: string
    links: { href: string; title: string; group?: string; isCurrent?: boolean }[]
  }
  children: Child
}

/** The arrangement of the account's and the admin's pages: a menu beside a column of panels. */
export function SidebarLayout({ title, intro, menu, children }: SidebarLayoutProps): View {
  return (
    <div class="wrap desk">
      <nav aria-label={menu.label}>
        {menu.links.map(({ href, title: name, group, isCurrent }, at) => (
          <>
            {(at === 0 || group !== menu.links[at - 1]?.group) && (
              <p class="eyebrow">{group ?? menu.label}</p>
            )}
            <a href={href} aria-current={isCurrent ? 'page' : undefined}>
              {name}
            </a>
          </>
        ))}
      </nav>
      <div class="panels">
        <header>
          <h1>{title}</h1>
          {intro && <p class="muted">{intro}</p>}
        </header>
        {children}
      </div>
    </div>
  )
}
