import { AnteroomError } from '../../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../../core/runtime/clock.js'
import {
  ACCESS_STATUSES,
  type AccessRequest,
  type AccessStatus,
} from '../../documents/gated/request.js'
import type { GrantableDocument } from '../../documents/gated/requests.js'
import type { PageRoute, PageContext } from '../page-context.js'
import { Badge, Empty, DescriptionList, NextPage, type Tone } from '../parts/blocks.js'
import { Note } from '../parts/feedback.js'
import { formatDay, formatMoment, toLabel } from '../parts/format.js'
import { Confirm, Field, Form } from '../parts/forms.js'
import { mailNotice } from '../parts/mail-note.js'
import type { View } from '../parts/view.js'
import { pageRequestOf, showSection, TabLinks } from './frame.js'
import { EVERY_GROUP, GrantChoices, type GrantOptions, grantOptionsOf } from './grant-choices.js'
import { SECTIONS, sectionsFor } from './sections.js'

const SECTION = { ...SECTIONS.requests, intro: 'Each of these people has accepted your NDA.' }
const TONES: Record<AccessStatus, Tone> = {
  pending: 'warn',
  approved: 'good',
  denied: 'bad',
  revoked: 'bad',
  expired: 'plain',
}

export const requestsPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { http, services, fields, visit } = ctx
    const [first] = sectionsFor(visit.viewer)
    if (first && first.path !== SECTION.path) return http.redirect(first.path)

    const requests = services.accessRequests.manage(visit)
    const status = ACCESS_STATUSES.find((one) => one === fields.text('status')) ?? 'pending'
    const page = await requests.list({ ...pageRequestOf(ctx), status })
    const grantable = await requests.grantable()
    const options = grantOptionsOf(grantable)
    const cards = page.nodes.map((request) => ({
      request,
      wanted: grantable.find(({ id }) => id === request.documentId),
    }))
    return showSection(
      ctx,
      SECTION,
      <>
        {!requests.nda && (
          <Note tone="plain">Nobody can ask for access until ANTEROOM_NDA is set.</Note>
        )}
        <TabLinks
          path={SECTION.path}
          name="status"
          current={status}
          options={ACCESS_STATUSES.map((one) => [one, toLabel(one)])}
        />
        {cards.length === 0 && <Empty icon="check">There are no {status} requests.</Empty>}
        {cards.map((card) => (
          <Request ctx={ctx} options={options} {...card} />
        ))}
        <NextPage ctx={ctx} page={page} />
      </>,
    )
  },

  actions: {
    async approve(ctx) {
      const { services, fields, visit } = ctx
      const requests = services.accessRequests.manage(visit)
      const chosen = fields.all('groups')
      if (chosen.length === 0)
        throw new AnteroomError('invalid_input', 'Tick what the grant should open.')
      const { email } = await requests.approve(
        fields.text('id'),
        {
          groups: chosen.includes(EVERY_GROUP) ? null : chosen,
          expiresAt: endOfDay(fields.text('until')),
        },
        visit,
      )
      return mailNotice(ctx, `${email} is approved, and has been told.`, `${email} is approved.`)
    },
    async deny(ctx) {
      const { services, fields, visit } = ctx
      const { email } = await services.accessRequests.manage(visit).deny(fields.text('id'), visit)
      return mailNotice(ctx, `${email} is denied, and has been told.`, `${email} is denied.`)
    },
    revoke: async ({ services, fields, visit }) =>
      `${(await services.accessRequests.manage(visit).revoke(fields.text('id'), visit)).email} no longer has access.`,
  },
}

function endOfDay(day: string): Date | undefined {
  if (!day) return undefined
  const end = new Date(`${day}T23:59:59Z`)
  if (!(end > new Date()))
    throw new AnteroomError('invalid_input', 'Choose a last day that has not passed.')
  return end
}

interface RequestProps {
  ctx: PageContext
  request: AccessRequest
  wanted: GrantableDocument | undefined
  options: GrantOptions
}

function Request(props: RequestProps): View {
  const { email, company, reason, status, createdAt, decidedAt, ndaVersion, accountDeletedAt } =
    props.request
  return (
    <section class="panel">
      <header class="row spread">
        <div>
          <h2>{email}</h2>
          <p class="muted">{company}</p>
        </div>
        <Badge tone={TONES[status]}>{toLabel(status)}</Badge>
      </header>
      <blockquote>{reason}</blockquote>
      <DescriptionList
        items={[
          ['Asked for', askedFor(props)],
          ['Accepted the NDA', `${formatMoment(createdAt)} (version ${ndaVersion})`],
          ['Decided', decidedAt && formatDay(decidedAt)],
          ['Account deleted', accountDeletedAt && formatDay(accountDeletedAt)],
        ]}
      />
      {(status === 'pending' || status === 'approved') && <Decision {...props} />}
    </section>
  )
}

function Decision({ ctx, ...choices }: RequestProps): View {
  const { id, email, status, expiresAt } = choices.request
  const isPending = status === 'pending'
  const until = expiresAt ?? secondsFromNow(ctx.core.config.access.days * DAY_SECONDS)
  return (
    <Form hidden={{ id }} class="fields decision">
      <GrantChoices {...choices} />
      <Field
        label="Last day (UTC)"
        name="until"
        id={`until-${id}`}
        type="date"
        value={until.toISOString().slice(0, 10)}
      />
      <div class="row">
        <button class="primary" name="do" value="approve">
          {isPending ? 'Approve' : 'Save'}
        </button>
        <Confirm summary={isPending ? 'Deny' : 'Revoke'}>
          <p>
            {isPending
              ? `${email} is told, and would have to ask again.`
              : `This ends every grant of ${email}, who would have to ask again.`}
          </p>
          <div>
            <button class="danger" name="do" value={isPending ? 'deny' : 'revoke'}>
              {isPending ? 'Yes, deny it' : 'Yes, revoke access'}
            </button>
          </div>
        </Confirm>
      </div>
    </Form>
  )
}

function askedFor({ request: { documentId }, wanted }: RequestProps): string {
  if (documentId === null) return 'All restricted documents'
  return wanted?.title ?? `“${documentId}”, which no grant opens`
}
