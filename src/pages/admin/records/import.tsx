import { AnteroomError } from '../../../core/errors.js'
import type { RecordImport } from '../../../documents/records/import.js'
import { fieldsOf } from '../../../documents/records/kinds.js'
import { MAX_UPLOAD_BYTES } from '../../fields.js'
import type { PageContext, PageRoute } from '../../page-context.js'
import { Panel } from '../../parts/blocks.js'
import { Field, Form } from '../../parts/forms.js'
import { redirectWith } from '../../router.js'
import { IMPORT_PATH, kindIn, nounOf, pathFor, showRecords, visibilityIn } from './frame.js'
import { Preview, type Ticks } from './import-preview.js'

const UNTOUCHED: Ticks = { skip: [], remove: [] }

export const recordImportPage: PageRoute = {
  path: IMPORT_PATH,
  show(ctx) {
    const kind = kindIn(ctx.fields)
    const labels = fieldsOf(kind).map(([, { label }]) => label)
    return showRecords(
      ctx,
      kind,
      <Panel
        title={`Import ${nounOf(kind)}s`}
        intro={`From a sheet with columns such as ${labels.join(', ')}. Other headings work too, and you see a preview before anything is saved.`}
      >
        <Form action="upload" class="fields" hasFile>
          <Field
            label="File"
            name="file"
            type="file"
            data-max-bytes={MAX_UPLOAD_BYTES}
            accept=".csv,.tsv,.xlsx"
            hint="CSV or Excel, of up to 10 MB and 1,000 rows."
            required
          />
          <button class="primary">Preview</button>
        </Form>
      </Panel>,
    )
  },
  actions: {
    async upload(ctx) {
      const file = await ctx.fields.file('file')
      if (!file) throw new AnteroomError('invalid_input', 'Choose a file.')
      return showPreview(ctx, { kind: kindIn(ctx.fields), file }, UNTOUCHED)
    },

    // The file travels in the form, so that nothing is kept before the confirmation, on any node.
    async choose(ctx) {
      const { fields } = ctx
      const sheet = fields.optional('sheet')
      // The columns and the ticks belong to the sheet that was shown.
      const isSameSheet = sheet === fields.optional('shown-sheet')
      const input: RecordImport = {
        kind: kindIn(fields),
        file: { name: fields.text('name'), bytes: Buffer.from(fields.text('bytes'), 'base64') },
        sheet,
        columns: isSameSheet ? fields.all('column') : undefined,
        visibility: visibilityIn(fields),
      }
      const taken = new Set(fields.all('take'))
      const boxes = fields.text('boxes').match(/\d+/g) ?? []
      const skip = boxes.filter((number) => !taken.has(number)).map(Number)
      const ticks = isSameSheet ? { skip, remove: fields.all('remove') } : UNTOUCHED
      try {
        return await (fields.text('confirm') ? confirm : showPreview)(ctx, input, ticks)
      } catch (problem) {
        if (!(problem instanceof AnteroomError) || problem.status === 503) throw problem
        // Columns that cannot be used go back to those that were shown.
        const shown = problem.code === 'invalid_input' && {
          sheet: fields.optional('shown-sheet'),
          columns: fields.text('shown-columns').split(','),
        }
        return showPreview({ ...ctx, problem }, { ...input, ...shown }, ticks)
      }
    },
  },
}

async function confirm(ctx: PageContext, input: RecordImport, ticks: Ticks): Promise<Response> {
  const choice = { ...ticks, fingerprint: ctx.fields.text('fingerprint') }
  const { added, changed, deleted } = await ctx.services.records.import(input, choice, ctx.visit)
  const notice = `The import is done: ${added} added, ${changed} changed, ${deleted} deleted.`
  return redirectWith(ctx, pathFor(input.kind), notice)
}

async function showPreview(ctx: PageContext, input: RecordImport, ticks: Ticks): Promise<Response> {
  const preview = await ctx.services.records.preview(input, ctx.visit)
  return showRecords(ctx, input.kind, <Preview {...{ input, preview, ticks }} />)
}
