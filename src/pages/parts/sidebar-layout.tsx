import type { Child } from 'hono/jsx'
import type { View } from './view.js'

interface SidebarLayoutProps {
  title: string
  intro?: Child
  menu: { label: string; links: { href: string; title: string; isCurrent?: boolean }[] }
  children: Child
}

/** The arrangement of the account's and the admin's pages: a menu beside a column of panels. */
export function SidebarLayout({ title, intro, menu, children }: SidebarLayoutProps): View {
  return (
    <div class="wrap desk">
      <nav aria-label={menu.label}>
        <p class="eyebrow">{menu.label}</p>
        {menu.links.map(({ href, title: name, isCurrent }) => (
          <a href={href} aria-current={isCurrent ? 'page' : undefined}>
            {name}
          </a>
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
