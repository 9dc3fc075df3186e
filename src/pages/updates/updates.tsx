import { AnteroomError } from '../../core/errors.js'
import { can } from '../../identity/roles/checks.js'
import { FEED_PATH, type Update, updatePath, WRITE_UPDATES } from '../../updates/update.js'
import { SECTIONS } from '../admin/sections.js'
import { render } from '../layout.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Badge, Empty, Level, NextPage, Panel } from '../parts/blocks.js'
import { formatDay } from '../parts/format.js'
import { ActionButton, Field, Form, typed } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import { mailNote } from '../parts/mail-note.js'
import type { View } from '../parts/view.js'
import { signInPath } from '../paths.js'
import { showCard } from '../sign-in/card.js'
import { UpdateBody } from './body.js'
import { feedPage } from './feed.js'

const PATH = '/updates'
const PAGE_SIZE = 10

const listPage: PageRoute = {
  path: PATH,
  async show(ctx) {
    const { services, fields, visit, core } = ctx
    const after = fields.optional('after')
    const page = await services.updates.list({ first: PAGE_SIZE, after }, visit)
    await services.updates.noteShown(page.nodes, visit)
    const isSubscribed = await services.subscriptions.isSubscribed(visit)
    return render(
      ctx,
      { title: 'Updates', kind: 'document' },
      <div class="wrap updates">
        <header>
          <h1>Updates</h1>
          <p class="muted">
            News on security and compliance at {core.config.brand.name}, such as a new subprocessor
            or certification.
          </p>
        </header>
        <Subscribe ctx={ctx} isSubscribed={isSubscribed} />
        <div class="stack">
          {page.nodes.map((update) => (
            <article class="panel update">
              <header>
                <Dateline update={update} />
                <h2 dir="auto">
                  <a href={updatePath(update.id)}>{update.title}</a>
                </h2>
              </header>
              <UpdateBody text={update.body} />
            </article>
          ))}
          {page.nodes.length === 0 && (
            <div class="surface">
              <Empty icon="clock">There are no updates yet.</Empty>
            </div>
          )}
          <NextPage ctx={ctx} page={page} />
        </div>
      </div>,
    )
  },
  actions: {
    async subscribe(ctx) {
      const email = ctx.fields.text('email')
      if (await ctx.services.subscriptions.subscribe(email, ctx.visit)) return 'You are subscribed.'
      const note = mailNote(ctx)
      return showCard(ctx, {
        heading: 'Confirm your address',
        lead: note
          ? `${email.trim()} must be confirmed by a mailed link. ${note}`
          : `Open the link in our mail to ${email.trim()}, and you are subscribed.`,
        form: null,
        links: <a href={PATH}>Back to the updates</a>,
      })
    },
    async unsubscribe({ services, visit }) {
      await services.subscriptions.leave(undefined, visit)
      return 'You are unsubscribed.'
    },
  },
}

const updatePage: PageRoute = {
  path: updatePath(':id'),
  async show(ctx) {
    const { services, http, visit } = ctx
    const update = await services.updates.find(http.req.param('id') ?? '', visit)
    // Alike for one that is gated and one that is not there.
    if (!update && !visit.viewer.user) return askToSignIn(ctx)
    if (!update)
      throw new AnteroomError('not_found', 'There is no such update, or you may not read it.')
    await services.updates.noteShown([update], visit)
    return render(
      ctx,
      { title: update.title, kind: 'document' },
      <div class="wrap narrow">
        <a class="back" href={PATH}>
          <Icon name="back" /> All updates
        </a>
        <article class="panel update whole">
          <header>
            <Dateline update={update} />
            <h1 dir="auto">{update.title}</h1>
          </header>
          <UpdateBody text={update.body} />
          {can(visit.viewer, WRITE_UPDATES) && (
            <a class="button more" href={`${SECTIONS.updates.path}/${update.id}`}>
              Edit
            </a>
          )}
        </article>
      </div>,
    )
  },
}

function askToSignIn(ctx: PageContext): Promise<Response> {
  return render(
    ctx,
    { title: 'Update not found', kind: 'document', status: 404 },
    <div class="wrap narrow">
      <a class="back" href={PATH}>
        <Icon name="back" /> All updates
      </a>
      <div class="panel">
        <h1>Update not found</h1>
        <p>
          There is no public update at this address. If we mailed it to you, sign in to read it.
        </p>
        <a class="button primary more" href={signInPath(ctx.http.req.path)}>
          Sign in to read it
        </a>
      </div>
    </div>,
  )
}

function Dateline({ update: { publishedAt, updatedAt, visibility } }: { update: Update }): View {
  const isEdited = publishedAt && formatDay(publishedAt) !== formatDay(updatedAt)
  return (
    <div class="row hint">
      {publishedAt ? (
        <time datetime={publishedAt.toISOString()}>{formatDay(publishedAt)}</time>
      ) : (
        <Badge tone="warn">Draft</Badge>
      )}
      {isEdited && <span>Edited {formatDay(updatedAt)}</span>}
      <Level visibility={visibility} />
    </div>
  )
}

function Subscribe(props: { ctx: PageContext; isSubscribed: boolean | null }): View {
  const { ctx, isSubscribed } = props
  const email = ctx.visit.viewer.user?.email
  const intro = isSubscribed
    ? `We mail them to ${email}.`
    : 'You can leave at any time, with one click.'
  return (
    <Panel
      id="subscribe"
      title={isSubscribed ? 'You get these by mail' : 'Get updates by mail'}
      intro={intro}
    >
      {isSubscribed ? (
        <ActionButton action="unsubscribe">Unsubscribe</ActionButton>
      ) : (
        <Form action="subscribe" class="stack">
          <Field
            label="Email address"
            name="email"
            type="email"
            autocomplete="email"
            value={typed(ctx, 'subscribe', 'email') ?? email}
            required
          />
          <button class="primary">Subscribe</button>
        </Form>
      )}
      <p class="hint">
        There is also an <a href={FEED_PATH}>Atom feed</a>.
      </p>
    </Panel>
  )
}

/** The feed first, or its name would be taken for an id. */
export const updatePages: PageRoute[] = [listPage, feedPage, updatePage]
