import type { AccessRequest } from '../../documents/gated/request.js'
import type { GrantableDocument } from '../../documents/gated/requests.js'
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

interface Props {
  request: AccessRequest
  /** The restricted document that the request names. */
  wanted: GrantableDocument | undefined
  options: GrantOptions
}

/** The style sheet shows the lists of the ticked choices only, so they follow without a script. */
export function GrantChoices(props: Props): View {
  const { request, wanted, options } = props
  const ticked = startingChoice(props)
  return (
    <fieldset class="grant">
      <legend>Opens</legend>
      {request.status === 'pending' && wanted?.groups.length === 0 && (
        <p class="hint">
          “{wanted.title}” is in no group, so only a grant for all opens it. To open less, give it a
          group first.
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
