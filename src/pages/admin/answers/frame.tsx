import type { Child } from 'hono/jsx'
import type { ReviewReason } from '../../../documents/answers/library.js'
import type { SearchMode } from '../../../search/meaning/indexer.js'
import type { PageContext } from '../../page-context.js'
import { Note } from '../../parts/feedback.js'
import type { View } from '../../parts/view.js'
import { showSection } from '../frame.js'
import { SECTIONS } from '../sections.js'

const ROOT = SECTIONS.answers.path
export const PATHS = {
  list: ROOT,
  new: `${ROOT}/new`,
  topics: `${ROOT}/topics`,
  gaps: `${ROOT}/gaps`,
  import: `${ROOT}/import`,
}

export const entryPath = (id: string): string => `${ROOT}/${encodeURIComponent(id)}`

const TABS = { list: 'Entries', topics: 'Topics', gaps: 'Gaps', import: 'Import and export' }

export const REASONS: Record<ReviewReason, string> = {
  source_gone: 'A passage that it cites is gone, so nobody is given this answer for now.',
  source_changed: 'A passage that it cites has changed.',
  old: 'More than a year has passed since it was approved.',
}

export function showLibrary(
  ctx: PageContext,
  { tab, ...heading }: { tab: keyof typeof TABS; title?: string; intro: Child },
  content: Child,
): Promise<Response> {
  return showSection(
    ctx,
    { ...SECTIONS.answers, ...heading },
    <>
      <nav class="tabs" aria-label="Answer library">
        {(Object.keys(TABS) as (keyof typeof TABS)[]).map((name) => (
          <a href={PATHS[name]} aria-current={name === tab ? 'true' : undefined}>
            {TABS[name]}
          </a>
        ))}
      </nav>
      {content}
    </>,
  )
}

export function SearchNote({ mode }: { mode: SearchMode }): View {
  if (mode === 'meaning') return <></>
  return (
    <Note tone="plain">
      {mode === 'warming'
        ? 'The search model is still loading or reading the documents, so this misses what they say in other words. Look again in a few minutes.'
        : 'The search model is not running, so this misses what the documents say in other words.'}
    </Note>
  )
}

export function groupsIn(text: string): string[] {
  return text.split(',').flatMap((name) => name.trim() || [])
}
