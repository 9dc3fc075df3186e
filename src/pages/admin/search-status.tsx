import type { PageContext } from '../page-context.js'
import { Badge, Panel } from '../parts/blocks.js'
import type { View } from '../parts/view.js'

const MODES = {
  meaning: { tone: 'good', label: 'By meaning and by words' },
  warming: { tone: 'warn', label: 'Getting ready' },
  words: { tone: 'warn', label: 'By words alone' },
} as const

export function SearchPanel({ ctx: { services, visit } }: { ctx: PageContext }): View {
  const { mode, detail } = services.searchStatus(visit)
  return (
    <Panel title="Search">
      <p>
        <Badge tone={MODES[mode].tone}>{MODES[mode].label}</Badge> {detail}
      </p>
    </Panel>
  )
}
