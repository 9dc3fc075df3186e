import type { AccessTerms } from '../../documents/gated/access-terms.js'
import type { Nda } from '../../documents/gated/nda.js'
import { MANAGE_ACCESS } from '../../documents/gated/notices.js'
import type { AccessRequest } from '../../documents/gated/request.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import { addInvitations } from './access-invitations.js'

const DECIDERS = { permission: MANAGE_ACCESS }
const ID = { required: true, description: "The request's id." } as const

export function addAccess(builder: Builder, connectionOf: ConnectionOf): void {
  const NdaType = builder.objectRef<Nda>('Nda').implement({
    description: 'The agreement that comes before restricted documents.',
    fields: (t) => ({
      version: t.exposeString('version', { description: 'Its name for people.' }),
      text: t.exposeString('text', { description: 'Plain text.' }),
      hash: t.exposeString('hash', { description: 'The SHA-256 of the text, in hex.' }),
    }),
  })

  const Status = builder.enumType('AccessStatus', {
    description: 'Where an access request stands.',
    values: {
      PENDING: { value: 'pending', description: 'It waits for a decision.' },
      APPROVED: { value: 'approved', description: 'It is a grant now.' },
      DENIED: { value: 'denied', description: 'It was turned down.' },
      REVOKED: { value: 'revoked', description: 'The grant was ended early.' },
      EXPIRED: { value: 'expired', description: 'The grant has run out.' },
    } as const,
  })

  const Agreement = builder.enumType('AccessAgreement', {
    description: 'Which NDA a request rests on.',
    values: {
      ACCEPTED: { value: 'accepted', description: 'They accepted it here.' },
      EXTERNAL: { value: 'external', description: 'It was signed elsewhere.' },
      DOMAIN: { value: 'domain', description: "A colleague's covers their domain." },
    } as const,
  })

  const Terms = builder.objectRef<AccessTerms>('AccessTerms').implement({
    description: "What the caller's next request would meet.",
    fields: (t) => ({
      needsNda: t.boolean({
        description: 'False when one is signed already, and `ndaHash` can be left out.',
        resolve: ({ waiver }) => waiver === null,
      }),
      invited: t.boolean({
        description: 'Whether an invitation waits, which approves the request.',
        resolve: ({ invitation }) => invitation !== null,
      }),
    }),
  })

  const Request = builder.objectRef<AccessRequest>('AccessRequest').implement({
    description: 'A request for restricted documents, and once approved, the grant.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Its id.' }),
      userId: t.exposeID('userId', { description: 'Who asked.' }),
      email: t.exposeString('email', {
        description: 'The grant holds only while the account has this address.',
      }),
      company: t.exposeString('company', { description: 'As they typed it.' }),
      reason: t.exposeString('reason', {
        description: 'As they typed it, on one line. It may be empty.',
      }),
      agreement: t.expose('agreement', { type: Agreement, description: 'Which NDA it rests on.' }),
      signerName: t.exposeString('signerName', {
        nullable: true,
        description: 'Who signed that NDA.',
      }),
      signedAt: t.field({
        type: 'DateTime',
        description: 'When that NDA was signed.',
        resolve: ({ signedAt, createdAt }) => signedAt ?? createdAt,
      }),
      note: t.exposeString('note', {
        nullable: true,
        description: 'On an NDA that was signed elsewhere.',
      }),
      documentId: t.exposeID('documentId', {
        nullable: true,
        description: 'What they asked for. It may not exist.',
      }),
      status: t.expose('status', { type: Status, description: 'Where it stands.' }),
      groups: t.stringList({
        nullable: true,
        description: 'What was granted. Null for all restricted documents, or before an approval.',
        resolve: ({ groups }) => (groups.length > 0 ? groups : null),
      }),
      nda: t.field({
        type: NdaType,
        description:
          'What was accepted. Its version and text are empty if it was signed elsewhere.',
        resolve: async ({ ndaVersion: version, ndaHash: hash }, _args, { services }) => ({
          version,
          hash,
          text: await services.accessRequests.ndaText(hash),
        }),
      }),
      ipHash: t.exposeString('ipHash', {
        nullable: true,
        description: 'Where they accepted it from, hashed as in the audit log.',
      }),
      createdAt: t.expose('createdAt', {
        type: 'DateTime',
        description: 'When they asked, and accepted the NDA.',
      }),
      decidedAt: t.expose('decidedAt', {
        type: 'DateTime',
        nullable: true,
        description: 'When it was last decided on.',
      }),
      expiresAt: t.expose('expiresAt', {
        type: 'DateTime',
        nullable: true,
        description: 'When the grant ends.',
      }),
      accountDeletedAt: t.expose('accountDeletedAt', {
        type: 'DateTime',
        nullable: true,
        description: 'When the account was deleted. A request that was ever granted is kept.',
      }),
    }),
  })
  const RequestPage = connectionOf('AccessRequest', Request)
  addInvitations(builder, connectionOf, Request)

  const Input = builder.inputType('AccessRequestInput', {
    description: 'Who asks, and why. Sending it accepts the NDA.',
    fields: (t) => ({
      company: t.string({ description: 'At most 200 characters. Needed with `ndaHash`.' }),
      reason: t.string({ description: 'At most 2,000 characters.' }),
      signerName: t.string({
        description: 'The full name of whoever accepts. At most 200 characters.',
      }),
      ndaHash: t.string({
        description: 'The `hash` of the NDA that the person was shown. See `myAccessTerms`.',
      }),
      documentId: t.id({ description: "Where the approval's mail leads." }),
    }),
  })

  builder.queryFields((t) => ({
    nda: t.field({
      type: NdaType,
      nullable: true,
      description: 'The current NDA. Null when this server takes no access requests.',
      authScopes: { anyone: true },
      resolve: (_root, _args, { services }) => services.accessRequests.nda,
    }),

    myAccessRequests: t.field({
      type: RequestPage,
      description: "The caller's own requests and grants, newest first.",
      authScopes: { signedIn: true },
      args: { first: t.arg.int(FIRST), after: t.arg.string(AFTER) },
      resolve: (_root, page, { services, visit }) => services.accessRequests.own(page, visit),
    }),

    myAccessTerms: t.field({
      type: Terms,
      description: 'Whether the caller is invited, and has to accept the NDA.',
      authScopes: { signedIn: true },
      resolve: (_root, _args, { services, visit }) => services.accessRequests.ownTerms(visit),
    }),

    accessRequests: t.field({
      type: RequestPage,
      description: "Everyone's requests and grants, newest first.",
      authScopes: DECIDERS,
      args: {
        status: t.arg({ type: Status, description: 'Only those that stand there.' }),
        userId: t.arg.id({ description: "Only this user's." }),
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
      },
      resolve: (_root, query, { services, visit }) =>
        services.accessRequests.manage(visit).list(query),
    }),
  }))

  builder.mutationFields((t) => ({
    requestAccess: t.field({
      type: Request,
      description: 'Accepts the NDA and asks for restricted documents. Needs a verified address.',
      authScopes: { signedIn: true },
      args: { input: t.arg({ type: Input, required: true, description: 'The request.' }) },
      resolve: (_root, { input }, { services, visit }) =>
        services.accessRequests.request(input, visit),
    }),

    approveAccess: t.field({
      type: Request,
      description:
        'Grants a request, or changes the given terms of a grant, and mails a sign-in link.',
      authScopes: DECIDERS,
      args: {
        id: t.arg.id(ID),
        groups: t.arg.stringList({
          description: 'Null is all restricted documents, and the default for a new grant.',
        }),
        expiresAt: t.arg({
          type: 'DateTime',
          description: 'Default for a new grant: in `access.days`, which is 90.',
        }),
      },
      resolve: (_root, { id, ...approval }, { services, visit }) =>
        services.accessRequests.manage(visit).approve(id, approval, visit),
    }),

    denyAccess: t.field({
      type: Request,
      description: 'Turns a request down, and says so by mail.',
      authScopes: DECIDERS,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) =>
        services.accessRequests.manage(visit).deny(id, visit),
    }),

    revokeAccess: t.field({
      type: Request,
      description: "Ends this grant and its user's others, from the next request.",
      authScopes: DECIDERS,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) =>
        services.accessRequests.manage(visit).revoke(id, visit),
    }),
  }))
}
