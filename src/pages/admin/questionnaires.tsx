import { callsModel } from '../../chat/providers/select.js'
import { AnteroomError } from '../../core/errors.js'
import { attachment } from '../../http/attachment.js'
import type { Questionnaire } from '../../questionnaires/summary.js'
import { MAX_UPLOAD_BYTES } from '../fields.js'
import type { PageRoute, PageContext } from '../page-context.js'
import { NextPage, Panel } from '../parts/blocks.js'
import { countOf, formatDay } from '../parts/format.js'
import { ActionButton, Checkbox, Confirm, Field, Form, typed } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { redirectWith } from '../router.js'
import { pageRequestOf, showSection } from './frame.js'
import { showQuestionnaire } from './questionnaire.js'
import { pathOf, Progress, SECTION } from './questionnaire-parts.js'
import { reviewRow, showRow } from './questionnaire-row.js'

const INTRO =
  "Fill in a customer's form from your library and your documents, and review it before you send it."

export const questionnairesPage: PageRoute = {
  path: SECTION.path,
  show(ctx) {
    const [id, row] = [ctx.fields.optional('id'), ctx.fields.optional('row')]
    if (!id) return showList(ctx)
    return row ? showRow(ctx, id, Number(row)) : showQuestionnaire(ctx, id)
  },
  actions: {
    async upload(ctx) {
      const { core, services, fields, visit } = ctx
      const file = await fields.file('file')
      if (!file) throw new AnteroomError('invalid_input', 'Choose a file.')
      const options = {
        column: fields.optional('column'),
        sheet: fields.optional('sheet'),
        includeGated: fields.text('includeGated') !== '',
      }
      const { id, total } = await services.questionnaires.create(file, options, visit)
      // Without a model it costs nothing, so there is no estimate to look at first.
      if (!callsModel(core.config.ai.provider)) await services.questionnaires.start(id, {}, visit)
      const notice =
        total > 0
          ? `The file has ${countOf(total, 'open question')}.`
          : 'Every question in this file has an answer already.'
      return redirectWith(ctx, pathOf(id), notice)
    },
    async answer({ services, fields, visit }) {
      const tokenBudget = Number(fields.text('tokenBudget'))
      await services.questionnaires.start(fields.text('id'), { tokenBudget }, visit)
      return 'The run has started. It goes on when you close this page.'
    },
    async pause({ services, fields, visit }) {
      await services.questionnaires.pause(fields.text('id'), visit)
      return 'The run is paused.'
    },
    review: reviewRow,
    async 'approve-drafts'({ services, fields, visit }) {
      const saveToLibrary = fields.text('saveToLibrary') !== ''
      const count = await services.review.approveDrafts(fields.text('id'), { saveToLibrary }, visit)
      return `You have approved ${countOf(count, 'draft')}.`
    },
    share: (ctx) => share(ctx, true),
    unshare: (ctx) => share(ctx, false),
    download: async ({ services, fields, visit }) =>
      attachment(
        await services.questionnaires.file(fields.text('id'), visit, {
          clean: fields.text('clean') !== '',
        }),
      ),
    async delete({ services, fields, visit }) {
      await services.questionnaires.delete(fields.text('id'), visit)
      return 'The questionnaire is deleted.'
    },
  },
}

async function share({ services, fields, visit }: PageContext, shared: boolean): Promise<string> {
  const email = fields.text('email')
  await services.questionnaires.share(fields.text('id'), { email, shared }, visit)
  return shared
    ? `${email} now finds it among their questionnaires.`
    : `${email} can no longer open it.`
}

async function showList(ctx: PageContext): Promise<Response> {
  const page = await ctx.services.questionnaires.list(pageRequestOf(ctx), ctx.visit)
  const before = (name: string): string | undefined => typed(ctx, 'upload', name)
  return showSection(
    ctx,
    { ...SECTION, intro: INTRO },
    <>
      {page.nodes.map((one) => (
        <Summary questionnaire={one} />
      ))}
      <NextPage ctx={ctx} page={page} />
      <Panel
        title="Answer a questionnaire"
        intro="Only you and those you give it to can see the file and its answers, which are deleted after 30 days."
      >
        <Form action="upload" class="fields" hasFile>
          <Field
            label="File"
            name="file"
            type="file"
            data-max-bytes={MAX_UPLOAD_BYTES}
            accept=".csv,.tsv,.xlsx,.xlsm,.docx"
            hint="Excel, Word or CSV, of up to 10 MB."
            required
          />
          <Field
            label="Column of the questions"
            name="column"
            value={before('column')}
            hint="Its heading or letter. Left empty, it is found for you."
          />
          <Field
            label="Sheet"
            name="sheet"
            value={before('sheet')}
            hint="Left empty, all are read."
          />
          <fieldset>
            <legend>Sources</legend>
            <Checkbox name="includeGated" checked={Boolean(before('includeGated'))}>
              Also draw on the documents that are not public
            </Checkbox>
          </fieldset>
          <button class="primary">
            {callsModel(ctx.core.config.ai.provider) ? 'Upload and estimate' : 'Upload and answer'}
          </button>
        </Form>
      </Panel>
    </>,
  )
}

function Summary({ questionnaire }: { questionnaire: Questionnaire }): View {
  const { id, filename, createdAt, isOwn, owner } = questionnaire
  return (
    <Panel title={filename} intro={`${isOwn ? '' : `From ${owner} · `}${formatDay(createdAt)}`}>
      <Progress questionnaire={questionnaire} />
      <div class="row">
        <a class="button primary" href={pathOf(id)} aria-label={`Open ${filename}`}>
          Open <Icon name="arrow" />
        </a>
        <ActionButton action="download" hidden={{ id }} label={`Download ${filename}`}>
          <Icon name="download" /> Download
        </ActionButton>
        {isOwn && (
          <Confirm summary="Delete" label={`Delete ${filename}`}>
            <ActionButton action="delete" hidden={{ id }} tone="danger">
              Delete it for good
            </ActionButton>
          </Confirm>
        )}
      </div>
    </Panel>
  )
}
