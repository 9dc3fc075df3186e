import type { NamedFile } from '../../../documents/controller.js'
import type { ImportOptions, ImportPreview } from '../../../questionnaires/library/files.js'
import {
  type ImportRow,
  type Outcome,
  OUTCOMES,
} from '../../../questionnaires/library/import-plan.js'
import type { Fields } from '../../fields.js'
import { Badge, LEVEL_NAMES, Panel, type Tone } from '../../parts/blocks.js'
import { countOf, formatNumber } from '../../parts/format.js'
import { Checkbox, Choice, Field, Form } from '../../parts/forms.js'
import type { View } from '../../parts/view.js'
import { READERS, VERDICT_NAMES } from '../answer-fields.js'
import { entryPath, PATHS } from './frame.js'

// A form has too few fields for a box for each row of a large file.
const ROWS_ON_A_PAGE = 200
const MAX_SHOWN = 400

const LOOKS: Record<Outcome, { tone: Tone; label: string }> = {
  new: { tone: 'good', label: 'New' },
  replaces: { tone: 'warn', label: 'Replaces an entry' },
  unchanged: { tone: 'plain', label: 'In the library already' },
  duplicate: { tone: 'plain', label: 'Duplicate' },
  bad: { tone: 'bad', label: 'Cannot be imported' },
}

/** Those unticked on other pages, and those that had a box on this one and came without it. */
export function skippedIn(fields: Fields): number[] {
  const numbers = (name: string): number[] => fields.text(name).match(/\d+/g)?.map(Number) ?? []
  const taken = new Set(fields.all('take').map(Number))
  return [...new Set([...numbers('skipped'), ...numbers('boxes')])].filter((one) => !taken.has(one))
}

/** What needs a look comes first: bad rows, replacements and duplicates. */
export function rowsOnPage(
  preview: ImportPreview,
  fields: Fields,
): { rows: ImportRow[]; page: number; pages: number } {
  const order: Outcome[] = ['bad', 'replaces', 'duplicate', 'new', 'unchanged']
  const all = order.flatMap((kind) => preview.rows.filter(({ outcome }) => outcome === kind))
  const pages = Math.ceil(all.length / ROWS_ON_A_PAGE)
  const page = Math.max(1, Math.min(Number.parseInt(fields.text('page')) || 1, pages))
  return { rows: all.slice((page - 1) * ROWS_ON_A_PAGE, page * ROWS_ON_A_PAGE), page, pages }
}

export function Preview(props: {
  fields: Fields
  file: NamedFile
  options: ImportOptions
  preview: ImportPreview
}): View {
  const { fields, file, options, preview } = props
  const { rows, page, pages } = rowsOnPage(preview, fields)
  const skipped = new Set(skippedIn(fields))
  const hidden = {
    name: file.name,
    column: options.column ?? undefined,
    sheet: options.sheet ?? undefined,
    fingerprint: preview.fingerprint,
    skipped: [...skipped].join(),
    boxes: rows.flatMap(({ number, input }) => (input ? number : [])).join(),
    bytes: Buffer.from(file.bytes).toString('base64'),
  }
  const counts = OUTCOMES.map(
    (kind) => [LOOKS[kind], preview.rows.filter(({ outcome }) => outcome === kind).length] as const,
  )
  return (
    <Form action="choose" hidden={hidden} class="panels" hasFile>
      <Panel title={`Preview of ${file.name}`} intro="Nothing is saved until you import it.">
        <p class="row">
          {counts.map(
            ([{ tone, label }, count]) =>
              count > 0 && (
                <Badge tone={tone}>
                  {label}: {formatNumber(count)}
                </Badge>
              ),
          )}
        </p>
        <div>
          {preview.findings.map((finding) => (
            <p class="hint">{finding}</p>
          ))}
        </div>
        <div class="fields">
          <Choice
            label="Who is given these answers"
            name="visibility"
            options={READERS}
            value={options.visibility ?? 'staff'}
          />
          <Field
            label="Groups"
            name="groups"
            value={options.groups?.join(', ')}
            hint="For restricted answers, with commas between them."
          />
        </div>
        <p class="hint">
          What you told one customer may not be for all. A row replaces only the entry with the same
          question and the same readers.
        </p>
        <div class="row">
          <button name="page" value={page}>
            Update the preview
          </button>
          {preview.rows.some(({ input }) => input) && (
            <button class="primary" name="confirm" value="on">
              Import the ticked rows
            </button>
          )}
          <a class="button quiet-button" href={PATHS.import}>
            Cancel
          </a>
        </div>
      </Panel>
      <div class="surface">
        <ul class="entries">{rows.map((row) => Row(row, !skipped.has(row.number)))}</ul>
      </div>
      {pages > 1 && (
        <nav class="row" aria-label="Pages of the preview">
          {Array.from({ length: pages }, (_, at) => at + 1).map((one) => (
            <button
              name="page"
              value={one}
              class={one === page ? 'primary' : undefined}
              aria-label={`Page ${one}`}
              aria-current={one === page ? 'page' : undefined}
            >
              {one}
            </button>
          ))}
          <p class="hint">
            {countOf(preview.rows.length, 'row')}. Those on other pages stay ticked or unticked.
          </p>
        </nav>
      )}
    </Form>
  )
}

const START = new RegExp(`^.{0,${MAX_SHOWN}}`, 'su')

function shortened(text: string): string {
  const [start = ''] = START.exec(text) ?? []
  return start === text ? text : `${start}…`
}

function Row(row: ImportRow, isTicked: boolean): View {
  const { number, place, verdict, visibility, outcome, note, entry, input } = row
  const question = <strong dir="auto">{shortened(row.question) || 'No question'}</strong>
  return (
    <li>
      {input ? (
        <Checkbox name="take" value={String(number)} checked={isTicked}>
          {question}
        </Checkbox>
      ) : (
        question
      )}
      <p class="as-typed muted" dir="auto">
        {shortened(row.answer)}
      </p>
      <p class="row hint">
        {place}
        <Badge tone={LOOKS[outcome].tone}>{LOOKS[outcome].label}</Badge>
        {verdict && <Badge>{VERDICT_NAMES[verdict]}</Badge>}
        {input && (
          <Badge icon={visibility === 'public' ? 'globe' : 'lock'}>{LEVEL_NAMES[visibility]}</Badge>
        )}
        {note}
      </p>
      {entry && input && (
        <p class="hint">
          {outcome === 'replaces' ? 'It replaces' : 'It is added beside'}{' '}
          <a href={entryPath(entry.id)} target="_blank">
            {shortened(entry.question)}
          </a>{' '}
          ({entry.inFile ? 'in a file' : LEVEL_NAMES[entry.effectiveVisibility]}), which says: “
          {shortened(entry.answer)}”
        </p>
      )}
    </li>
  )
}
