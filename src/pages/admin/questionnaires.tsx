import { AnteroomError } from '../../core/errors.js'
import { attachment } from '../../http/attachment.js'
import type { Questionnaire } from '../../questionnaires/run.js'
import { MAX_UPLOAD_BYTES } from '../fields.js'
import type { PageRoute, PageContext } from '../page-context.js'
import { NextPage, Panel } from '../parts/blocks.js'
import { formatDay } from '../parts/format.js'
import { ActionButton, Checkbox, Confirm, Field, Form, typed } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import type { View } from '../parts/view.js'
import { pageRequestOf, showSection } from './frame.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.questionnaires,
  intro:
    "Fill in a customer's spreadsheet from your documents. Check every answer before you send it.",
}
// A long run is many short requests, so that no proxy gives up on it and it needs no script.
const SLICE_MS = 4000

export const questionnairesPage: PageRoute = {
  path: SECTION.path,
  show: (ctx) => show(ctx),
  actions: {
    async upload(ctx) {
      const { services, fields, visit } = ctx
      const file = await fields.file('file')
      if (!file) throw new AnteroomError('invalid_input', 'Choose a file.')
      const options = {
        column: fields.optional('column'),
        sheet: fields.optional('sheet'),
        includeGated: fields.text('includeGated') !== '',
      }
      return answerSome(ctx, (await services.questionnaires.create(file, options, visit)).id)
    },
    answer: (ctx) => answerSome(ctx, ctx.fields.text('id')),
    download: async ({ services, fields, visit }) =>
      attachment(await services.questionnaires.file(fields.text('id'), visit)),
    async delete({ services, fields, visit }) {
      await services.questionnaires.delete(fields.text('id'), visit)
      return 'The questionnaire is deleted.'
    },
  },
}

async function answerSome(ctx: PageContext, id: string): Promise<Response | string> {
  const { http, services, visit } = ctx
  const until = performance.now() + SLICE_MS
  for await (const { done, total } of await services.questionnaires.answer(
    id,
    visit,
    http.req.raw.signal,
  )) {
    if (total === 0) return 'Every question in this file has an answer already.'
    if (done >= total) return 'The questionnaire is answered, and ready to download.'
    if (performance.now() > until) break
  }
  return show(ctx, id)
}

async function show(ctx: PageContext, runningId?: string): Promise<Response> {
  const page = await ctx.services.questionnaires.list(pageRequestOf(ctx), ctx.visit)
  const before = (name: string): string | undefined => typed(ctx, 'upload', name)
  return showSection(
    ctx,
    SECTION,
    <>
      {page.nodes.map((one) => (
        <Progress questionnaire={one} isRunning={one.id === runningId} />
      ))}
      <NextPage ctx={ctx} page={page} />
      <Panel
        title="Answer a questionnaire"
        intro="Only you can see the file and its answers, which are deleted after 30 days. Its questions are logged as any others are."
      >
        <Form action="upload" class="fields" hasFile>
          <Field
            label="File"
            name="file"
            type="file"
            data-max-bytes={MAX_UPLOAD_BYTES}
            accept=".csv,.xlsx"
            hint="CSV or XLSX, of up to 10 MB."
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
          <button class="primary">Upload and answer</button>
        </Form>
      </Panel>
    </>,
  )
}

function Progress({
  questionnaire,
  isRunning,
}: {
  questionnaire: Questionnaire
  isRunning: boolean
}): View {
  const { id, filename, findings, done, total, needsPerson, createdAt } = questionnaire
  return (
    <Panel
      title={filename}
      intro={`${done} of ${total} done, ${needsPerson} of them left to a person · ${formatDay(createdAt)}`}
    >
      <progress value={done} max={Math.max(total, 1)} aria-label={`Progress of ${filename}`} />
      <div>
        {findings.map((finding) => (
          <p class="hint">{finding}</p>
        ))}
      </div>
      <div class="row">
        {done < total && (
          <ActionButton
            action="answer"
            hidden={{ id }}
            tone="primary"
            class={isRunning ? 'continues' : undefined}
          >
            Continue
          </ActionButton>
        )}
        {isRunning && (
          <a class="button" href={SECTION.path}>
            Pause
          </a>
        )}
        <ActionButton action="download" hidden={{ id }} label={`Download ${filename}`}>
          <Icon name="download" /> Download
        </ActionButton>
        <Confirm summary="Delete" label={`Delete ${filename}`}>
          <ActionButton action="delete" hidden={{ id }} tone="danger">
            Delete it for good
          </ActionButton>
        </Confirm>
      </div>
    </Panel>
  )
}
