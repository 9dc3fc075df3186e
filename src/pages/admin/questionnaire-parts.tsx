import type { Origin } from '../../questionnaires/drafter.js'
import type { ReviewRow } from '../../questionnaires/review.js'
import { ROW_STATUSES, type RowStatus } from '../../questionnaires/rows.js'
import { type RunState, UNDER_WAY } from '../../questionnaires/stored.js'
import type { Questionnaire } from '../../questionnaires/summary.js'
import type { PageContext } from '../page-context.js'
import { Badge, type Tone } from '../parts/blocks.js'
import { formatNumber } from '../parts/format.js'
import type { View } from '../parts/view.js'
import { withQuery } from '../paths.js'
import { SECTIONS } from './sections.js'

export const SECTION = SECTIONS.questionnaires

const STATES: Record<RunState, [string, Tone]> = {
  ready: ['Not started', 'plain'],
  running: ['Running', 'good'],
  waiting: ['Waiting', 'warn'],
  paused: ['Paused', 'plain'],
  out_of_budget: ['Out of budget', 'warn'],
  stopped: ['Stopped', 'bad'],
  done: ['Run finished', 'good'],
}

const ORIGINS: Record<Origin, string> = {
  library: 'From the library',
  model: 'Model’s draft',
  quote: 'Quote only',
  person: 'Edited',
}

export function filterOf({ fields }: PageContext): RowStatus | undefined {
  return ROW_STATUSES.find((status) => status === fields.text('show'))
}

export function pathOf(id: string, show?: RowStatus, row?: number): string {
  return withQuery(SECTION.path, { id, show, row: row?.toString() })
}

export function isUnderWay({ state }: Questionnaire): boolean {
  return UNDER_WAY.includes(state)
}

/** A script keeps it up to date from the list, which shows no document's words. */
export function Progress({ questionnaire }: { questionnaire: Questionnaire }): View {
  const { id, filename, state, note, done, total, needsPerson, tokensUsed, tokenBudget } =
    questionnaire
  const [name, tone] = STATES[state]
  const ofBudget = tokenBudget ? ` of ${formatNumber(tokenBudget)}` : ''
  return (
    <div
      class="run"
      id={`run-${id}`}
      data-live={isUnderWay(questionnaire) ? SECTION.path : undefined}
    >
      <p class="row small">
        <Badge tone={tone}>{name}</Badge>
        <span>{`${done} of ${total} done, ${needsPerson} of them left to a person`}</span>
        {(tokensUsed > 0 || ofBudget) && (
          <span class="muted">{`${formatNumber(tokensUsed)}${ofBudget} tokens used`}</span>
        )}
      </p>
      <progress value={done} max={Math.max(total, 1)} aria-label={`Progress of ${filename}`} />
      {note && <p class="hint">{state === 'waiting' ? `${note} It goes on by itself.` : note}</p>}
    </div>
  )
}

export function RowBadge({ row: { status, origin, note, isWithheld } }: { row: ReviewRow }): View {
  if (isWithheld)
    return (
      <Badge tone="warn" icon="lock">
        Withheld
      </Badge>
    )
  if (status === 'approved')
    return (
      <Badge tone="good" icon="check">
        Approved
      </Badge>
    )
  if (origin === 'library' && note) return <Badge tone="warn">From the library, flagged</Badge>
  if (origin) return <Badge tone={origin === 'library' ? 'good' : 'plain'}>{ORIGINS[origin]}</Badge>
  return status === 'open' ? (
    <Badge>Not tried yet</Badge>
  ) : (
    <Badge tone="warn">Needs a person</Badge>
  )
}
