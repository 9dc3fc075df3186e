import { AnteroomError } from '../../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../../core/runtime/clock.js'
import {
  ACCESS_STATUSES,
  type AccessRequest,
  type AccessStatus,
} from '../../documents/gated/request.js'
import type { PageRoute, PageContext } from '../page-context.js'
import { Badge, Empty, DescriptionList, NextPage, type Tone } from '../parts/blocks.js'
import { Note } from '../parts/feedback.js'
import { formatDay, formatMoment, toLabel } from '../parts/format.js'
import { Checkbox, Field, Form } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { pageRequestOf, showSection, TabLinks } from './frame.js'
import { SECTIONS, sectionsFor } from './sections.js'

const SECTION = { ...SECTIONS.requests, intro: 'Each of these people has accepted your NDA.' }
const TONES: Record<AccessStatus, Tone> = {
  pending: 'warn',
  approved: 'good',
  denied: 'bad',
  revoked: 'bad',
  expired: 'plain',
}
const EVERY_GROUP = '*'

export const requestsPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const { http, services, fields, visit } = ctx
    const [first] = sectionsFor(visit.viewer)
    if (first && first.path !== SECTION.path) return http.redirect(first.path)

    const requests = services.accessRequests.manage(visit)
    const status = ACCESS_STATUSES.find((one) => one === fields.text('status')) ?? 'pending'
    const page = await requests.list({ ...pageRequestOf(ctx), status })
    const groups = await requests.groups()
    const cards = await Promise.all(
      page.nodes.map(async (request) => ({ request, subject: await requests.subjectOf(request) })),
    )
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
          <Request ctx={ctx} groups={groups} {...card} />
        ))}
        <NextPage ctx={ctx} page={page} />
      </>,
    )
  },

  actions: {
    async approve({ services, fields, visit }) {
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
      return `${email} is approved, and has been told.`
    },
    deny: async ({ services, fields, visit }) =>
      `${(await services.accessRequests.manage(visit).deny(fields.text('id'), visit)).email} is denied, and has been told.`,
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
  subject: { title: string; groups: string[] } | null
  groups: string[]
}

function Request(props: RequestProps): View {
  const { email, company, reason, status, createdAt, decidedAt, ndaVersion } = props.request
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
          ['Asked for', props.subject?.title],
          ['Accepted the NDA', `${formatMoment(createdAt)} (version ${ndaVersion})`],
          ['Decided', decidedAt && formatDay(decidedAt)],
        ]}
      />
      {(status === 'pending' || status === 'approved') && <Decision {...props} />}
    </section>
  )
}

function Decision({ ctx, request, subject, groups }: RequestProps): View {
  const { id, status, expiresAt } = request
  const isPending = status === 'pending'
  // The least that opens what was asked for.
  const ticked = isPending ? (subject?.groups.slice(0, 1) ?? []) : request.groups
  const until = expiresAt ?? secondsFromNow(ctx.core.config.access.days * DAY_SECONDS)
  return (
    <Form hidden={{ id }} class="fields decision">
      <fieldset>
        <legend>Opens</legend>
        <Checkbox name="groups" value={EVERY_GROUP} checked={ticked.length === 0}>
          All restricted documents
        </Checkbox>
        {groups.map((group) => (
          <Checkbox name="groups" value={group} checked={ticked.includes(group)}>
            The group “{group}”
          </Checkbox>
        ))}
      </fieldset>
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
        <button class="danger" name="do" value={isPending ? 'deny' : 'revoke'}>
          {isPending ? 'Deny' : 'Revoke'}
        </button>
      </div>
    </Form>
  )
}
