import type { Child } from 'hono/jsx'
import type { PageContext } from '../page-context.js'
import { showSection } from './frame.js'
import { SECTIONS } from './sections.js'

export const UPDATES = SECTIONS.updates.path
export const SUBSCRIBERS = `${UPDATES}/subscribers`

const INTRO =
  'Tell customers what has changed. When a subprocessor or certification changes, a draft waits here for you.'

export async function showUpdates(
  ctx: PageContext,
  tab: string,
  content: Child,
): Promise<Response> {
  const count = await ctx.services.subscriptions.count(ctx.visit)
  const tabs = [
    [UPDATES, 'All updates'],
    [SUBSCRIBERS, `Subscribers (${count.toLocaleString('en')})`],
  ]
  return showSection(
    ctx,
    { ...SECTIONS.updates, intro: INTRO },
    <>
      <nav class="tabs" aria-label="Show">
        {tabs.map(([path, label]) => (
          <a href={path} aria-current={path === tab ? 'true' : undefined}>
            {label}
          </a>
        ))}
      </nav>
      {content}
    </>,
  )
}
