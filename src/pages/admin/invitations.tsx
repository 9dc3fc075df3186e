import type { CoveredDomain } from '../../documents/gated/covered-domains.js'
import type { ExternalNda, Invitation } from '../../documents/gated/invitations.js'
import type { PageContext, PageRoute } from '../page-context.js'
import { Empty, NextPage, Panel, Table } from '../parts/blocks.js'
import { formatDay } from '../parts/format.js'
import { ConfirmedButton, Field, Form, typed } from '../parts/forms.js'
import { mailNotice } from '../parts/mail-note.js'
import type { View } from '../parts/view.js'
import { pageRequestOf, showSection } from './frame.js'
import {
  EVERY_GROUP,
  type GrantOptions,
  grantOptionsOf,
  GroupChoices,
  lastDayOf,
  readApproval,
} from './grant-choices.js'
import { SECTIONS } from './sections.js'

const SECTION = {
  ...SECTIONS.invitations,
  intro: 'Let someone in without waiting for their request.',
}

/** The notice of something that the person is told by mail. */
export function mailed(ctx: PageContext, what: string): string {
  return mailNotice(ctx, `${what}, and has been told.`, `${what}.`)
}

export const invitationsPage: PageRoute = {
  path: SECTION.path,
  async show(ctx) {
    const requests = ctx.services.accessRequests.manage(ctx.visit)
    const page = await requests.invitations.list(pageRequestOf(ctx))
    const options = grantOptionsOf(await requests.grantable())
    return showSection(
      ctx,
      SECTION,
      <>
        <Panel
          title="Invite someone"
          intro="They get one mail, and are in as soon as they accept the NDA. This also works where sign-up is closed."
        >
          <InviteForm ctx={ctx} options={options} />
        </Panel>
        <Panel
          title="Open invitations"
          intro="One that is taken up moves to the approved access requests."
        >
          <OpenInvitations invitations={page.nodes} />
          <NextPage ctx={ctx} page={page} />
        </Panel>
        <Panel
          title="Companies under one NDA"
          intro={
            <>
              Colleagues at these domains need not sign. Add one from an{' '}
              <a href={`${SECTIONS.requests.path}?status=approved`}>approved request</a>.
            </>
          }
        >
          <Covers covers={await requests.domains.list()} />
        </Panel>
      </>,
    )
  },

  actions: {
    async invite(ctx) {
      const { services, fields, visit } = ctx
      const { invitations } = services.accessRequests.manage(visit)
      const input = {
        ...readApproval(ctx),
        email: fields.text('email'),
        company: fields.text('company'),
        signedElsewhere: externalNdaOf(ctx),
      }
      const { email, granted } = await invitations.invite(input, visit)
      return mailed(ctx, `${email} ${granted ? 'has access now' : 'is invited'}`)
    },
    async withdraw({ services, fields, visit }) {
      const { invitations } = services.accessRequests.manage(visit)
      const { email } = await invitations.withdraw(fields.text('id'), visit)
      return `The invitation of ${email} is withdrawn.`
    },
    async end({ services, fields, visit }) {
      const { domains } = services.accessRequests.manage(visit)
      const { domain } = await domains.end(fields.text('domain'), visit)
      return `Everyone at ${domain} now has to sign for themselves.`
    },
  },
}

function externalNdaOf({ fields }: PageContext): ExternalNda | null {
  const signerName = fields.text('signerName').trim()
  const day = fields.text('signedOn')
  const note = fields.text('note').trim()
  if (!signerName && !day && !note) return null
  return { signerName, signedAt: new Date(`${day}T00:00:00Z`), note }
}

function InviteForm({ ctx, options }: { ctx: PageContext; options: GrantOptions }): View {
  const kept = (name: string): string | undefined => typed(ctx, 'invite', name)
  const wasSent = kept('email') !== undefined
  const hasNda = ctx.services.accessRequests.nda !== null
  return (
    <Form action="invite" class="fields invite">
      <Field
        label="Email address"
        name="email"
        type="email"
        autocomplete="off"
        value={kept('email')}
        required
      />
      <Field
        label="Company (optional)"
        name="company"
        autocomplete="off"
        maxlength={200}
        value={kept('company')}
      />
      <GroupChoices
        options={options}
        ticked={wasSent ? ctx.fields.all('groups') : options.size > 1 ? [] : [EVERY_GROUP]}
      />
      <Field
        label="Last day (UTC)"
        name="until"
        type="date"
        value={kept('until') ?? lastDayOf(ctx)}
      />
      <details class="cover" open={!hasNda || (wasSent && externalNdaOf(ctx) !== null)}>
        <summary>They signed an NDA elsewhere</summary>
        <div class="fields">
          <Field
            label="Signed by"
            name="signerName"
            autocomplete="off"
            maxlength={200}
            value={kept('signerName')}
          />
          <Field label="Signed on" name="signedOn" type="date" value={kept('signedOn')} />
          <Field
            label="Note (optional)"
            name="note"
            maxlength={2000}
            hint="Such as where the signed copy is kept. They can read this."
            value={kept('note')}
          />
        </div>
      </details>
      <button class="primary">Send the invitation</button>
    </Form>
  )
}

function OpenInvitations({ invitations }: { invitations: Invitation[] }): View {
  if (invitations.length === 0) return <Empty icon="mail">No invitation is open.</Empty>
  return (
    <Table
      label="Open invitations"
      columns={['Who', 'Opens', 'NDA', 'Sent', 'Last day', '']}
      rows={invitations.map(({ id, email, groups, signerName, signedAt, createdAt, expiresAt }) => [
        email,
        groups.join(', ') || 'All restricted documents',
        signedAt ? `Signed by ${signerName ?? ''}, ${formatDay(signedAt)}` : 'Yours',
        formatDay(createdAt),
        formatDay(expiresAt),
        <ConfirmedButton
          action="withdraw"
          hidden={{ id }}
          label={`Withdraw the invitation of ${email}`}
          question="Its link stops working. No mail is sent."
          yes="Yes, withdraw it"
        >
          Withdraw
        </ConfirmedButton>,
      ])}
    />
  )
}

function Covers({ covers }: { covers: CoveredDomain[] }): View {
  if (covers.length === 0) return <Empty icon="globe">No domain is covered.</Empty>
  return (
    <Table
      label="Covered domains"
      columns={['Domain', 'Signed by', 'Colleagues', '']}
      rows={covers.map((cover) => [
        cover.domain,
        cover.request.signerName ?? cover.request.email,
        treatmentOf(cover),
        <ConfirmedButton
          action="end"
          hidden={{ domain: cover.domain }}
          label={`End the cover of ${cover.domain}`}
          question="Those who did not sign for themselves lose their access."
          yes="Yes, end it"
        >
          End
        </ConfirmedButton>,
      ])}
    />
  )
}

function treatmentOf({ approvesAtOnce, request: { status, expiresAt } }: CoveredDomain): string {
  if (!approvesAtOnce) return 'Wait for your approval'
  return status === 'approved' && expiresAt
    ? `Approved at once, until ${formatDay(expiresAt)}`
    : 'Wait for your approval, since the signer’s access has ended'
}
