import type { Listing } from '../../documents/controller.js'
import { byDisplayOrder, UNFILED } from '../../documents/display.js'
import { ACCESS_PATH } from '../documents/request-access.js'
import type { PageContext } from '../page-context.js'
import { Empty, Level } from '../parts/blocks.js'
import { groupBy } from '../parts/format.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { documentPath } from '../paths.js'

const SHOWN_AT_FIRST = 8
const MAX_IN_CATEGORY = 200

/** The documents by category. */
export function DocumentCategories({
  ctx,
  listings,
}: {
  ctx: PageContext
  listings: Listing[]
}): View {
  const sorted = listings.toSorted(byDisplayOrder)
  const categories = groupBy(sorted, ({ category }) => category ?? UNFILED).sort(([a], [b]) =>
    a.localeCompare(b, 'en'),
  )
  const holdsAccess = listings.some(
    ({ visibility, locked }) => visibility === 'restricted' && !locked,
  )
  return (
    <>
      {listings.length === 0 && <Empty icon="file">No documents have been published yet.</Empty>}
      <div class="library">
        {categories.map(([name, documents]) => (
          <Category name={name} documents={documents} />
        ))}
      </div>
      {ctx.services.accessRequests.nda && !holdsAccess && (
        <div class="callout">
          <span class="emblem">
            <Icon name="lock" />
          </span>
          <div>
            <h3>Doing a security review?</h3>
            <p class="muted">Accept our NDA online, and ask for the confidential documents.</p>
          </div>
          <a class="button primary" href={ACCESS_PATH}>
            Request access
          </a>
        </div>
      )}
    </>
  )
}

function Category({ name, documents }: { name: string; documents: Listing[] }): View {
  const rest = documents.slice(SHOWN_AT_FIRST, MAX_IN_CATEGORY)
  return (
    <section class="category">
      <h3>
        {name} <span class="count">{documents.length}</span>
      </h3>
      <DocumentList documents={documents.slice(0, SHOWN_AT_FIRST)} />
      {rest.length > 0 && (
        <details>
          <summary>Show {rest.length} more</summary>
          <DocumentList documents={rest} />
          {documents.length > MAX_IN_CATEGORY && <p class="hint">Search to find the others.</p>}
        </details>
      )}
    </section>
  )
}

export function DocumentList({ documents }: { documents: Listing[] }): View {
  return (
    <ul class="documents">
      {documents.map(({ id, title, description, visibility, locked }) => (
        <li>
          <a href={documentPath(id)}>
            <Icon name="file" />
            <span class="title">
              {title}
              {description && (
                <span class="hint" dir="auto">
                  {' '}
                  {description}
                </span>
              )}
            </span>
            <Level visibility={visibility} locked={locked} />
          </a>
        </li>
      ))}
    </ul>
  )
}
