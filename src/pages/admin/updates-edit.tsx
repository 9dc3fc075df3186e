import { AnteroomError } from '../../core/errors.js'
import { VISIBILITIES } from '../../documents/document.js'
import { requirePermission } from '../../identity/authorization.js'
import type { MailProgress } from '../../updates/delivery.js'
import { MAX_TITLE_LENGTH, type Update, updatePath, WRITE_UPDATES } from '../../updates/update.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { DescriptionList, LEVEL_NAMES, Panel } from '../parts/blocks.js'
import { Note } from '../parts/feedback.js'
import { countOf, formatMoment, formatNumber } from '../parts/format.js'
import { Checkbox, Choice, ConfirmedButton, Field, Form, TextArea, typed } from '../parts/forms.js'
import { MailNote, mailNote } from '../parts/mail-note.js'
import type { View } from '../parts/view.js'
import { redirectWith } from '../router.js'
import { UpdateBody } from '../updates/body.js'
import { READERS } from './answer-fields.js'
import { showUpdates, UPDATES } from './updates-frame.js'

const idOf = ({ http }: PageContext): string => http.req.param('id') ?? ''
const revisionOf = ({ fields }: PageContext): number => Number(fields.text('revision'))

const newPage: PageRoute = {
  path: `${UPDATES}/new`,
  show: (ctx) =>
    showUpdates(
      ctx,
      UPDATES,
      <Panel title="New update" intro="You see it once more before you publish it.">
        <UpdateForm ctx={ctx} />
      </Panel>,
    ),
  actions: {
    async save(ctx) {
      const { id } = await save(ctx)
      return redirectWith(ctx, `${UPDATES}/${id}`, 'The draft is saved.')
    },
  },
}

// Publishing is apart from editing, so that the count of subscribers is that of what is published.
const editPage: PageRoute = {
  path: `${UPDATES}/:id`,
  async show(ctx) {
    const { services, visit, problem, fields } = ctx
    requirePermission(visit.viewer, WRITE_UPDATES)
    const update = await services.updates.find(idOf(ctx), visit)
    if (!update) throw new AnteroomError('not_found', 'There is no such update.')
    await services.updates.noteShown([update], visit)
    const { id, title, body, visibility, groups, publishedAt } = update
    const progress = await services.updates.progress(update, visit)
    const state = publishedAt ? `Published ${formatMoment(publishedAt)}` : 'Draft'
    return showUpdates(
      ctx,
      UPDATES,
      <>
        <article class="panel update">
          <header>
            <p class="hint">{[state, LEVEL_NAMES[visibility], ...groups].join(' · ')}</p>
            <h2 dir="auto">{publishedAt ? <a href={updatePath(id)}>{title}</a> : title}</h2>
          </header>
          <UpdateBody text={body} />
          {update.isGathering && (
            <Note tone="plain">
              This was drafted from your records. Further changes are added to it until you edit or
              publish it.
            </Note>
          )}
          <details open={Boolean(problem) && fields.text('do') === 'save'}>
            <summary>Edit</summary>
            <UpdateForm ctx={ctx} update={update} />
          </details>
        </article>
        {progress ? (
          <Progress ctx={ctx} progress={progress} />
        ) : (
          <Publish ctx={ctx} update={update} reach={await services.updates.reach(update, visit)} />
        )}
        <ConfirmedButton
          action="delete"
          question="It is deleted for good. Mails that have not gone out are not sent."
          yes="Yes, delete it"
        >
          Delete
        </ConfirmedButton>
      </>,
    )
  },
  actions: {
    async save(ctx) {
      await save(ctx, { id: idOf(ctx), revision: revisionOf(ctx) })
      return 'The update is saved.'
    },
    async publish(ctx) {
      const mail = ctx.fields.text('mail') !== ''
      await ctx.services.updates.publish(
        { id: idOf(ctx), revision: revisionOf(ctx), mail },
        ctx.visit,
      )
      return 'The update is published.'
    },
    async delete(ctx) {
      await ctx.services.updates.delete(idOf(ctx), ctx.visit)
      return redirectWith(ctx, UPDATES, 'The update is deleted.')
    },
  },
}

