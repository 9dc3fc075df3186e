import type { CreatedApiKey } from '../../identity/keys/api-keys.js'
import type { Builder } from '../builder.js'
import { WHOSE } from './session-list.js'

export function addApiKeys(builder: Builder): void {
  builder.prismaObject('ApiKey', {
    description: 'A credential for a bot or script. It acts as its owner, within its scopes.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Also the middle part of the key.' }),
      name: t.exposeString('name', { description: 'What it is for.' }),
      scopes: t.exposeStringList('scopes', { description: 'The permissions that it may use.' }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
      expiresAt: t.expose('expiresAt', {
        type: 'DateTime',
        nullable: true,
        description: 'Null if it does not expire.',
      }),
      lastUsedAt: t.expose('lastUsedAt', {
        type: 'DateTime',
        nullable: true,
        description: 'To the minute.',
      }),
    }),
  })

  const Created = builder.objectRef<CreatedApiKey>('CreatedApiKey').implement({
    description: 'A new API key, with its secret.',
    fields: (t) => ({
      apiKey: t.expose('apiKey', { type: 'ApiKey', description: 'What is stored.' }),
      secret: t.exposeString('secret', {
        description: 'Send it as `Authorization: Bearer …`. It is shown only now.',
      }),
    }),
  })

  const Input = builder.inputType('CreateApiKeyInput', {
    description: 'A new API key.',
    fields: (t) => ({
      name: t.string({ required: true, description: 'At most 100 characters.' }),
      scopes: t.stringList({
        required: true,
        description: 'Permissions that the caller has, `documents:read`, or `*`.',
      }),
      expiresAt: t.field({
        type: 'DateTime',
        description: 'Leave it out for a key that does not expire.',
      }),
    }),
  })

  builder.queryField('apiKeys', (t) =>
    t.field({
      type: ['ApiKey'],
      description: 'API keys, newest first.',
      authScopes: { authenticated: true },
      args: { userId: t.arg.id(WHOSE) },
      resolve: (_root, { userId }, { services, visit }) => services.users.apiKeys(userId, visit),
    }),
  )

  builder.mutationFields((t) => ({
    createApiKey: t.field({
      type: Created,
      description: 'Makes an API key for the caller. Needs a recent sign-in.',
      authScopes: { signedIn: true },
      args: { input: t.arg({ type: Input, required: true, description: 'The key.' }) },
      resolve: (_root, { input }, { services, visit }) =>
        services.account.createApiKey(input, visit),
    }),

    revokeApiKey: t.boolean({
      description: 'Ends an API key at once. False if that user has no such key.',
      authScopes: { authenticated: true },
      args: {
        id: t.arg.id({ required: true, description: 'The key.' }),
        userId: t.arg.id({
          description: "Leave it out for the caller's own. Another's needs `users:write`.",
        }),
      },
      resolve: (_root, { id, userId }, { services, visit }) =>
        services.users.revokeApiKey(userId, id, visit),
    }),
  }))
}
