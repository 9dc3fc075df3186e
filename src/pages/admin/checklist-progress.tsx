import type { ChecklistState } from '../../documents/setup-checklist.js'
import type { View } from '../parts/view.js'

export const CHECKLIST_PATH = '/admin/setup'

export function Progress({ steps }: Pick<ChecklistState, 'steps'>): View {
  const possible = steps.filter(({ locked }) => !locked)
  const done = possible.filter((step) => step.done).length
  return (
    <p class="setup-progress">
      <progress value={done} max={possible.length} aria-hidden="true" />
      {done} of {possible.length} steps done
    </p>
  )
}

/** On the console's other pages, so that each step leads back to the next. */
export function ChecklistBar({ steps }: Pick<ChecklistState, 'steps'>): View {
  return (
    <div class="setup-bar row spread">
      <Progress steps={steps} />
      <a href={CHECKLIST_PATH}>Back to the checklist</a>
    </div>
  )
}
