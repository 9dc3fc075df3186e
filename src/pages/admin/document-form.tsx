import { AnteroomError } from '../../core/errors.js'
import { MAX_DESCRIPTION_LENGTH, MAX_ORDER } from '../../documents/display.js'
import { VISIBILITIES, type Visibility } from '../../documents/document.js'
import type { ManagedDocument } from '../../documents/editor.js'
import { type Fields, MAX_UPLOAD_BYTES } from '../fields.js'
import type { PageContext } from '../page-context.js'
import { Checkbox, Choice, Field, Form, typed } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { READERS } from './answer-fields.js'

const SWITCHES = {
  published: 'Published',
  featured: 'Feature it at the top of the front page',
  listed: 'Show its title and description, as locked, to those who may not read it',
  downloadable: 'Let its readers download the file',
  downloadOnly: 'Offer the file for download only, without reading it',
  sendToModel: 'A model may be sent its text',
} as const
type Switch = keyof typeof SWITCHES
const SWITCH_NAMES = Object.keys(SWITCHES) as Switch[]
const RECORD_SWITCHES: Switch[] = ['published', 'listed', 'downloadable', 'sendToModel']
const MAX_REMARKS = 10

export const HINTS = {
  description:
    'One line under its title. For a locked document it shows only if the title does, and then to anyone.',
  groups: 'For a restricted document, with commas between them.',
}

export function Switches(props: {
  ctx: PageContext
  names: Switch[]
  stored: Record<Switch, boolean>
}): View {
  const { ctx, names, stored } = props
  return (
    <>
      {names.map((name) => (
        <Checkbox name={name} checked={Boolean(typed(ctx, 'save', name) ?? stored[name])}>
          {SWITCHES[name]}
        </Checkbox>
      ))}
    </>
  )
}

export function DocumentForm(props: { ctx: PageContext; document: ManagedDocument }): View {
  const { ctx, document } = props
  const before = (name: string): string | undefined => typed(ctx, 'save', name)
  const isProse = document.kind === 'document'
  return (
    <Form action="save" class="fields">
      {isProse && (
        <>
          <Field label="Title" name="title" value={before('title') ?? document.title} />
          <Field label="Category" name="category" value={before('category') ?? document.category} />
          <Field
            label="Description"
            name="description"
            value={before('description') ?? document.description}
            maxlength={MAX_DESCRIPTION_LENGTH}
            hint={HINTS.description}
          />
          <Field
            label="Order"
            name="order"
            type="number"
            min={-MAX_ORDER}
            max={MAX_ORDER}
            value={before('order') ?? document.order}
            hint="Its place in its category, the lowest first. Those without a number follow."
          />
        </>
      )}
      <Choice
        label="Visibility"
        name="visibility"
        options={READERS}
        value={before('visibility') ?? document.visibility}
      />
      <Field
        label="Groups"
        name="groups"
        value={before('groups') ?? document.groups.join(', ')}
        hint={HINTS.groups}
      />
      <fieldset class="whole-row">
        <legend>Options</legend>
        <Switches ctx={ctx} names={isProse ? SWITCH_NAMES : RECORD_SWITCHES} stored={document} />
      </fieldset>
      <button class="primary">Save</button>
    </Form>
  )
}

export function VersionForm({ document }: { document: ManagedDocument }): View {
  return (
    <Form action="version" class="stack" hasFile>
      <Field
        label="New file"
        name="file"
        type="file"
        data-max-bytes={MAX_UPLOAD_BYTES}
        hint="Of up to 10 MB. Readers see its number and date. The earlier file is not kept."
        required
      />
      <Checkbox name="downloadOnly" checked={document.downloadOnly}>
        Do not read the new file, as for a scan or a spreadsheet
      </Checkbox>
      <button class="more">Upload the new version</button>
    </Form>
  )
}

/** What was left out of a file, or is in doubt. */
export function Remarks({ warnings }: { warnings: string[] }): View {
  return (
    <>
      {warnings.slice(0, MAX_REMARKS).map((warning) => (
        <p class="hint">But {warning}.</p>
      ))}
      {warnings.length > MAX_REMARKS && (
        <p class="hint">There are {warnings.length - MAX_REMARKS} more remarks.</p>
      )}
    </>
  )
}

export async function saveDocument(ctx: PageContext, before: ManagedDocument): Promise<string> {
  const { services, fields, visit } = ctx
  const order = fields.text('order').trim()
  const input = {
    ...readAudience(fields),
    ...readSwitches(fields),
    title: fields.optional('title'),
    category: fields.text('category'),
    description: fields.text('description'),
    order: order ? Number(order) : null,
  }
  return noticeOf(await services.editor(visit).update(before.id, input, visit), 'saved')
}

export async function saveVersion(ctx: PageContext, before: ManagedDocument): Promise<string> {
  const { services, fields, visit } = ctx
  const editor = services.editor(visit)
  const file = await fields.file('file')
  if (!file) throw new AnteroomError('invalid_input', 'Choose a file.')
  const { id, title, category, description } = before
  const kept = { title, category, description: description ?? undefined }
  const downloadOnly = fields.text('downloadOnly') !== ''
  const saved = await editor.update(id, { ...kept, file, downloadOnly }, visit)
  const isSame = saved.version === before.version
  return noticeOf(saved, `${isSame ? 'the same file as' : 'now'} version ${saved.version},`)
}

function noticeOf({ title, published, visibility, warnings }: ManagedDocument, is: string): string {
  return `“${title}” is ${is} ${published ? 'and published' : 'as a draft'}. Its visibility is ${visibility}.${warnings.length > 0 ? ' Read the remarks on it below.' : ''}`
}

export function readAudience(fields: Fields): { visibility: Visibility; groups: string[] } {
  const visibility = VISIBILITIES.find((level) => level === fields.text('visibility'))
  if (!visibility) throw new AnteroomError('invalid_input', 'Choose who may read it.')
  const groups = fields.text('groups').split(',')
  return { visibility, groups: groups.filter((name) => name.trim()) }
}

export function readSwitches(fields: Fields): Partial<Record<Switch, boolean>> {
  return Object.fromEntries(SWITCH_NAMES.map((name) => [name, fields.text(name) !== '']))
}