export const editPages: PageRoute[] = [newPage, editPage]

function save(
  { services, fields, visit }: PageContext,
  target?: { id: string; revision: number },
): Promise<Update> {
  const visibility = VISIBILITIES.find((level) => level === fields.text('visibility'))
  if (!visibility) throw new AnteroomError('invalid_input', 'Choose who may read it.')
  const groups = fields
    .text('groups')
    .split(',')
    .filter((name) => name.trim())
  const [title, body] = [fields.text('title'), fields.text('body')]
  return services.updates.save({ ...target, title, body, visibility, groups }, visit)
}

function UpdateForm({ ctx, update }: { ctx: PageContext; update?: Update }): View {
  const before = (name: string): string | undefined => typed(ctx, 'save', name)
  return (
    <Form
      action="save"
      class="stack update-form"
      hidden={{ revision: update?.revision.toString() }}
    >
      <Field
        label="Title"
        name="title"
        dir="auto"
        maxlength={MAX_TITLE_LENGTH}
        value={before('title') ?? update?.title}
        required
      />
      <TextArea
        label="Text"
        name="body"
        rows={9}
        hint="An empty line starts a paragraph, and a dash starts an item of a list."
        value={before('body') ?? update?.body}
        required
      />
      <div class="fields">
        <Choice
          label="Visibility"
          name="visibility"
          options={READERS}
          value={before('visibility') ?? update?.visibility ?? 'public'}
        />
        <Field
          label="Groups"
          name="groups"
          value={before('groups') ?? update?.groups.join(', ')}
          hint="For a restricted update, with commas between them."
        />
      </div>
      <button class="primary more">{update ? 'Save' : 'Save draft'}</button>
    </Form>
  )
}

function Publish({
  ctx,
  update,
  reach,
}: {
  ctx: PageContext
  update: Update
  reach: number
}): View {
  const { revision, publishedAt, visibility } = update
  const whom = countOf(reach, 'subscriber') + (visibility === 'public' ? '' : ' who may read it')
  const hidden = { revision: String(revision), mail: publishedAt ? 'on' : undefined }
  if (publishedAt) {
    return (
      <Panel title="Mail" intro="It has not been mailed.">
        {reach > 0 && (
          <Form action="publish" class="stack" hidden={hidden}>
            <MailNote ctx={ctx} />
            <button class="more">Mail it to {whom}</button>
          </Form>
        )}
      </Panel>
    )
  }
  return (
    <Panel title="Publish" intro="It goes on the Updates page and into the feed, as it is above.">
      <Form action="publish" class="stack" hidden={hidden}>
        {reach > 0 ? (
          <>
            <Checkbox name="mail" checked>
              Mail it to {whom}
            </Checkbox>
            <MailNote ctx={ctx} />
          </>
        ) : (
          <p class="muted">There is no subscriber who could be mailed it.</p>
        )}
        <button class="primary more">Publish</button>
      </Form>
    </Panel>
  )
}

function Progress({ ctx, progress }: { ctx: PageContext; progress: MailProgress }): View {
  const { recipients, sent, waiting, retrying, failed, skipped } = progress
  const done = mailNote(ctx) ? 'Written to a file for' : 'Sent to'
  const unlessNone = (count: number, why = ''): string => (count ? formatNumber(count) + why : '')
  return (
    <Panel
      title="Mail"
      intro={`${done} ${formatNumber(sent)} of ${countOf(recipients, 'subscriber')}.`}
    >
      <progress aria-label="Mails done" max={recipients || 1} value={recipients - waiting} />
      {sent < recipients && (
        <DescriptionList
          items={[
            ['Waiting', unlessNone(waiting)],
            ['Failed', unlessNone(failed, ', refused or not taken within three days')],
            ['Skipped', unlessNone(skipped, ', who left or may no longer read it')],
          ]}
        />
      )}
      {retrying > 0 && (
        <Note tone="plain">
          The mail server has not taken {countOf(retrying, 'mail')} yet. We keep trying for three
          days.
        </Note>
      )}
      <MailNote ctx={ctx} />
      {waiting > 0 && (
        <a class="button more" href={ctx.http.req.path}>
          Refresh
        </a>
      )}
    </Panel>
  )
}
