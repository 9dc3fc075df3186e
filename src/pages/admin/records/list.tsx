import type { Listing } from '../../../documents/controller.js'
import { dateWarnings } from '../../../documents/records/dates.js'
import { fieldsOf, linkOf } from '../../../documents/records/kinds.js'
import { type ManagedRecord, nameOf } from '../../../documents/records/managed.js'
import type { PageRoute } from '../../page-context.js'
import { Badge, Empty, LEVEL_NAMES, Panel } from '../../parts/blocks.js'
import { countOf } from '../../parts/format.js'
import { ConfirmedButton, typed } from '../../parts/forms.js'
import type { View } from '../../parts/view.js'
import { redirectWith } from '../../router.js'
import { readRecordForm, RecordForm } from './form.js'
import { IMPORT_PATH, kindIn, LIST_PATH, nounOf, pathFor, showRecords } from './frame.js'

export const recordsPage: PageRoute = {
  path: LIST_PATH,
  async show(ctx) {
    const { services, fields, visit } = ctx
    const kind = kindIn(fields)
    const noun = nounOf(kind)
    const records = await services.records.list(kind, visit)
    const listings = await services.documents.list(visit)
    const refused = typed(ctx, 'save', 'id')
    const editing = records.find(({ id, file }) => !file && id === (refused ?? fields.text('edit')))
    const isAdding = !editing && (refused !== undefined || fields.text('add') !== '')
    const form = <RecordForm {...{ ctx, kind, editing, records, listings }} />
    return showRecords(
      ctx,
      kind,
      <>
        <div class="row spread">
          <p class="muted">{countOf(records.length, noun)}</p>
          <div class="row">
            <a class="button" href={pathFor(kind, {}, IMPORT_PATH)}>
              Import a list
            </a>
            <a class="button primary" href={pathFor(kind, { add: 'new' })}>
              Add {kind === 'faq' ? 'an' : 'a'} {noun}
            </a>
          </div>
        </div>
        {isAdding && <Panel title={`New ${noun}`}>{form}</Panel>}
        {records.length === 0 && !isAdding && (
          <Empty icon="data">There are no {noun}s yet. Add one, or import a spreadsheet.</Empty>
        )}
        {records.length > 0 && (
          <ul class="surface record-list">
            {records.map((one) =>
              one === editing ? <li class="editing">{form}</li> : Item(one, listings),
            )}
          </ul>
        )}
      </>,
    )
  },
  actions: {
    async save(ctx) {
      const { services, fields, visit } = ctx
      const kind = kindIn(fields)
      const { title, published } = await services.records.save(
        kind,
        readRecordForm(kind, fields),
        visit,
      )
      return redirectWith(
        ctx,
        pathFor(kind),
        `“${title.slice(0, 200)}” is saved ${published ? 'and published' : 'as a draft'}.`,
      )
    },
    async delete(ctx) {
      const { services, fields, visit } = ctx
      const kind = kindIn(fields)
      await services.records.delete(fields.text('id'), visit)
      return redirectWith(ctx, pathFor(kind), `The ${nounOf(kind)} is deleted.`)
    },
  },
}

function Item(
  { id, record, visibility, published, file, isSample }: ManagedRecord,
  listings: Listing[],
): View {
  const { kind, fields, link } = record
  const name = nameOf(record)
  const details = fieldsOf(kind)
    .slice(1)
    .flatMap(([field]) => fields[field] ?? [])
  const linked = listings.find((one) => one.id === link)
  return (
    <li>
      <div>
        <strong dir="auto">{name}</strong>
        {details.length > 0 && (
          <p class="muted record-summary" dir="auto">
            {details.join(' · ').slice(0, 400)}
          </p>
        )}
        <p class="row hint">
          <Badge icon={visibility === 'public' ? 'globe' : 'lock'}>{LEVEL_NAMES[visibility]}</Badge>
          {!published && <Badge tone="warn">Draft</Badge>}
          {link && (
            <span>
              {linkOf(kind)?.label}:{' '}
              {linked?.title ?? `${link}, which is not published or not open to you`}
            </span>
          )}
        </p>
        {dateWarnings(record).map((warning) => (
          <p class="hint">{warning}.</p>
        ))}
      </div>
      {file ? (
        <p class="hint record-source">
          Read-only. {isSample ? 'A sample, from' : 'From the file'} <code>{file}</code>
        </p>
      ) : (
        <div class="row record-actions">
          <a class="button" href={pathFor(kind, { edit: id })} aria-label={`Edit ${name}`}>
            Edit
          </a>
          <ConfirmedButton
            action="delete"
            hidden={{ id }}
            label={`Delete ${name}`}
            question="It cannot be brought back."
            yes="Delete it for good"
          >
            Delete
          </ConfirmedButton>
        </div>
      )}
    </li>
  )
}
