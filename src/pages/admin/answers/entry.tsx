import { AnteroomError } from '../../../core/errors.js'
import type { ApprovedAnswer } from '../../../documents/answers/library.js'
import type { PageContext, PageRoute } from '../../page-context.js'
import { DescriptionList, LEVEL_NAMES, Panel } from '../../parts/blocks.js'
import { Note } from '../../parts/feedback.js'
import { formatMoment } from '../../parts/format.js'
import { ConfirmedButton } from '../../parts/forms.js'
import type { View } from '../../parts/view.js'
import { redirectWith } from '../../router.js'
import { EntryForm, readEntryForm, suggestionsFor } from './entry-form.js'
import { entryPath, PATHS, REASONS, showLibrary } from './frame.js'

export const newEntryPage: PageRoute = {
  path: PATHS.new,
  show: showNew,
  actions: { approve: (ctx) => (ctx.fields.text('find') ? showNew(ctx) : approve(ctx)) },
}

export const entryPage: PageRoute = {
  path: `${PATHS.list}/:id`,
  show: showEntry,
  actions: {
    approve: async (ctx) =>
      ctx.fields.text('find') ? showEntry(ctx) : approve(ctx, await requireEntry(ctx)),
    async delete(ctx) {
      await ctx.services.answers.delete(ctx.http.req.param('id') ?? '', ctx.visit)
      return redirectWith(ctx, PATHS.list, 'The entry is deleted.')
    },
  },
}

async function requireEntry({ http, services, visit }: PageContext): Promise<ApprovedAnswer> {
  const entry = await services.answers.find(http.req.param('id') ?? '', visit)
  if (!entry) throw new AnteroomError('not_found', 'The library has no such entry.')
  return entry
}

async function approve(ctx: PageContext, before?: ApprovedAnswer): Promise<Response> {
  const { services, fields, visit } = ctx
  const [id = ''] = await services.answers.approve([readEntryForm(fields, before)], visit)
  return (await services.answers.find(id, visit))
    ? redirectWith(ctx, entryPath(id), 'The answer is approved.')
    : redirectWith(ctx, PATHS.list, 'The answer is approved. You are not among its readers.')
}

async function showNew(ctx: PageContext): Promise<Response> {
  const suggestions = await suggestionsFor(ctx, ctx.fields.text('question'))
  return showLibrary(
    ctx,
    { tab: 'list', title: 'New entry', intro: 'Whoever asks this is given your answer as it is.' },
    <EntryForm ctx={ctx} suggestions={suggestions} />,
  )
}

async function showEntry(ctx: PageContext): Promise<Response> {
  const entry = await requireEntry(ctx)
  const { question, approvedAt, approvedBy, inFile, reviewReasons, topic } = entry
  const intro = inFile
    ? `An FAQ from a file, last changed on ${formatMoment(approvedAt)}.`
    : `Approved ${approvedBy ? `by ${approvedBy} ` : ''}on ${formatMoment(approvedAt)}.${topic ? ` Topic: ${topic}.` : ''}`
  const suggestions = inFile
    ? undefined
    : await suggestionsFor(ctx, ctx.fields.optional('question') ?? question)
  return showLibrary(
    ctx,
    { tab: 'list', title: question, intro },
    <>
      {reviewReasons.length > 0 && (
        <Note tone={reviewReasons.includes('source_gone') ? 'bad' : 'plain'}>
          <strong>Needs review.</strong> {reviewReasons.map((reason) => REASONS[reason]).join(' ')}{' '}
          {inFile ? 'Check it, and save its file.' : 'Check it, and approve it again.'}
        </Note>
      )}
      {inFile ? (
        <FromFile entry={entry} />
      ) : (
        <>
          <EntryForm ctx={ctx} entry={entry} suggestions={suggestions} />
          <Panel title="Delete" intro="The question is then answered from the documents again.">
            <ConfirmedButton
              action="delete"
              question="This cannot be undone."
              yes="Delete it for good"
            >
              Delete this entry
            </ConfirmedButton>
          </Panel>
        </>
      )}
    </>,
  )
}

function FromFile({ entry }: { entry: ApprovedAnswer }): View {
  return (
    <Panel
      title="Answer"
      intro="It is read-only here. Change it in its file, in the documents folder."
    >
      <p class="as-typed" dir="auto">
        {entry.answer}
      </p>
      <DescriptionList
        items={[
          ['Given to', LEVEL_NAMES[entry.effectiveVisibility]],
          ['Groups', entry.groups.join(', ')],
        ]}
      />
    </Panel>
  )
}
