import { domainOf } from '../../documents/gated/access-terms.js'
import { type CoveredDomain, obstacleToCover } from '../../documents/gated/covered-domains.js'
import {
  ACCESS_STATUSES,
  type AccessRequest,
  type AccessStatus,
} from '../../documents/gated/request.js'
import type { GrantableDocument } from '../../documents/gated/requests.js'
import { agreementFacts } from '../documents/access-form.js'
import type { PageRoute, PageContext } from '../page-context.js'
import { Badge, Empty, DescriptionList, NextPage, type Tone } from '../parts/blocks.js'
import { Note } from '../parts/feedback.js'
import { formatDay, toLabel } from '../parts/format.js'
import { Checkbox, Confirm, Field, Form } from '../parts/forms.js'
import type { View } from '../parts/view.js'
import { pageRequestOf, showSection, TabLinks } from './frame.js'
import {
  GrantChoices,
  type GrantOptions,
  grantOptionsOf,
  lastDayOf,
  readApproval,
} from './grant-choices.js'
import { mailed } from './invitations.js'
import { SECTIONS, sectionsFor } from './sections.js'

const SECTION = { ...SECTIONS.requests, intro: 'Each of these people is under an NDA with you.' }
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
    const covers = await requests.domains.list()
    const cards = page.nodes.map((request) => ({
      request,
      wanted: grantable.find(({ id }) => id === request.documentId),
      cover: covers.find(({ domain }) => domain === domainOf(request.email)),
    }))
    return showSection(
      ctx,
      SECTION,
      <>
        {!requests.nda && (
          <Note tone="plain">
            Nobody can ask for access until you set an NDA. You can still{' '}
            <a href={SECTIONS.invitations.path}>invite someone who signed one elsewhere</a>.
          </Note>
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
      const { email } = await requests.approve(fields.text('id'), readApproval(ctx), visit)
      return mailed(ctx, `${email} is approved`)
    },
    async deny(ctx) {
      const { services, fields, visit } = ctx
      const { email } = await services.accessRequests.manage(visit).deny(fields.text('id'), visit)
      return mailed(ctx, `${email} is denied`)
    },
    revoke: async ({ services, fields, visit }) =>
      `${(await services.accessRequests.manage(visit).revoke(fields.text('id'), visit)).email} no longer has access.`,
    async cover({ services, fields, visit }) {
      const choice = { approvesAtOnce: fields.text('atOnce') !== '' }
      const { domains } = services.accessRequests.manage(visit)
      const { domain } = await domains.cover(fields.text('id'), choice, visit)
      return `This NDA now covers everyone at ${domain}.`
    },
  },
}

interface RequestProps {
  ctx: PageContext
  request: AccessRequest
  wanted: GrantableDocument | undefined
  options: GrantOptions
  cover: CoveredDomain | undefined
}

function Request(props: RequestProps): View {
  const { email, company, reason, status, decidedAt, accountDeletedAt } = props.request
  return (
    <section class="panel">
      <header class="row spread">
        <div>
          <h2>{email}</h2>
          <p class="muted">{company}</p>
        </div>
        <Badge tone={TONES[status]}>{toLabel(status)}</Badge>
      </header>
      {reason && <blockquote>{reason}</blockquote>}
      <DescriptionList
        items={[
          ['Asked for', askedFor(props)],
          ...agreementFacts(props.request),
          ['Decided', decidedAt && formatDay(decidedAt)],
          ['Account deleted', accountDeletedAt && formatDay(accountDeletedAt)],
        ]}
      />
      {(status === 'pending' || status === 'approved') && <Decision {...props} />}
      {obstacleToCover(props.request) === null && <Cover {...props} />}
    </section>
  )
}

function Decision({ ctx, ...choices }: RequestProps): View {
  const { id, email, status, expiresAt } = choices.request
  const isPending = status === 'pending'
  return (
    <Form hidden={{ id }} class="fields decision">
      <GrantChoices {...choices} />
      <Field
        label="Last day (UTC)"
        name="until"
        id={`until-${id}`}
        type="date"
        value={lastDayOf(ctx, expiresAt)}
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

function Cover({ request: { id, email }, cover }: RequestProps): View {
  const domain = domainOf(email)
  const isOwn = cover?.request.id === id
  return (
    <details class="cover">
      <summary>
        {isOwn ? 'This NDA covers' : 'Let this NDA cover'} everyone at {domain}
      </summary>
      <Form action="cover" hidden={{ id }} class="stack">
        <p class="muted">
          Colleagues with a confirmed address at exactly {domain} need not sign. Subdomains are not
          covered.{' '}
          {cover && !isOwn && `This takes the place of the NDA of ${cover.request.email}. `}
          You can end it under <a href={SECTIONS.invitations.path}>Invitations</a>.
        </p>
        <Checkbox name="atOnce" checked={isOwn && cover.approvesAtOnce}>
          Approve them at once, for the same documents and until the same day
        </Checkbox>
        <div>
          <button>{isOwn ? 'Save this choice' : `Cover ${domain}`}</button>
        </div>
      </Form>
    </details>
  )
}

function askedFor({ request: { documentId }, wanted }: RequestProps): string {
  if (documentId === null) return 'All restricted documents'
  return wanted?.title ?? `“${documentId}”, which no grant opens`
}
