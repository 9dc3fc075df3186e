import type { Child } from 'hono/jsx'
import { requirePermission } from '../../../identity/desk/rules.js'
import { render } from '../layout.js'
import { Desk } from '../parts/desk.js'
import type { View } from '../parts/view.js'
import { withQuery } from '../paths.js'
import type { Scene } from '../scene.js'
import { type Section, sectionsFor } from './sections.js'

export const PAGE_SIZE = 25

export function showSection(
  scene: Scene,
  section: Section & { intro: Child },
  content: Child,
): Promise<Response> {
  const { title, intro, permission } = section
  requirePermission(scene.visit.viewer, permission)
  const links = sectionsFor(scene.visit.viewer).map(({ path, title: name }) => ({
    href: path,
    title: name,
    isCurrent: path === section.path,
  }))
  return render(
    scene,
    { title, kind: 'desk' },
    <Desk title={title} intro={intro} menu={{ label: 'Admin', links }}>
      {content}
    </Desk>,
  )
}

export function pageRequestOf({ fields }: Scene): { first: number; after?: string } {
  return { first: PAGE_SIZE, after: fields.optional('after') }
}

/** Links that set one parameter of the page's address. */
export function Tabs(props: {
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
