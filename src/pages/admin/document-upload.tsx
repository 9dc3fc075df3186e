import { AnteroomError } from '../../core/errors.js'
import { UPLOAD_LIMITS } from '../../documents/batch/unpack.js'
import type { UploadOutcome } from '../../documents/batch/upload.js'
import { MAX_DESCRIPTION_LENGTH } from '../../documents/display.js'
import type { FormAction, PageContext } from '../page-context.js'
import { Badge, LEVEL_NAMES, Panel, type Tone } from '../parts/blocks.js'
import { Checkbox, Choice, Field, Form, typed } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { pageHeaders } from '../policy.js'
import { READERS } from './answer-fields.js'
import { HINTS, readAudience, readSwitches, Remarks, Switches } from './document-form.js'
import { editPath } from './document-list.js'

const RECORDS_PATH = '/admin/records'
const { files: MAX_FILES, fileMb, zipMb, unpackedMb } = UPLOAD_LIMITS
const NEW = {
  published: true,
  featured: false,
  listed: true,
  downloadable: true,
  downloadOnly: false,
  sendToModel: true,
}
const RESULTS: Record<UploadOutcome['result'], [Tone, string]> = {
  added: ['good', 'Added'],
  replaced: ['good', 'New version'],
  unchanged: ['plain', 'Unchanged'],
  records: ['warn', 'Not added'],
  refused: ['bad', 'Not added'],
}

export function UploadPanel(props: { ctx: PageContext; outcomes: UploadOutcome[] }): View {
  const { ctx, outcomes } = props
  const before = (name: string): string | undefined => typed(ctx, 'save', name)
  const saved = outcomes.filter(({ document }) => document).length
  return (
    <Panel
      title="Upload documents"
      intro={
        <>
          Choose many files at once, or a zip. Lists, such as of subprocessors, go under{' '}
          <a href={RECORDS_PATH}>Records</a>.
        </>
      }
    >
      <div id="upload-report" class="stack" tabindex={-1} hidden={outcomes.length === 0}>
        <strong role="status">
          {outcomes.length > 0 && `Saved ${saved} of ${outcomes.length}.`}
        </strong>
        <progress aria-label="Upload" hidden />
        <Outcomes outcomes={outcomes} />
      </div>
      <Form action="save" id="upload" class="fields" hasFile>
        <div class="whole-row drop-zone">
          <Field
            label="Files"
            name="file"
            type="file"
            data-max-request={zipMb * 1024 * 1024}
            hint={`Markdown, text, HTML, PDF or Word, of up to ${fileMb} MB each. A zip can have ${zipMb} MB, and unpack to ${MAX_FILES} files and ${unpackedMb} MB. Its folders become categories.`}
            multiple
            required
          />
        </div>
        <div class="field">
          {/* The strictest level, so that a hasty upload reaches nobody outside. */}
          <Choice
            label="Visibility"
            name="visibility"
            options={READERS}
            value={before('visibility') ?? 'staff'}
          />
          <p class="hint">
            A file in a folder members/, restricted/ or staff/ is never more open than that.
          </p>
        </div>
        <Field
          label="Category"
          name="category"
          value={before('category')}
          hint="Left empty, it is taken from each file or its folder."
        />
        <Field
          label="Title"
          name="title"
          value={before('title')}
          hint="For a single file. Left empty, it is taken from the file."
        />
        <Field
          label="Description"
          name="description"
          value={before('description')}
          maxlength={MAX_DESCRIPTION_LENGTH}
          hint={`For a single file. ${HINTS.description}`}
        />
        <fieldset class="whole-row">
          <legend>Options for each file</legend>
          <Switches ctx={ctx} names={['listed', 'featured', 'downloadOnly']} stored={NEW} />
          <Checkbox name="replace" checked={Boolean(before('replace'))}>
            If an upload has its name, make it the new version, with the visibility and other
            settings that are there
          </Checkbox>
        </fieldset>
        <details class="whole-row upload-more" open={Boolean(before('groups'))}>
          <summary>More options</summary>
          <div class="stack">
            <Field label="Groups" name="groups" value={before('groups')} hint={HINTS.groups} />
            <Switches ctx={ctx} names={['published', 'downloadable', 'sendToModel']} stored={NEW} />
          </div>
        </details>
        <button class="primary">Upload</button>
      </Form>
    </Panel>
  )
}

function Outcomes({ outcomes }: { outcomes: UploadOutcome[] }): View {
  return <ul class="upload-outcomes">{outcomes.map(Outcome)}</ul>
}

function Outcome({ path, result, document, problem, warnings }: UploadOutcome): View {
  const [tone, name] = RESULTS[result]
  return (
    <li data-saved={document ? '' : undefined}>
      <Badge tone={tone}>{name}</Badge>
      <div>
        {document ? <a href={editPath(document.id)}>{document.title}</a> : path}
        {document && (
          <p class="hint">
            {path} · {LEVEL_NAMES[document.visibility]} · Version {document.version}
            {!document.published && ' · Draft'}
          </p>
        )}
        {problem && (
          <p class="hint">
            {problem.message} {result === 'records' && <a href={RECORDS_PATH}>Import records</a>}
          </p>
        )}
        <Remarks warnings={warnings} />
      </div>
    </li>
  )
}

/** The page's script sends a batch in parts, and is given only the outcomes of each. */
export function uploadAction(
  show: (ctx: PageContext, outcomes: UploadOutcome[]) => Promise<Response>,
): FormAction {
  return async (ctx) => {
    const { core, services, fields, visit } = ctx
    const editor = services.editor(visit)
    const part = fields.optional('part')
    const files = await Promise.all(
      fields.files('file').map(async (file) => ({
        name: file.name,
        bytes: new Uint8Array(await file.arrayBuffer()),
      })),
    )
    const choices = {
      ...readAudience(fields),
      ...readSwitches(fields),
      title: fields.optional('title'),
      category: fields.optional('category'),
      description: fields.optional('description'),
      replace: fields.text('replace') !== '',
      hasMore: part === 'more',
    }
    const outcomes = await editor.upload(files, choices, visit)
    if (part) {
      const list = await (<Outcomes outcomes={outcomes} />)
      return new Response(String(list), { headers: pageHeaders(core.config) })
    }
    // The form then comes back as it was filled in.
    const [only] = outcomes.length === 1 ? outcomes : []
    if (only?.problem && only.result === 'refused')
      throw new AnteroomError(only.problem.code, only.problem.message)
    return show(ctx, outcomes)
  }
}
