import type { GraphQLSchema } from 'graphql'
import { type Builder, createBuilder } from './builder.js'
import { addAccounts } from './features/accounts.js'
import { addChat } from './features/chat.js'
import { addDocuments } from './features/documents.js'
import { addMagicLinks } from './features/magic-links.js'
import { addRoots } from './features/roots.js'
import { addSessions } from './features/sessions.js'

export type SchemaExtension = (builder: Builder) => void

export function buildSchema(extensions: SchemaExtension[]): GraphQLSchema {
  const builder = createBuilder()
  addRoots(builder)
  const signIn = addSessions(builder)
  addAccounts(builder, signIn)
  addMagicLinks(builder, signIn)
  addDocuments(builder)
  addChat(builder)
  for (const extend of extensions) extend(builder)
  return builder.toSchema()
}
