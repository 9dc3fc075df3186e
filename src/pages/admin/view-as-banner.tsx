import type { Viewer } from '../../core/caller.js'
import { ActionButton } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { SECTIONS } from './sections.js'

export function ViewAsBanner({ viewer }: { viewer?: Viewer }): View {
  if (!viewer?.viewAs) return <></>
  const { kind, user } = viewer.viewAs
  return (
    <aside class="viewing-as row" aria-label="Viewing as someone else">
      <p>
        You are viewing this site as <strong>{kind === 'user' ? user?.email : `a ${kind}`}</strong>
        {user?.banned && ', who is banned'}.
      </p>
      <ActionButton to={SECTIONS.viewAs.path} action="stop">
        Back to your own view
      </ActionButton>
    </aside>
  )
}
