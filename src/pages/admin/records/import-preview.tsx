import type { RecordImport, RecordImportPreview } from '../../../documents/records/import.js'
import {
  IMPORT_OUTCOMES,
  type ImportOutcome,
  type PlannedRow,
} from '../../../documents/records/import-plan.js'
import type { ListColumn } from '../../../documents/records/import-read.js'
import { fieldsOf, linkOf, type RecordKind } from '../../../documents/records/kinds.js'
import { nameOf } from '../../../documents/records/managed.js'
import { importableFields } from '../../../documents/records/record.js'
import { Badge, LEVEL_NAMES, Panel, type Tone } from '../../parts/blocks.js'
import { toLabel } from '../../parts/format.js'
import { Checkbox, Choice, Field, Form } from '../../parts/forms.js'
import type { View } from '../../parts/view.js'
import { READERS } from '../answer-fields.js'
import { nounOf, pathFor } from './frame.js'

export interface Ticks {
  skip: number[]
  remove: string[]
}

const LOOKS: Record<ImportOutcome, { tone: Tone; label: string }> = {
  bad: { tone: 'bad', label: 'Cannot be imported' },
  changed: { tone: 'warn', label: 'Changes a record' },
  new: { tone: 'good', label: 'New' },
  in_file: { tone: 'plain', label: 'Kept in a file' },
  unchanged: { tone: 'plain', label: 'Unchanged' },
}

export function Preview(props: {
  input: RecordImport
  preview: RecordImportPreview
  ticks: Ticks
}): View {
  const { input, preview, ticks } = props
  const { kind, file } = input
  const { rows, columns, sheets, sheet, missing } = preview
  const boxes = rows.flatMap(({ number, after }) => (after ? number : []))
  const hidden = {
    name: file.name,
    fingerprint: preview.fingerprint,
    'shown-sheet': sheet ?? undefined,
    'shown-columns': columns.map(({ field }) => field).join(),
    sheet: sheets.length === 1 ? sheets[0] : undefined,
    boxes: boxes.join(),
    bytes: Buffer.from(file.bytes).toString('base64'),
  }
  const byOutcome = IMPORT_OUTCOMES.map((outcome) => ({
    ...LOOKS[outcome],
    some: rows.filter((row) => row.outcome === outcome),
  })).filter(({ some }) => some.length > 0)
  const lacking = fieldsOf(kind).filter(
    ([name, { required }]) => required && !columns.some(({ field }) => field === name),
  )
  return (
    <Form action="choose" hidden={hidden} class="panels" hasFile>
      <Panel title={`Preview of ${file.name}`} intro="Nothing is saved until you import it.">
        <p class="row">
          {byOutcome.map(({ tone, label, some }) => (
            <Badge tone={tone}>
              {label}: {some.length}
            </Badge>
          ))}
        </p>
        {lacking.map(([, { label }]) => (
          <p>
            Choose the column that gives the field <strong>{label}</strong>, and update the preview.
          </p>
        ))}
        <fieldset>
          <legend>What each column becomes</legend>
          <div class="record-columns">{columns.map((column, at) => Column(kind, column, at))}</div>
        </fieldset>
        <div class="fields">
          {sheets.length > 1 && (
            <Choice
              label="Sheet"
              name="sheet"
              options={Object.fromEntries(sheets.map((one) => [one, one]))}
              value={sheet ?? ''}
            />
          )}
          <Choice
            label="Who may read the new records"
            name="visibility"
            options={READERS}
            value={input.visibility ?? 'public'}
          />
        </div>
        {preview.warnings.length > 0 && (
          <div>
            {preview.warnings.map((warning) => (
              <p class="hint">Note: {warning}.</p>
            ))}
          </div>
        )}
        <div class="row">
          <button>Update the preview</button>
        </div>
      </Panel>
      {rows.length > 0 && (
        <ul class="surface record-list">
          {byOutcome.flatMap(({ some }) =>
            some.map((row) => Row(kind, row, !ticks.skip.includes(row.number))),
          )}
        </ul>
      )}
      {missing.length > 0 && (
        <Panel
          title="Not in this file"
          intro={`These ${nounOf(kind)}s stay, unless you tick them to be deleted.`}
        >
          <div class="stack">
            {missing.map(({ id, record }) => (
              <Checkbox name="remove" value={id} checked={ticks.remove.includes(id)}>
                Delete {nameOf(record)}
              </Checkbox>
            ))}
          </div>
        </Panel>
      )}
      <div class="row record-confirm">
        {boxes.length + missing.length > 0 ? (
          <button class="primary" name="confirm" value="on">
            Import what is ticked
          </button>
        ) : (
          <p class="muted">There is nothing to import.</p>
        )}
        <a class="button quiet-button" href={pathFor(kind)}>
          Cancel
        </a>
      </div>
    </Form>
  )
}

function Column(
  kind: RecordKind,
  { heading, field, example, fixed }: ListColumn,
  at: number,
): View {
  const id = `column-${at}`
  const options = fixed
    ? { [field]: field ? `${toLabel(field)}, always obeyed` : 'Left out' }
    : { '': 'Left out', ...importableFields(kind) }
  return (
    <Field label={heading || `Column ${at + 1}`} name="column" id={id} hint={example || 'Empty'}>
      <select id={id} name="column" aria-describedby={`${id}-hint`}>
        {Object.entries(options).map(([value, text]) => (
          <option value={value} selected={value === field}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  )
}

function Row(kind: RecordKind, row: PlannedRow, isTicked: boolean): View {
  const { number, outcome, problem, before, after } = row
  const fields = fieldsOf(kind)
  const labelOf = (field: string): string =>
    fields.find(([name]) => name === field)?.[1].label ??
    (field === linkOf(kind)?.name ? linkOf(kind)?.label : undefined) ??
    toLabel(field)
  // Of a new record, these two are shown already.
  const changes = row.changes.filter(
    ({ field }) => before ?? (field !== 'visibility' && field !== fields[0]?.[0]),
  )
  const name = <strong dir="auto">{row.name || 'No name'}</strong>
  return (
    <li>
      <div>
        {after ? (
          <Checkbox name="take" value={String(number)} checked={isTicked}>
            {name}
          </Checkbox>
        ) : (
          name
        )}
        {problem && <p class="muted">Because {problem}.</p>}
        {outcome === 'in_file' && (
          <p class="muted">
            It differs from the record in <code>{before?.file}</code>, which can be changed only
            there.
          </p>
        )}
        {changes.length > 0 && (
          <dl class="record-changes">
            {changes.map(({ field, from, to }) => (
              <div>
                <dt>{labelOf(field)}</dt>
                <dd dir="auto">
                  {from && <del>{from}</del>}
                  {from && ' → '}
                  {to || <em>empty</em>}
                </dd>
              </div>
            ))}
          </dl>
        )}
      </div>
      <p class="row hint">
        Row {number}
        {after && (
          <Badge icon={after.visibility === 'public' ? 'globe' : 'lock'}>
            {LEVEL_NAMES[after.visibility]}
          </Badge>
        )}
        <Badge tone={LOOKS[outcome].tone}>{LOOKS[outcome].label}</Badge>
      </p>
    </li>
  )
}
