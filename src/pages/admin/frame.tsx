import type { Child } from 'hono/jsx'
import { requirePermission } from '../../identity/authorization.js'
import { render } from '../layout.js'
import type { PageContext } from '../page-context.js'
import { SidebarLayout } from '../parts/sidebar-layout.js'
import type { View } from '../parts/view.js'
import { withQuery } from '../paths.js'
import { type Section, sectionsFor } from './sections.js'

export const PAGE_SIZE = 25

export function showSection(
  ctx: PageContext,
  section: Section & { intro: Child },
  content: Child,
): Promise<Response> {
  const { title, intro, permission } = section
  requirePermission(ctx.visit.viewer, permission)
  const links = sectionsFor(ctx.visit.viewer).map(({ path, title: name }) => ({
    href: path,
    title: name,
    isCurrent: path === section.path,
  }))
  return render(
    ctx,
    { title, kind: 'desk' },
    <SidebarLayout title={title} intro={intro} menu={{ label: 'Admin', links }}>
      {content}
    </SidebarLayout>,
  )
}

export function pageRequestOf({ fields }: PageContext): { first: number; after?: string } {
  return { first: PAGE_SIZE, after: fields.optional('after') }
}

/** Links that set one parameter of the page's address. */
export function TabLinks(props: {
  path: string
  name: string
  options: [value: string, label: string][]
  current: string
}): View {
  const { path, name, options, current } = props
  return (
    <nav class="tabs" aria-label="Show">
      {options.map(([value, label]) => (
        <a
          href={withQuery(path, { [name]: value })}
          aria-current={value === current ? 'true' : undefined}
        >
          {label}
        </a>
      ))}
    </nav>
  )
}
