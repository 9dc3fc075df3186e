import type { OutputRef } from '@pothos/core'
import type { CoveredDomain } from '../../documents/gated/covered-domains.js'
import type { Invitation } from '../../documents/gated/invitations.js'
import { MANAGE_ACCESS } from '../../documents/gated/notices.js'
import type { AccessRequest } from '../../documents/gated/request.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'

const DECIDERS = { permission: MANAGE_ACCESS }

export function addInvitations(
  builder: Builder,
  connectionOf: ConnectionOf,
  Request: OutputRef<AccessRequest>,
): void {
  const InvitationType = builder.objectRef<Invitation>('AccessInvitation').implement({
    description: 'A grant that waits for the owner of an address.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Its id.' }),
      email: t.exposeString('email', { description: 'Who is invited.' }),
      company: t.exposeString('company', { nullable: true, description: 'As the admin typed it.' }),
      groups: t.stringList({
        nullable: true,
        description: 'What it opens. Null for all restricted documents.',
        resolve: ({ groups }) => (groups.length > 0 ? groups : null),
      }),
      signerName: t.exposeString('signerName', {
        nullable: true,
        description: 'Who signed an NDA elsewhere.',
      }),
      signedAt: t.expose('signedAt', {
        type: 'DateTime',
        nullable: true,
        description: 'When they did.',
      }),
      note: t.exposeString('note', { nullable: true, description: 'On that NDA.' }),
      granted: t.exposeBoolean('granted', {
        description: 'True if nothing was left to accept, so that it became a grant at once.',
      }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was sent.' }),
      expiresAt: t.expose('expiresAt', {
        type: 'DateTime',
        description: 'When it ends, and the grant with it.',
      }),
    }),
  })
  const InvitationPage = connectionOf('AccessInvitation', InvitationType)

  const Cover = builder.objectRef<CoveredDomain>('CoveredDomain').implement({
    description: "A company's mail domain, for all of which one NDA stands.",
    fields: (t) => ({
      domain: t.exposeString('domain', { description: 'Without its subdomains.' }),
      request: t.expose('request', { type: Request, description: 'Whose NDA it is.' }),
      approvesAtOnce: t.exposeBoolean('approvesAtOnce', {
        description: "Whether colleagues get that request's grant too, while it lasts.",
      }),
    }),
  })

  const External = builder.inputType('ExternalNdaInput', {
    description: 'An NDA that was signed elsewhere.',
    fields: (t) => ({
      signerName: t.string({ required: true, description: 'Who signed it.' }),
      signedAt: t.field({ type: 'DateTime', required: true, description: 'When.' }),
      note: t.string({ description: 'At most 2,000 characters. The invited person can read it.' }),
    }),
  })

  const Input = builder.inputType('AccessInvitationInput', {
    description: 'Who is invited, and to what.',
    fields: (t) => ({
      email: t.string({ required: true, description: 'It needs no account yet.' }),
      company: t.string({ description: 'At most 200 characters.' }),
      groups: t.stringList({ description: 'Default: all restricted documents.' }),
      expiresAt: t.field({ type: 'DateTime', description: 'Default: in `access.days`.' }),
      signedElsewhere: t.field({
        type: External,
        description: 'With it, they accept no NDA here.',
      }),
    }),
  })

  builder.queryFields((t) => ({
    accessInvitations: t.field({
      type: InvitationPage,
      description: 'The open invitations, newest first.',
      authScopes: DECIDERS,
      args: { first: t.arg.int(FIRST), after: t.arg.string(AFTER) },
      resolve: (_root, page, { services, visit }) =>
        services.accessRequests.manage(visit).invitations.list(page),
    }),

    coveredDomains: t.field({
      type: [Cover],
      description: 'The domains whose people need not sign.',
      authScopes: DECIDERS,
      resolve: (_root, _args, { services, visit }) =>
        services.accessRequests.manage(visit).domains.list(),
    }),
  }))

  builder.mutationFields((t) => ({
    inviteToAccess: t.field({
      type: InvitationType,
      description: 'Mails someone a link. After the NDA, they need no approval.',
      authScopes: DECIDERS,
      args: { input: t.arg({ type: Input, required: true, description: 'The invitation.' }) },
      resolve: (_root, { input }, { services, visit }) =>
        services.accessRequests.manage(visit).invitations.invite(input, visit),
    }),

    withdrawAccessInvitation: t.field({
      type: InvitationType,
      description: 'Ends an open invitation and its link.',
      authScopes: DECIDERS,
      args: { id: t.arg.id({ required: true, description: "The invitation's id." }) },
      resolve: (_root, { id }, { services, visit }) =>
        services.accessRequests.manage(visit).invitations.withdraw(id, visit),
    }),

    coverDomain: t.field({
      type: Cover,
      description:
        "Lets an approved request's NDA stand for its domain, unless that is a public mail provider's.",
      authScopes: DECIDERS,
      args: {
        requestId: t.arg.id({ required: true, description: "The request's id." }),
        approvesAtOnce: t.arg.boolean({
          required: true,
          description: 'False leaves each colleague to your decision.',
        }),
      },
      resolve: (_root, { requestId, ...choice }, { services, visit }) =>
        services.accessRequests.manage(visit).domains.cover(requestId, choice, visit),
    }),

    endDomainCover: t.field({
      type: Cover,
      description: 'Ends a cover, and the access of those who signed nothing themselves.',
      authScopes: DECIDERS,
      args: { domain: t.arg.string({ required: true, description: 'Such as acme.com.' }) },
      resolve: (_root, { domain }, { services, visit }) =>
        services.accessRequests.manage(visit).domains.end(domain, visit),
    }),
  }))
}
