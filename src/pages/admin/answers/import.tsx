import { AnteroomError } from '../../../core/errors.js'
import type { NamedFile } from '../../../documents/controller.js'
import { attachment } from '../../../http/attachment.js'
import type { ImportOptions } from '../../../questionnaires/library/files.js'
import { type Fields, MAX_UPLOAD_BYTES } from '../../fields.js'
import type { PageContext, PageRoute } from '../../page-context.js'
import { Panel } from '../../parts/blocks.js'
import { formatNumber } from '../../parts/format.js'
import { ActionButton, Field, Form, typed } from '../../parts/forms.js'
import { Icon } from '../../parts/icons.js'
import { redirectWith } from '../../router.js'
import { readReaderFields } from '../answer-fields.js'
import { groupsIn, PATHS, showLibrary } from './frame.js'
import { Preview, rowsOnPage, skippedIn } from './import-preview.js'

const HEADING = {
  tab: 'import',
  intro: 'Bring in the answers that you have given before, or take the library with you.',
} as const

export const importPage: PageRoute = {
  path: PATHS.import,
  show: showUpload,
  actions: {
    async upload(ctx) {
      const file = await ctx.fields.file('file')
      if (!file) throw new AnteroomError('invalid_input', 'Choose a file.')
      return showPreview(ctx, file, { ...readingOf(ctx.fields), visibility: 'staff' })
    },

    // The file travels in the form, so that nothing is kept before the confirmation, on any node.
    async choose(ctx) {
      const { fields } = ctx
      const file = { name: fields.text('name'), bytes: Buffer.from(fields.text('bytes'), 'base64') }
      const { visibility } = readReaderFields(fields)
      const options = { ...readingOf(fields), visibility, groups: groupsIn(fields.text('groups')) }
      try {
        return await (fields.text('confirm') ? confirm : showPreview)(ctx, file, options)
      } catch (problem) {
        if (!(problem instanceof AnteroomError) || problem.status === 503) throw problem
        const groups = visibility === 'restricted' ? options.groups : []
        return showPreview({ ...ctx, problem }, file, { ...options, groups })
      }
    },

    export: async ({ services, visit }) =>
      attachment({
        name: 'answer-library.csv',
        bytes: Buffer.from(await services.answerFiles.export(visit)),
      }),
  },
}

function readingOf(fields: Fields): ImportOptions {
  return { column: fields.optional('column'), sheet: fields.optional('sheet') }
}

async function confirm(
  ctx: PageContext,
  file: NamedFile,
  options: ImportOptions,
): Promise<Response> {
  const { services, fields, visit } = ctx
  const choice = { ...options, skip: skippedIn(fields), fingerprint: fields.text('fingerprint') }
  const { added, replaced } = await services.answerFiles.import(file, choice, visit)
  const notice = `The import is done: ${formatNumber(added)} added, ${formatNumber(replaced)} replaced.`
  return redirectWith(ctx, PATHS.list, notice)
}

async function showPreview(
  ctx: PageContext,
  file: NamedFile,
  options: ImportOptions,
): Promise<Response> {
  const { services, fields, visit } = ctx
  const preview = await services.answerFiles.preview(file, options, visit)
  const entries = rowsOnPage(preview, fields).rows.flatMap(({ entry }) => entry ?? [])
  await services.answers.noteShown([...new Set(entries)], visit)
  return showLibrary(ctx, HEADING, <Preview {...{ fields, file, options, preview }} />)
}

function showUpload(ctx: PageContext): Promise<Response> {
  return showLibrary(
    ctx,
    HEADING,
    <>
      <Panel
        title="Import"
        intro="A filled questionnaire, a sheet of questions and answers, or an export. You see a preview before anything is saved."
      >
        <Form action="upload" class="fields" hasFile>
          <Field
            label="File"
            name="file"
            type="file"
            data-max-bytes={MAX_UPLOAD_BYTES}
            accept=".csv,.tsv,.xlsx,.xlsm,.docx"
            hint="Of up to 10 MB and 2,000 answers."
            required
          />
          <Field
            label="Column of the questions"
            name="column"
            value={typed(ctx, 'upload', 'column')}
            hint="Its heading or letter. Left empty, it is found for you."
          />
          <Field
            label="Sheet"
            name="sheet"
            value={typed(ctx, 'upload', 'sheet')}
            hint="Left empty, all are read."
          />
          <button class="primary">Preview</button>
        </Form>
      </Panel>
      <Panel
        title="Export"
        intro="Every entry that you may read, also those that are not public, with its wordings, readers, sources and approver."
      >
        <ActionButton action="export">
          <Icon name="download" /> Export as CSV
        </ActionButton>
      </Panel>
    </>,
  )
}
