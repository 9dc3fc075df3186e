import { ApolloLink, HttpLink, Observable } from '@apollo/client'
import { SetContextLink } from '@apollo/client/link/context'
import { type DocumentNode, OperationTypeNode, print, visit } from 'graphql'
import { poster, subscribe } from './graphql.js'
import type { AnteroomClient } from './index.js'

/** For InMemoryCache, so that fragments on the unions match. */
export const possibleTypes = {
  ChatEvent: ['CitationEvent', 'DoneEvent', 'ErrorEvent', 'TokenEvent', 'ToolCallEvent'],
  SignInResult: ['AuthPayload', 'MfaChallenge'],
}

/** Carries the credentials, the refresh, the chat's nonce, and subscriptions over server-sent events. */
export function createAnteroomLink(client: AnteroomClient): ApolloLink {
  const withNonce = new SetContextLink(async ({ headers, gated }, { query }) => {
    if (!gated && !asksTheChat(query)) return {}
    return {
      headers: {
        'x-anteroom-nonce': (await client.getChatSession()).nonce,
        ...(headers as object),
      },
    }
  })

  const streams = new ApolloLink(
    (operation) =>
      new Observable((observer) => {
        const { query, variables, operationName } = operation
        const leaving = new AbortController()
        const headers = operation.getContext().headers as Record<string, string> | undefined
        const request = {
          query: print(query),
          variables,
          operationName,
          headers,
          signal: leaving.signal,
        }

        async function relay(): Promise<void> {
          for await (const result of subscribe<Record<string, unknown>>(
            poster(client.fetch, client.url),
            request,
          ))
            observer.next(result)
          observer.complete()
        }
        relay().catch((error: unknown) => {
          observer.error(error)
        })
        return () => {
          leaving.abort()
        }
      }),
  )

  const requests = new HttpLink({ uri: `${client.url}/graphql`, fetch: client.fetch })
  return withNonce.split(
    ({ operationType }) => operationType === OperationTypeNode.SUBSCRIPTION,
    streams,
    requests,
  )
}

function asksTheChat(document: DocumentNode): boolean {
  let asks = false
  visit(document, {
    Field: ({ name }) => void (asks ||= name.value === 'ask' || name.value === 'chat'),
  })
  return asks
}
