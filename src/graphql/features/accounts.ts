import { deliverSession } from '../../http/session-transport.js'
import type { Builder } from '../builder.js'
import { SIGNS_IN } from '../server/stale-tokens.js'
import type { SignInTypes } from './sessions.js'

export function addAccounts(builder: Builder, { AuthPayload, SignInResult }: SignInTypes): void {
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

  const SignupInput = builder.inputType('SignupInput', {
    description: 'A new account.',
    fields: (t) => ({
      email: t.string({
        required: true,
        description: 'Case and surrounding spaces do not matter.',
      }),
      password: t.string({ required: true, description: 'From 8 to 128 characters.' }),
      name: t.string({ description: 'At most 200 characters.' }),
      avatarUrl: t.string({ description: 'An http or https URL.' }),
      phone: t.string({ description: 'At most 40 characters.' }),
    }),
  })

  const LoginInput = builder.inputType('LoginInput', {
    description: 'An address and its password.',
    fields: (t) => ({
      email: t.string({ required: true, description: "The account's address." }),
      password: t.string({ required: true, description: "The account's password." }),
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

  builder.mutationFields((t) => ({
    signup: t.field({
      ...SIGNS_IN,
      type: AuthPayload,
      description: 'Opens an account and signs it in.',
      args: { input: t.arg({ type: SignupInput, required: true, description: 'The account.' }) },
      resolve: async (_root, { input }, { services, visit }) =>
        deliverSession(await services.desk.signup(input, visit), visit),
    }),

    login: t.field({
      ...SIGNS_IN,
      type: SignInResult,
      description: 'Signs in with a password.',
      args: { input: t.arg({ type: LoginInput, required: true, description: 'The credentials.' }) },
      resolve: async (_root, { input }, { services, visit }) =>
        deliverSession(await services.desk.login(input, visit), visit),
    }),
  }))
}
