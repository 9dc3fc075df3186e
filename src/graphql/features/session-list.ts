import type { Builder } from '../builder.js'

export const WHOSE = {
  description: "Leave it out for the caller's own. Another's needs `users:read`.",
}

export function addSessionList(builder: Builder): void {
  builder.prismaObject('Session', {
    description: 'A signed-in browser or app.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Stays the same across refreshes.' }),
      method: t.exposeString('method', {
        description: 'How it signed in, such as `password` or `oauth`.',
      }),
      userAgent: t.exposeString('userAgent', {
        nullable: true,
        description: 'As the client gave it.',
      }),
      signedInAt: t.expose('signedInAt', { type: 'DateTime', description: 'When it signed in.' }),
      refreshedAt: t.expose('refreshedAt', {
        type: 'DateTime',
        description: 'When it last got tokens.',
      }),
      expiresAt: t.expose('expiresAt', {
        type: 'DateTime',
        description: 'When it ends, unless it is refreshed.',
      }),
      current: t.boolean({
        description: 'Whether this request came from it.',
        resolve: ({ id }, _args, { viewer }) => id === viewer.session?.id,
      }),
    }),
  })

  builder.queryField('sessions', (t) =>
    t.field({
      type: ['Session'],
      description: 'Open sessions: the 200 most recently used.',
      authScopes: { authenticated: true },
      args: { userId: t.arg.id(WHOSE) },
      resolve: (_root, { userId }, { services, visit }) => services.users.sessions(userId, visit),
    }),
  )

  builder.mutationFields((t) => ({
    revokeSession: t.boolean({
      description: "Ends one of the caller's sessions. False if they have no such session.",
      authScopes: { signedIn: true },
      args: { id: t.arg.id({ required: true, description: 'The session.' }) },
      resolve: (_root, { id }, { services, visit }) => services.account.revokeSession(id, visit),
    }),

    revokeOtherSessions: t.int({
      description: "Ends all of the caller's sessions but this one, and returns how many.",
      authScopes: { signedIn: true },
      resolve: (_root, _args, { services, visit }) => services.account.revokeOtherSessions(visit),
    }),

    revokeUserSessions: t.int({
      description:
        'Signs a user out everywhere, and returns how many sessions ended. Needs `users:write`.',
      authScopes: { authenticated: true },
      args: { userId: t.arg.id({ required: true, description: 'The user.' }) },
      resolve: (_root, { userId }, { services, visit }) =>
        services.users.revokeSessions(userId, visit),
    }),
  }))
}
