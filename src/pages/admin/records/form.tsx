import type { Listing } from '../../../documents/controller.js'
import type { RecordInput } from '../../../documents/drafts.js'
import { fieldsOf, linkOf, type RecordKind } from '../../../documents/records/kinds.js'
import type { ManagedRecord } from '../../../documents/records/managed.js'
import { valuesOf } from '../../../documents/records/record.js'
import type { Fields } from '../../fields.js'
import type { PageContext } from '../../page-context.js'
import { LEVEL_NAMES } from '../../parts/blocks.js'
import { Checkbox, Choice, Field, Form, TextArea, typed } from '../../parts/forms.js'
import type { View } from '../../parts/view.js'
import { READERS } from '../answer-fields.js'
import { pathFor, visibilityIn } from './frame.js'

const DATE = 'Best as YYYY-MM-DD.'
const HINTS: Record<string, string | undefined> = {
  'certification.status': 'Certified, Audited or Active gets a tick, until it expires.',
  'certification.issued': DATE,
  'certification.expires': DATE,
  'control.status':
    'In place gets a tick. Any other status is shown, and an empty one claims nothing.',
  'control.group': 'The heading that it is listed under.',
  'faq.answer': 'Its wordings and sources are kept in the answer library.',
}
const STATUSES: Partial<Record<RecordKind, string[]>> = {
  certification: ['Certified', 'Audited', 'Compliant', 'In progress'],
  control: ['In place', 'In progress', 'Planned', 'Not applicable'],
}

interface Props {
  ctx: PageContext
  kind: RecordKind
  /** Left out for a new one. */
  editing?: ManagedRecord
  records: ManagedRecord[]
  listings: Listing[]
}

export function RecordForm({ ctx, kind, editing, records, listings }: Props): View {
  const stored: Record<string, string | undefined> = {
    ...valuesOf(editing?.record),
    visibility: editing?.visibility ?? 'public',
    groups: editing?.groups.join(', '),
    draft: editing?.published === false ? 'on' : '',
  }
  const valueOf = (name: string): string => typed(ctx, 'save', name) ?? stored[name] ?? ''
  const suggestions: Record<string, string[] | undefined> = {
    status: STATUSES[kind],
    group: [...new Set(records.flatMap(({ record }) => record.fields.group ?? []))],
  }
  const link = linkOf(kind)
  return (
    <Form action="save" hidden={{ id: editing?.id }} class="fields record-form">
      {fieldsOf(kind).map(([name, { label, required }], at) => {
        const field = {
          label,
          name,
          required,
          value: valueOf(name),
          hint: HINTS[`${kind}.${name}`],
        }
        if (name === 'answer' || name === 'description')
          return <TextArea {...field} rows={name === 'answer' ? 6 : 2} />
        const list = suggestions[name] && `${name}-suggestions`
        return (
          <>
            <Field {...field} list={list} dir="auto" autofocus={at === 0 && !ctx.problem} />
            {list && (
              <datalist id={list}>
                {suggestions[name]?.map((value) => (
                  <option value={value} />
                ))}
              </datalist>
            )}
          </>
        )
      })}
      {link && <DocumentChoice {...link} value={valueOf(link.name)} listings={listings} />}
      <Choice
        label="Visibility"
        name="visibility"
        options={READERS}
        value={valueOf('visibility')}
      />
      <Field
        label="Access groups"
        name="groups"
        value={valueOf('groups')}
        hint="Only for a restricted record, with commas between them."
      />
      <div class="row">
        <Checkbox name="draft" checked={valueOf('draft') !== ''}>
          Keep it as a draft, which no visitor sees
        </Checkbox>
      </div>
      <div class="row">
        <button class="primary">Save</button>
        <a class="button quiet-button" href={pathFor(kind)}>
          Cancel
        </a>
      </div>
    </Form>
  )
}

function DocumentChoice(props: {
  name: string
  label: string
  value: string
  listings: Listing[]
}): View {
  const { name, label, value, listings } = props
  const options = listings
    .toSorted((a, b) => a.title.localeCompare(b.title, 'en'))
    .map(({ id, title, visibility }) => [id, `${title} (${LEVEL_NAMES[visibility]})`])
  // Saving must not lose a link to a document that is a draft for now.
  if (value && !listings.some(({ id }) => id === value))
    options.push([value, `${value} (not available)`])
  return (
    <Field
      label={label}
      name={name}
      hint="Shown to those who may read that document, and with a lock if its title is listed."
    >
      <select id={`field-${name}`} name={name} aria-describedby={`field-${name}-hint`}>
        {[['', 'None'], ...options].map(([id, text]) => (
          <option value={id} selected={id === value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  )
}

export function readRecordForm(kind: RecordKind, fields: Fields): RecordInput {
  const names = [...fieldsOf(kind).map(([name]) => name), linkOf(kind)?.name ?? []].flat()
  return {
    ...Object.fromEntries(names.map((name) => [name, fields.text(name).replace(/\r\n?/g, '\n')])),
    id: fields.optional('id'),
    visibility: visibilityIn(fields),
    groups: fields
      .text('groups')
      .split(',')
      .filter((name) => name.trim()),
    published: fields.text('draft') === '',
  }
}
