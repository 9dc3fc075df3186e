import type { Child } from 'hono/jsx'
import { MANAGE_SETUP } from '../../documents/setup-checklist.js'
import { requirePermission } from '../../identity/authorization.js'
import { can } from '../../identity/roles/checks.js'
import type { Script } from '../assets.js'
import { render } from '../layout.js'
import type { PageContext } from '../page-context.js'
import { SidebarLayout } from '../parts/sidebar-layout.js'
import type { View } from '../parts/view.js'
import { here, withQuery } from '../paths.js'
import { CHECKLIST_PATH, ChecklistBar } from './checklist-progress.js'
import { type Section, SECTIONS, sectionsFor } from './sections.js'

export const PAGE_SIZE = 25

export async function showSection(
  ctx: PageContext,
  section: Section & { intro: Child; scripts?: Script[] },
  content: Child,
): Promise<Response> {
  const { title, intro, permission } = section
  requirePermission(ctx.visit.viewer, permission)
  const checklist = can(ctx.visit.viewer, MANAGE_SETUP)
    ? await ctx.services.checklist.whileOpen(ctx.visit)
    : null
  if (checklist && (await isIdleEntrance(ctx))) return ctx.http.redirect(CHECKLIST_PATH)

  const isChecklist = section.path === CHECKLIST_PATH
  const sections = [
    ...(checklist || isChecklist
      ? [{ path: CHECKLIST_PATH, title: 'Get started', group: 'Admin' }]
      : []),
    ...sectionsFor(ctx.visit.viewer),
  ]
  const links = sections.map(({ path, title: name, group }) => ({
    group,
    href: checklist && path === SECTIONS.requests.path ? `${path}?status=pending` : path,
    title: name,
    isCurrent: path === section.path,
  }))
  return render(
    ctx,
    { title, kind: 'desk', scripts: section.scripts },
    <SidebarLayout title={title} intro={intro} menu={{ label: 'Admin', links }}>
      {checklist && !isChecklist && <ChecklistBar steps={checklist.steps} />}
      {content}
    </SidebarLayout>,
  )
}

/** The console's first page gives way to the checklist, unless it has news or someone is waiting. */
async function isIdleEntrance(ctx: PageContext): Promise<boolean> {
  const { http, services, visit, notice, problem } = ctx
  if (here(http) !== SECTIONS.requests.path || notice || problem) return false
  const waiting = await services.accessRequests.manage(visit).list({ first: 1, status: 'pending' })
  return waiting.nodes.length === 0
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
