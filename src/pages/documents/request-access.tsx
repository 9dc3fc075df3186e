import type { Child } from 'hono/jsx'
import { AnteroomError } from '../../core/errors.js'
import type { Listing } from '../../documents/controller.js'
import type { Nda } from '../../documents/gated/nda.js'
import type { AccessRequest } from '../../documents/gated/request.js'
import { render } from '../layout.js'
import type { FormAction, PageRoute, PageContext } from '../page-context.js'
import { Feedback, Note } from '../parts/feedback.js'
import { formatDay } from '../parts/format.js'
import { ActionButton, Checkbox, Field, Form, typed } from '../parts/forms.js'
import { Icon } from '../parts/icons.js'
import { MailNote } from '../parts/mail-note.js'
import type { View } from '../parts/view.js'
import { here, signInPath } from '../paths.js'

export const ACCESS_PATH = '/account/access'
const STAGES = ['Sign in', 'Accept the NDA', 'Get approved']

export const requestAccess: FormAction = async ({ http, services, fields, visit }) => {
  if (!fields.text('accept'))
    throw new AnteroomError('invalid_input', 'Tick the box to accept the agreement.')
  const input = {
    company: fields.text('company'),
    reason: fields.text('reason'),
    ndaHash: fields.text('ndaHash'),
    documentId: http.req.param('id'),
  }
  const { status } = await services.accessRequests.request(input, visit)
  return status === 'approved' ? 'Your request is approved.' : 'Your request is sent.'
}

export const accessPage: PageRoute = {
  path: ACCESS_PATH,
  show: (ctx) => showAccess(ctx),
  actions: { request: requestAccess },
}

/** The way to a locked document or, without one, to all of them. */
export async function showAccess(ctx: PageContext, wanted?: Listing): Promise<Response> {
  const title = wanted?.title ?? 'Confidential documents'
  const needsNda = opensByGrant(wanted)
  const [stage, content] = await nextStep(ctx, wanted)
  return render(
    ctx,
    { title, kind: 'document', placesFeedback: true },
    <div class="wrap narrow">
      <a class="back" href="/#documents">
        <Icon name="back" /> All documents
      </a>
      <section class="gate">
        <header>
          <span class="emblem">
            <Icon name="lock" />
          </span>
          <h1>{title}</h1>
          <p class="muted">{sharingOf(wanted)}</p>
        </header>
        {needsNda && ctx.services.accessRequests.nda && (
          <ol class="stages">
            {STAGES.map((name, index) => (
              <li
                class={index < stage ? 'done' : undefined}
                aria-current={index === stage ? 'step' : undefined}
              >
                {name}
              </li>
            ))}
          </ol>
        )}
        <div class="stack">
          <Feedback ctx={ctx} />
          {content}
        </div>
      </section>
    </div>,
  )
}

function opensByGrant(wanted?: Listing): boolean {
  return !wanted || wanted.visibility === 'restricted'
}

function sharingOf(wanted?: Listing): string {
  if (opensByGrant(wanted))
    return 'Shared under a non-disclosure agreement, with people whom we have approved.'
  return wanted?.visibility === 'members'
    ? 'Shared with anyone who has signed in and confirmed their address.'
    : 'This document cannot be requested.'
}

async function nextStep(
  ctx: PageContext,
  wanted?: Listing,
): Promise<[stage: number, content: Child]> {
  const { http, services, visit } = ctx
  const { user } = visit.viewer
  const { nda } = services.accessRequests
  if (!opensByGrant(wanted) && wanted?.visibility !== 'members') return [0, null]
  if (!nda && wanted?.visibility !== 'members') return [0, <Closed ctx={ctx} />]
  if (!user) {
    return [
      0,
      <a class="button primary" href={signInPath(here(http))}>
        Sign in to continue
      </a>,
    ]
  }
  if (!user.emailVerified) {
    const hidden = { email: user.email, redirect_to: here(http) }
    return [
      0,
      <ActionButton to="/sign-in" hidden={hidden} tone="primary" class="stack">
        Email me a link to confirm my address
      </ActionButton>,
    ]
  }
  if (!nda) return [1, <Closed ctx={ctx} />]

  const { nodes } = await services.accessRequests.own({ first: 20 }, visit)
  const latest = nodes.find(({ email }) => email === (visit.viewer.viewAs?.user ?? user).email)
  if (latest?.status === 'pending')
    return [
      2,
      <>
        <Waiting request={latest} />
        <MailNote ctx={ctx} />
      </>,
    ]
  if (latest?.status === 'approved' && !wanted) return [3, <Granted request={latest} />]
  return [1, <RequestForm ctx={ctx} nda={nda} earlier={latest} />]
}

function Closed({ ctx: { http, core, visit } }: { ctx: PageContext }): View {
  const { contactUrl } = core.config.chat
  return (
    <Note tone="plain">
      Access is not requested on this site.{' '}
      {contactUrl ? (
        <a href={contactUrl}>Contact us to ask for it.</a>
      ) : (
        `Ask whoever you deal with at ${core.config.brand.name}.`
      )}{' '}
      {!visit.viewer.user && <a href={signInPath(here(http))}>Sign in if you have it.</a>}
    </Note>
  )
}

function Waiting({ request: { email, createdAt } }: { request: AccessRequest }): View {
  return (
    <div class="empty">
      <Icon name="clock" />
      <h2>Waiting for approval</h2>
      <p>
        You accepted the NDA on {formatDay(createdAt)}. We will write to <strong>{email}</strong> as
        soon as we have decided.
      </p>
    </div>
  )
}

function Granted({ request: { expiresAt } }: { request: AccessRequest }): View {
  return (
    <div class="empty">
      <Icon name="unlock" />
      <h2>You have access{expiresAt && ` until ${formatDay(expiresAt)}`}</h2>
      <a class="button primary" href="/#documents">
        See the documents
      </a>
    </div>
  )
}

const EARLIER = {
  pending: '',
  approved: 'The access that you have does not cover this document.',
  denied: 'Your last request was declined.',
  revoked: 'Your access was ended.',
  expired: 'Your access has expired.',
}

function RequestForm(props: { ctx: PageContext; nda: Nda; earlier?: AccessRequest }): View {
  const { ctx, nda, earlier } = props
  return (
    <Form action="request" hidden={{ ndaHash: nda.hash }} class="stack">
      {earlier && <Note tone="plain">{EARLIER[earlier.status]} You can ask again.</Note>}
      <h2 id="nda-title">Non-disclosure agreement</h2>
      <div class="agreement" role="region" aria-labelledby="nda-title" tabindex={0}>
        {nda.text}
      </div>
      <Field
        label="Company"
        name="company"
        autocomplete="organization"
        maxlength={200}
        value={typed(ctx, 'request', 'company') ?? earlier?.company}
        required
      />
      <Field label="Reason for your request" name="reason">
        <textarea id="field-reason" name="reason" rows={3} maxlength={2000} required>
          {typed(ctx, 'request', 'reason')}
        </textarea>
      </Field>
      <Checkbox name="accept" required>
        I have read and accept this agreement (version {nda.version}).
      </Checkbox>
      <button class="primary">Request access</button>
    </Form>
  )
}
