import { AnteroomError, hasCode } from '../../core/errors.js'
import { VISIBILITIES } from '../../documents/document.js'
import type { DocumentInput } from '../../documents/drafts.js'
import type { ManagedDocument } from '../../documents/editor.js'
import { MAX_UPLOAD_BYTES } from '../fields.js'
import type { PageContext } from '../page-context.js'
import { Checkbox, Choice, Field, Form, typed } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { READERS } from './answer-fields.js'

const SWITCHES = {
  published: 'Published',
  listed: 'Show its title to those who may not read it',
  downloadable: 'Let its readers download the file',
  downloadOnly: 'Offer the file for download only, without reading it',
  sendToModel: 'A model may be sent its text',
} as const
const SWITCH_NAMES = Object.keys(SWITCHES) as (keyof typeof SWITCHES)[]
const MAX_REMARKS = 10
// The strictest level, so that a hasty upload reaches nobody outside.
const NEW = {
  title: '',
  category: '',
  visibility: 'staff',
  groups: [],
  published: true,
  listed: false,
  downloadable: true,
  downloadOnly: false,
  sendToModel: true,
}

/** For an upload or, given a document, for changing it. */
export function DocumentForm({
  ctx,
  document,
}: {
  ctx: PageContext
  document?: ManagedDocument
}): View {
  const stored = document ?? NEW
  const before = (name: string): string | undefined => typed(ctx, 'save', name)
  const isProse = !document || document.kind === 'document'
  return (
    <Form action="save" class="fields" hasFile>
      {isProse && (
        <>
          <Field
            label={document ? 'Replace the file' : 'File'}
            name="file"
            type="file"
            data-max-bytes={MAX_UPLOAD_BYTES}
            hint="Markdown, text, HTML, PDF or Word, of up to 10 MB. Any other file can be offered for download only."
            required={!document}
          />
          <Field
            label="Title"
            name="title"
            value={before('title') ?? stored.title}
            hint={document ? undefined : 'Left empty, it is taken from the file.'}
          />
          <Field label="Category" name="category" value={before('category') ?? stored.category} />
        </>
      )}
      <Choice
        label="Visibility"
        name="visibility"
        options={READERS}
        value={before('visibility') ?? stored.visibility}
      />
      <Field
        label="Groups"
        name="groups"
        value={before('groups') ?? stored.groups.join(', ')}
        hint="For a restricted document, with commas between them."
      />
      <fieldset>
        <legend>Options</legend>
        {SWITCH_NAMES.filter((name) => isProse || name !== 'downloadOnly').map((name) => (
          <Checkbox
            name={name}
            checked={before(name) === undefined ? stored[name] : before(name) !== ''}
          >
            {SWITCHES[name]}
          </Checkbox>
        ))}
      </fieldset>
      <button class="primary">{document ? 'Save' : 'Upload'}</button>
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

/** Creates a document or, given one, changes it. */
export async function saveDocument(ctx: PageContext, before?: ManagedDocument): Promise<string> {
  const editor = ctx.services.editor(ctx.visit)
  const input = await readInput(ctx, before)
  const { title, published, visibility, warnings } = await (before
    ? editor.update(before.id, input, ctx.visit)
    : editor.create(input, ctx.visit, NEW).catch(explainClash))
  return `“${title}” is saved ${published ? 'and published' : 'as a draft'}. Its visibility is ${visibility}.${warnings.length > 0 ? ' Read the remarks on it below.' : ''}`
}

function explainClash(error: unknown): never {
  if (!hasCode(error, 'document_exists')) throw error
  const message =
    'A document of this name exists. Give this one another title, or change that one: below if it was uploaded, or else in the folder.'
  throw new AnteroomError('document_exists', message)
}

async function readInput(
  { fields }: PageContext,
  before?: ManagedDocument,
): Promise<DocumentInput> {
  const visibility = VISIBILITIES.find((level) => level === fields.text('visibility'))
  if (!visibility) throw new AnteroomError('invalid_input', 'Choose who may read it.')
  const file = await fields.file('file')
  const groups = fields
    .text('groups')
    .split(',')
    .filter((name) => name.trim())
  const switches = new Map(SWITCH_NAMES.map((name) => [name, fields.text(name) !== '']))
  // A tick that was there from the start must not overrule a file that says no.
  for (const name of ['published', 'downloadable', 'sendToModel'] as const)
    if (file && switches.get(name) && (before ?? NEW)[name]) switches.delete(name)
  return {
    file,
    visibility,
    title: fields.optional('title'),
    category: before ? fields.text('category') : fields.optional('category'),
    groups: !before && groups.length === 0 ? undefined : groups,
    ...Object.fromEntries(switches),
  }
}
