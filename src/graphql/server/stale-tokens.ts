import { type ExecutionArgs, getOperationAST, Kind, type SelectionSetNode } from 'graphql'
import type { Plugin } from 'graphql-yoga'
import type { Context } from '../context.js'
import { requestError } from './errors.js'

/** Options for a field that signs in or out, and so must work for a client whose token is stale. */
export const SIGNS_IN = {
  authScopes: { anyone: true },
  extensions: { ignoresStaleToken: true },
} as const

/** Answers HTTP 401 before anything runs, so that a client can safely refresh and resend. */
export function useStaleTokenRefusal(): Plugin<Context> {
  function refuse({ args }: { args: ExecutionArgs & { contextValue: Context } }): void {
    const { staleToken } = args.contextValue.visit
    if (staleToken && !ignoresStaleToken(args)) throw requestError(staleToken, { status: 401 })
  }
  return { onExecute: refuse, onSubscribe: refuse }
}

function ignoresStaleToken({ schema, document, operationName }: ExecutionArgs): boolean {
  const operation = getOperationAST(document, operationName)
  if (!operation) return false
  const fields = schema.getRootType(operation.operation)?.getFields() ?? {}
  const fragments = document.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)

  const namesIn = (set?: SelectionSetNode): string[] =>
    (set?.selections ?? []).flatMap((node) => {
      if (node.kind === Kind.FIELD) return node.name.value
      if (node.kind === Kind.INLINE_FRAGMENT) return namesIn(node.selectionSet)
      return namesIn(fragments.find(({ name }) => name.value === node.name.value)?.selectionSet)
    })

  const names = namesIn(operation.selectionSet).filter((name) => name !== '__typename')
  // The schema is the same for everyone, and GraphiQL must be able to load it to sign in again.
  const ignores = (name: string): boolean =>
    name.startsWith('__') || fields[name]?.extensions.ignoresStaleToken === true
  return names.length > 0 && names.every(ignores)
}
