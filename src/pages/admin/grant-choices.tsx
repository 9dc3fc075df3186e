import { AnteroomError } from '../../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../../core/runtime/clock.js'
import type { AccessRequest, Approval } from '../../documents/gated/request.js'
import type { GrantableDocument } from '../../documents/gated/requests.js'
import type { PageContext } from '../page-context.js'
import { countOf } from '../parts/format.js'
import { Checkbox } from '../parts/forms.js'
import type { View } from '../parts/view.js'

export const EVERY_GROUP = '*'

/** Each thing that a grant can name, with the documents that it opens. */
export type GrantOptions = Map<string, GrantableDocument[]>

export function grantOptionsOf(grantable: GrantableDocument[]): GrantOptions {
  const options: GrantOptions = new Map([[EVERY_GROUP, grantable]])
  for (const document of grantable) {
    for (const group of document.groups)
      if (!options.get(group)?.push(document)) options.set(group, [document])
  }
  return options
}

/** What the choices and the field `until` of a form say. */
export function readApproval({ fields }: PageContext): Approval {
  const chosen = fields.all('groups')
  if (chosen.length === 0)
    throw new AnteroomError('invalid_input', 'Tick what the grant should open.')
  const day = fields.optional('until')
  const expiresAt = day ? new Date(`${day}T23:59:59Z`) : undefined
  if (expiresAt && !(expiresAt > new Date()))
    throw new AnteroomError('invalid_input', 'Choose a last day that has not passed.')
  return { groups: chosen.includes(EVERY_GROUP) ? null : chosen, expiresAt }
}

/** As a date field takes it. */
export function lastDayOf({ core }: PageContext, expiresAt?: Date | null): string {
  const end = expiresAt ?? secondsFromNow(core.config.access.days * DAY_SECONDS)
  return end.toISOString().slice(0, 10)
}

interface Props {
  request: AccessRequest
  /** The restricted document that the request names. */
  wanted: GrantableDocument | undefined
  options: GrantOptions
}

export function GrantChoices(props: Props): View {
  const { request, wanted, options } = props
  const ungrouped = request.status === 'pending' && wanted?.groups.length === 0 ? wanted : undefined
  return <GroupChoices options={options} ticked={startingChoice(props)} ungrouped={ungrouped} />
}

/** The style sheet shows the lists of the ticked choices only, so they follow without a script. */
export function GroupChoices(props: {
  options: GrantOptions
  ticked: string[]
  ungrouped?: GrantableDocument
}): View {
  const { options, ticked, ungrouped } = props
  return (
    <fieldset class="grant">
      <legend>Opens</legend>
      {ungrouped && (
        <p class="hint">
          “{ungrouped.title}” is in no group, so only a grant for all opens it. To open less, give
          it a group first.
        </p>
      )}
      {[...options].map(([group, documents]) => (
        <div class={group === EVERY_GROUP ? 'every' : undefined}>
          <Checkbox name="groups" value={group} checked={ticked.includes(group)}>
            {group === EVERY_GROUP ? 'All restricted documents' : `The group “${group}”`}{' '}
            <span class="muted">({countOf(documents.length, 'document')})</span>
          </Checkbox>
          <ul>
            {documents.map(({ title, listed }) => (
              <li>
                {title}
                {!listed && <span class="muted"> (not listed)</span>}
              </li>
            ))}
          </ul>
        </div>
      ))}
      <p class="hint">A restricted document that joins a ticked choice later is opened too.</p>
    </fieldset>
  )
}

/** A grant as it stands, or else the least that opens what was asked for. */
function startingChoice({ request, wanted, options }: Props): string[] {
  if (request.status !== 'pending')
    return request.groups.length > 0 ? request.groups : [EVERY_GROUP]
  if (request.documentId === null) return [EVERY_GROUP]
  if (!wanted) return []
  const sizeOf = (group: string): number => options.get(group)?.length ?? 0
  return [wanted.groups.toSorted((a, b) => sizeOf(a) - sizeOf(b))[0] ?? EVERY_GROUP]
}
