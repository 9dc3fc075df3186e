import SchemaBuilder from '@pothos/core'
import '@pothos/plugin-prisma'
import '@pothos/plugin-scope-auth'
import type { User } from '../core/caller.js'
import type PrismaTypes from '../core/database/generated/pothos.js'
import { getDatamodel } from '../core/database/generated/pothos.js'
import { AnteroomError } from '../core/errors.js'
import { isAdmin } from '../identity/accounts/users.js'
import type { Context } from './context.js'
import './gates-plugin.js'

interface Types {
  Context: Context
  PrismaTypes: PrismaTypes
  DefaultFieldNullability: false
  AuthScopes: { anyone: boolean; signedIn: boolean; admin: boolean }
  Objects: { User: User }
  Scalars: { DateTime: { Input: Date; Output: Date }; ID: { Input: string; Output: string } }
}

export type Builder = PothosSchemaTypes.SchemaBuilder<PothosSchemaTypes.ExtendDefaultTypes<Types>>

/** A builder for each server, so that one server's plugins never show in another's schema. */
export function createBuilder(): Builder {
  return new SchemaBuilder<Types>({
    // In this order, someone who may not use a field spends nothing at its gates.
    plugins: ['scopeAuth', 'gates', 'prisma'],
    defaultFieldNullability: false,
    prisma: { client: ({ services }) => services.db, dmmf: getDatamodel() },
    scopeAuth: {
      authorizeOnSubscribe: true,
      authScopes: ({ viewer: { user } }) => ({
        anyone: true,
        signedIn: user !== null,
        admin: isAdmin(user),
      }),
      unauthorizedError: (_parent, { viewer }) =>
        viewer.user
          ? new AnteroomError('forbidden', 'You may not do this.')
          : new AnteroomError('token_missing', 'Sign in first.'),
    },
  })
}
