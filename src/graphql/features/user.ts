import type { Builder } from '../builder.js'

export function addUser(builder: Builder): void {
  builder.prismaObject('User', {
    description: 'An account.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Never changes.' }),
      email: t.exposeString('email', { description: 'The address, in lower case.' }),
      emailVerified: t.exposeBoolean('emailVerified', {
        description: 'Whether the address is known to be theirs.',
      }),
      name: t.exposeString('name', { nullable: true, description: 'As they gave it.' }),
      avatarUrl: t.exposeString('avatarUrl', {
        nullable: true,
        description: 'The URL of their picture.',
      }),
      phone: t.exposeString('phone', {
        nullable: true,
        description: 'As they gave it; not verified.',
      }),
      banned: t.exposeBoolean('banned', { description: 'A banned user cannot sign in.' }),
      roles: t.exposeStringList('roles', { description: 'The roles granted, such as `admin`.' }),
      effectiveRoles: t.stringList({
        description: 'The roles granted, with those that they inherit.',
        resolve: (user, _args, { services }) => services.rightsOf(user).effectiveRoles,
      }),
      permissions: t.stringList({
        description: 'What those roles allow. `*` is everything.',
        resolve: (user, _args, { services }) => services.rightsOf(user).permissions,
      }),
      hasPassword: t.boolean({
        description: 'False for someone who signs in only by mail or through a provider.',
        resolve: ({ id }, _args, { services }) => services.passwords.has(id),
      }),
      magicLinksDisabled: t.exposeBoolean('magicLinksDisabled', {
        description: 'Whether links and codes are turned off for this user in particular.',
      }),
      mfaEnabled: t.exposeBoolean('mfaEnabled', {
        description: 'Whether signing in needs a second factor.',
      }),
      createdAt: t.expose('createdAt', {
        type: 'DateTime',
        description: 'When the account was opened.',
      }),
      sessionId: t.id({
        nullable: true,
        description: "The caller's current session. Null on anyone else.",
        resolve(user, _args, { viewer }) {
          // A sign-in's payload carries its new session, which the request did not come with.
          if ('sessionId' in user) return String(user.sessionId)
          return user.id === viewer.user?.id ? viewer.session?.id : null
        },
      }),
    }),
  })

  builder.queryField('me', (t) =>
    t.field({
      type: 'User',
      nullable: true,
      description: 'The caller. Null when the request carries no credentials.',
      authScopes: { anyone: true },
      resolve: (_root, _args, { viewer }) => viewer.user,
    }),
  )
}
