import type { Child } from 'hono/jsx'
import { AnteroomError } from '../../../core/errors.js'
import { VISIBILITIES, type Visibility } from '../../../documents/document.js'
import {
  RECORD_KIND_NAMES,
  RECORD_KINDS,
  type RecordKind,
} from '../../../documents/records/kinds.js'
import type { Fields } from '../../fields.js'
import type { PageContext } from '../../page-context.js'
import { withQuery } from '../../paths.js'
import { showSection, TabLinks } from '../frame.js'
import { SECTIONS } from '../sections.js'

export const LIST_PATH = SECTIONS.records.path
export const IMPORT_PATH = `${LIST_PATH}/import`
const INTRO = 'The facts on your front page. The chat quotes them too.'

export function kindIn(fields: Fields): RecordKind {
  const slug = fields.optional('kind') ?? RECORD_KINDS.certification.slug
  const kind = RECORD_KIND_NAMES.find((one) => RECORD_KINDS[one].slug === slug)
  if (!kind) throw new AnteroomError('not_found', 'There is no such kind of record.')
  return kind
}

export function visibilityIn(fields: Fields): Visibility {
  const visibility = VISIBILITIES.find((level) => level === fields.text('visibility'))
  if (!visibility) throw new AnteroomError('invalid_input', 'Choose who may read it.')
  return visibility
}

export function pathFor(
  kind: RecordKind,
  query: Record<string, string> = {},
  path = LIST_PATH,
): string {
  return withQuery(path, { kind: RECORD_KINDS[kind].slug, ...query })
}

export function nounOf(kind: RecordKind): string {
  return kind === 'faq' ? 'FAQ' : RECORD_KINDS[kind].singular.toLowerCase()
}

export function showRecords(ctx: PageContext, kind: RecordKind, content: Child): Promise<Response> {
  const options = RECORD_KIND_NAMES.map((one): [string, string] => [
    RECORD_KINDS[one].slug,
    `${RECORD_KINDS[one].singular}s`,
  ])
  return showSection(
    ctx,
    { ...SECTIONS.records, intro: INTRO },
    <>
      <div class="record-kinds">
        <TabLinks
          path={LIST_PATH}
          name="kind"
          options={options}
          current={RECORD_KINDS[kind].slug}
        />
      </div>
      {content}
    </>,
  )
}
