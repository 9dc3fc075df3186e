import { print } from 'graphql'
import { createClient } from 'graphql-sse'
import type { TypedDocumentNode } from '@graphql-typed-document-node/core'

const text = (operation) => (typeof operation === 'string' ? operation : print(operation))

/** The first error of a result, with its extensions on it, for `rejects.toMatchObject`. */
function failure({ errors: [error] }, extra = {}) {
  return Object.assign(new Error(error.message), error.extensions, extra)
}

/** A GraphQL client over real HTTP. It keeps cookies, as a browser would. */
export function clientFor(origin, headers = {}, cookies = new Map()) {
  const allHeaders = () => ({
    ...(cookies.size > 0 && { cookie: [...cookies].map((pair) => pair.join('=')).join('; ') }),
    ...headers,
  })

  async function request(path, init = {}) {
    const response = await fetch(new URL(path, origin), {
      redirect: 'manual',
      ...init,
      headers: { ...allHeaders(), ...init.headers },
    })
    for (const line of response.headers.getSetCookie()) {
      const [name, value] = line.split(';')[0].split('=')
      if (value) cookies.set(name, value)
      else cookies.delete(name)
    }
    return response
  }

  const post = (operation, variables, signal) =>
    request('/graphql', {
      signal,
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query: text(operation), variables }),
    })

  return {
    cookies,
    request,
    post,
    submit: (path, fields) => request(path, { method: 'POST', body: new URLSearchParams(fields) }),
    with: (more) => clientFor(origin, { ...headers, ...more }, cookies),
    as: ({ tokens }) =>
      clientFor(origin, { ...headers, authorization: `Bearer ${tokens.accessToken}` }),

    /** Resolves to the value of the operation's first field. */
    async run<Result, Variables>(
      operation: TypedDocumentNode<Result, Variables> | string,
      variables?: Variables,
    ): Promise<Result[keyof Result]> {
      const response = await post(operation, variables)
      const result = await response.json()
      if (result.errors) throw failure(result, { httpStatus: response.status })
      return Object.values(result.data)[0]
    },

    /** Collects a subscription's events with the stock graphql-sse client. */
    async stream(operation, variables) {
      const sse = createClient({ url: `${origin}/graphql`, headers: allHeaders, retryAttempts: 0 })
      const events = []
      for await (const result of sse.iterate({ query: text(operation), variables })) {
        if (result.errors) throw failure(result)
        events.push(Object.values(result.data)[0])
      }
      return events
    },
  }
}

/** How many of the calls succeeded ("ok"), and how many failed with each code. */
export async function tally(calls) {
  const counts = {}
  for (const { reason } of await Promise.allSettled(calls)) {
    const outcome = reason ? (reason.code ?? reason.message) : 'ok'
    counts[outcome] = (counts[outcome] ?? 0) + 1
  }
  return counts
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
