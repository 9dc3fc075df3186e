import type { Viewer } from '../../core/caller.js'
import type { AuditEvent } from '../../core/observability/audit-log.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import { done } from '../results.js'

export function addSystem(builder: Builder, connectionOf: ConnectionOf): void {
  const Event = builder.objectRef<AuditEvent>('AuditEvent').implement({
    description: 'Something that mattered for security.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Rises with time.' }),
      action: t.exposeString('action', {
        description: 'The name of its hook, such as `login_failed`.',
      }),
      userId: t.exposeID('userId', { nullable: true, description: 'Whose account it concerns.' }),
      actorId: t.exposeID('actorId', {
        nullable: true,
        description: 'Who was signed in when they caused it.',
      }),
      ipHash: t.exposeString('ipHash', {
        nullable: true,
        description: 'Equal for equal IPs. Null for library calls and commands.',
      }),
      details: t.expose('details', {
        type: 'JSON',
        description: 'Such as the method of a login, or the role granted.',
      }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it happened.' }),
    }),
  })
  const Events = connectionOf('AuditEvent', Event)

  const Introspection = builder.objectRef<Viewer>('TokenIntrospection').implement({
    description: 'What a token is worth at this moment.',
    fields: (t) => ({
      active: t.boolean({
        description: 'False if it is invalid, expired or revoked.',
        resolve: ({ user }) => user !== null,
      }),
      user: t.expose('user', {
        type: 'User',
        nullable: true,
        description: 'Whose it is, with their roles as they are now.',
      }),
      sessionId: t.id({
        nullable: true,
        description: 'Set for an access token.',
        resolve: ({ session }) => session?.id,
      }),
      scopes: t.stringList({
        nullable: true,
        description: 'Set for an API key, which may do no more than these.',
        resolve: ({ apiKey }) => apiKey?.scopes,
      }),
    }),
  })

  builder.queryFields((t) => ({
    auditLog: t.field({
      type: Events,
      description: 'Security events, newest first.',
      authScopes: { permission: 'audit:read' },
      args: {
        userId: t.arg.id({ description: 'Only those about this account.' }),
        action: t.arg.string({ description: 'Only those of this kind.' }),
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
      },
      resolve: (_root, query, { services, visit }) => services.system.auditLog(query, visit),
    }),

    introspectToken: t.field({
      type: Introspection,
      description:
        "Checks someone else's token against the database, and so sees a logout at once.",
      authScopes: { permission: 'tokens:introspect' },
      args: {
        token: t.arg.string({ required: true, description: 'An access token or an API key.' }),
      },
      resolve: (_root, { token }, { services, visit }) => services.system.introspect(token, visit),
    }),
  }))

  builder.mutationFields((t) => ({
    rotateKeys: t.id({
      description:
        "Signs with a new key from now on, and returns its id. The old key's tokens stay valid.",
      authScopes: { permission: 'system:manage' },
      resolve: (_root, _args, { services, visit }) => services.system.rotateKeys(visit),
    }),

    resetThrottles: t.int({
      description: 'Empties the sign-in throttles, and returns how many were in use.',
      authScopes: { permission: 'system:manage' },
      args: {
        everything: t.arg.boolean({
          required: true,
          defaultValue: false,
          description: "Also the chat's limits and the second factor's. A filter must allow it.",
        }),
      },
      resolve: (_root, { everything }, { services, visit }) =>
        services.system.resetThrottles(everything, visit),
    }),

    sendTestMail: t.boolean({
      description: 'Sends the sign-in mail with a dead link, and waits for the mail server.',
      authScopes: { permission: 'system:manage' },
      args: { email: t.arg.string({ description: "Default: the caller's address." }) },
      resolve: (_root, { email }, { services, visit }) =>
        done(services.system.sendTestMail(email, visit)),
    }),
  }))
}
