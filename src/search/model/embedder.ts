import { fork } from 'node:child_process'
import { packagePath } from '../../core/runtime/package-files.js'
import type { ModelSpec } from './spec.js'
import type { Encoded } from './vectors.js'
import type { WorkerReply, WorkerRequest } from './worker.js'

export interface ModelInput {
  text: string
  role: 'query' | 'passage'
  withWords: boolean
}

/** A running search model. */
export interface Embedder {
  id: string
  isMultilingual: boolean
  /** Goes ahead of all that `embed` was given. */
  embedQuestion(text: string): Promise<Encoded>
  /** Resolves to the texts' vectors, packed. */
  embed(inputs: ModelInput[]): Promise<Uint8Array>
  /** Resolves to the cause, once its process has ended. */
  ended: Promise<Error>
  stop(cause?: Error): void
}

const SILENCE_SECONDS = 120

/**
 * The worker is a process and not a thread: the runtime is native code, and ending a thread in the
 * middle of it aborts the whole server, as would any crash of its own.
 */
export async function startEmbedder(spec: ModelSpec, signal: AbortSignal): Promise<Embedder> {
  signal.throwIfAborted()
  const worker = fork(packagePath('dist/search/model/worker.js'), {
    execArgv: ['--max-semi-space-size=1', '--optimize-for-size'],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  })
  const pending = new Map<number, (reply: WorkerReply) => void>()
  let [lastId, lastHeard] = [0, performance.now()]
  let failure: Error | undefined

  function stop(cause = new Error('It was stopped.')): void {
    failure ??= cause
    // So that whoever waits for its end is still there to see it.
    worker.ref()
    worker.kill('SIGKILL')
  }
  const onAbort = (): void => {
    stop()
  }
  signal.addEventListener('abort', onAbort)
  const watchdog = setInterval(() => {
    if (pending.size > 0 && performance.now() - lastHeard > SILENCE_SECONDS * 1000)
      stop(new Error(`It did not answer for ${SILENCE_SECONDS} seconds.`))
  }, 5000).unref()

  const ended = new Promise<Error>((resolve) => {
    function end(cause: Error): void {
      failure ??= cause
      clearInterval(watchdog)
      signal.removeEventListener('abort', onAbort)
      for (const [id, settle] of pending) settle({ id, problem: failure.message })
      resolve(failure)
    }
    worker.on('error', end).on('exit', (code, name) => {
      end(new Error(`Its process ended (${name ?? `status ${code ?? 0}`}).`))
    })
  })
  worker.on('message', (reply: WorkerReply) => pending.get(reply.id)?.(reply))

  // It keeps a program alive only while it has work.
  function holdOpen(): void {
    const method = pending.size > 0 || failure ? 'ref' : 'unref'
    worker[method]()
    worker.channel?.[method]()
  }

  function call<Result>(request: WorkerRequest): Promise<Result> {
    if (failure) return Promise.reject(failure)
    if (pending.size === 0) lastHeard = performance.now()
    const id = ++lastId
    return new Promise((resolve, reject) => {
      pending.set(id, (reply) => {
        lastHeard = performance.now()
        pending.delete(id)
        holdOpen()
        if ('problem' in reply) reject(new Error(reply.problem))
        else resolve(reply.result as Result)
      })
      holdOpen()
      // A failure to send shows as the end of the process.
      worker.send({ ...request, id }, () => undefined)
    })
  }

  const prefixes = { query: spec.queryPrefix, passage: spec.passagePrefix }
  return {
    id: spec.id,
    ended,
    stop,
    isMultilingual: await call<boolean>({ type: 'load', spec }).catch(async (error: unknown) => {
      stop()
      await ended
      throw error
    }),
    embedQuestion: (text) => call({ type: 'question', text: prefixes.query + text }),
    embed: (inputs) =>
      call({
        type: 'texts',
        texts: inputs.map(({ text, role, withWords }) => ({
          text: prefixes[role] + text,
          withWords,
        })),
      }),
  }
}
