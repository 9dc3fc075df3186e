import { AnteroomClientError, networkError } from './errors.js'

export interface Result<Data> {
  data?: Data | null
  errors?: { message: string; extensions?: { code?: string } }[]
}

export interface Operation {
  query: string
  variables?: object
  operationName?: string
  headers?: Record<string, string>
  signal?: AbortSignal
}

/** Posts an operation to the GraphQL endpoint. */
export type Post = (operation: Operation, accept: string) => Promise<Response>

export function poster(send: typeof fetch, url: string): Post {
  return ({ headers, signal, ...body }, accept) =>
    send(`${url}/graphql`, {
      method: 'POST',
      headers: { ...headers, accept, 'content-type': 'application/json' },
      body: JSON.stringify(body),
      signal,
    }).catch((error: unknown) => {
      throw signal?.aborted || error instanceof AnteroomClientError ? error : networkError(error)
    })
}

export function dataOf<Data>({ data, errors }: Result<Data>): Data {
  const [error] = errors ?? []
  if (error)
    throw new AnteroomClientError(
      error.extensions?.code ?? 'internal_error',
      error.message,
      error.extensions,
    )
  if (!data) throw networkError()
  return data
}

export async function request<Data>(post: Post, operation: Operation): Promise<Data> {
  return dataOf(await readResult<Data>(await post(operation, 'application/json')))
}

/** The value of an operation's only field. */
export async function execute<Value>(post: Post, operation: Operation): Promise<Value> {
  return Object.values(await request<Record<string, Value>>(post, operation))[0] as Value
}

/** A subscription's results. It is sent once: if the stream drops, that is an error, not a retry. */
export async function* subscribe<Data>(
  post: Post,
  operation: Operation,
): AsyncGenerator<Result<Data>> {
  const response = await post(operation, 'text/event-stream')
  if (!response.body || !response.headers.get('content-type')?.startsWith('text/event-stream')) {
    yield await readResult<Data>(response)
    return
  }

  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
  let buffer = ''
  try {
    for (;;) {
      const { done, value } = await reader.read().catch((error: unknown) => {
        throw operation.signal?.aborted ? error : networkError(error)
      })
      if (done) throw networkError()
      const events = (buffer + value).split('\n\n')
      buffer = events.pop() ?? ''
      for (const event of events) {
        operation.signal?.throwIfAborted()
        if (event.startsWith('event: complete')) return
        const data = event.split('\ndata: ')[1]
        if (data) yield JSON.parse(data) as Result<Data>
      }
    }
  } finally {
    reader.cancel().catch(() => undefined)
  }
}

/** A proxy's error page is no answer from the server. */
async function readResult<Data>(response: Response): Promise<Result<Data>> {
  const result = (await response.json().catch(() => null)) as Result<Data> | null
  if (!result?.data && !result?.errors) throw networkError(`HTTP ${response.status}`)
  return result
}
