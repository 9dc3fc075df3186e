import { setTimeout as sleep } from 'node:timers/promises'
import type { Core } from '../../core/core.js'
import { AnteroomError, messageOf } from '../../core/errors.js'
import type { Reservation } from '../budget.js'
import type { Usage } from '../types.js'
import { likelyInput, likelyTokens } from './estimates.js'
import type { ModelEvent, ModelProvider, ModelRequest } from './provider.js'

export interface ModelCall {
  provider: ModelProvider
  request: Omit<ModelRequest, 'maxOutputTokens'>
  reservation: Reservation
  /** The answer's running total. */
  usage: Usage
}

const RETRY_DELAYS_MS = [250, 1000]
const MAX_RETRY_WAIT_MS = 5000
const MAX_CALL_MS = 10 * 60_000
// A server that writes this many times its allowance is ignoring it.
const RUNAWAY_FACTOR = 2
const ECHO_LENGTH = 10

/** One call to the model, with its time limits and retries. However it ends, its tokens are settled. */
export async function* callModel(
  { config, log }: Core,
  call: ModelCall,
): AsyncGenerator<ModelEvent> {
  const { provider, reservation, usage } = call
  const request = { ...call.request, maxOutputTokens: reservation.tokensOut }
  const meter = createMeter(request)

  try {
    for (let attempt = 0; ; attempt++) {
      request.signal.throwIfAborted()
      meter.billable = true
      try {
        for await (const event of withTimeLimits(provider, request, config.ai.timeoutSeconds)) {
          meter.note(event)
          yield event
          if (meter.writtenTokens() <= RUNAWAY_FACTOR * reservation.tokensOut) continue
          yield { type: 'cut_off' }
          return
        }
        meter.complete = true
        return
      } catch (error) {
        request.signal.throwIfAborted()
        const { status, code, unreachable, retryAfterMs = 0 } = describeFailure(error)
        if (!meter.answered && (status !== undefined || unreachable)) meter.billable = false
        const detail = config.ai.apiKey
          ? messageOf(error).replaceAll(config.ai.apiKey, '…')
          : messageOf(error)
        log.error(
          {
            provider: config.ai.provider,
            status,
            code,
            detail: beforeEcho(detail.slice(0, 500), request),
            attempt,
          },
          'The model call failed',
        )

        const delay = RETRY_DELAYS_MS[attempt]
        const passing = unreachable || [408, 409, 429].includes(status ?? 0) || (status ?? 0) >= 500
        if (meter.answered || !passing || delay === undefined || retryAfterMs > MAX_RETRY_WAIT_MS) {
          throw new AnteroomError(
            'ai_provider_error',
            `The model could not answer. ${status && !passing ? "The server's log says why." : 'Try again in a moment.'}`,
            {
              details: code ? { providerCode: code } : undefined,
              cause: error,
            },
          )
        }
        await sleep(Math.max(delay, retryAfterMs), undefined, { signal: request.signal })
      }
    }
  } finally {
    const used = meter.used()
    usage.tokensIn += used.tokensIn
    usage.tokensOut += used.tokensOut
    await reservation.settle(used).catch((error: unknown) => {
      log.error({ err: error }, 'Tokens could not be settled, and will be charged as reserved')
    })
  }
}

/** Some servers quote the request in their complaint, and a question must not reach the log. */
function beforeEcho(detail: string, { turns: [first] }: ModelRequest): string {
  const asked = first?.role === 'user' ? first.note : ''
  for (let at = 0; at + ECHO_LENGTH <= detail.length; at++)
    if (asked.includes(detail.slice(at, at + ECHO_LENGTH))) return `${detail.slice(0, at)}…`
  return detail
}

interface Meter {
  /** False when the provider turned the request away unread. */
  billable: boolean
  /** Whether the model has begun, after which a retry could repeat text or be paid twice. */
  answered: boolean
  complete: boolean
  note(event: ModelEvent): void
  writtenTokens(): number
  used(): Usage
}

function createMeter(request: ModelRequest): Meter {
  const reported = { tokensIn: 0, tokensOut: 0 }
  const sane = (count: number | undefined): number =>
    Number.isSafeInteger(count) && Number(count) > 0 && Number(count) < 2 ** 27 ? Number(count) : 0
  let written = ''

  const meter: Meter = {
    billable: false,
    answered: false,
    complete: false,
    note(event) {
      meter.answered = true
      if (event.type === 'text') written += event.text
      if (event.type === 'tool_call') written += event.name + event.arguments
      if (event.type !== 'usage') return
      reported.tokensIn = sane(event.tokensIn) || reported.tokensIn
      reported.tokensOut = sane(event.tokensOut) || reported.tokensOut
    },
    writtenTokens: () => written.length / 4,
    used() {
      if (!meter.billable) return { tokensIn: 0, tokensOut: 0 }
      const estimate = Math.min(Math.max(1, likelyTokens(written)), request.maxOutputTokens)
      // A count from the middle of a stream that then broke is too low.
      const tokensOut = meter.complete
        ? reported.tokensOut || estimate
        : Math.max(reported.tokensOut, estimate)
      return { tokensIn: reported.tokensIn || likelyInput(request), tokensOut }
    },
  }
  return meter
}

/** Stops waiting when the model falls silent or the visitor leaves, even if the provider does not. */
async function* withTimeLimits(
  provider: ModelProvider,
  request: ModelRequest,
  idleSeconds: number,
): AsyncGenerator<ModelEvent> {
  const controller = new AbortController()
  let interrupt: (reason: Error) => void = () => undefined
  const stop = (why: string) => (): void => {
    controller.abort(new Error(why))
    interrupt(new Error(why))
  }
  const onLeave = stop('The question was withdrawn.')
  const idle = setTimeout(stop(`The model was silent for ${idleSeconds} s.`), idleSeconds * 1000)
  const overall = setTimeout(stop('The model did not finish in ten minutes.'), MAX_CALL_MS)
  request.signal.addEventListener('abort', onLeave)

  let events: AsyncIterator<ModelEvent> | undefined
  try {
    events = provider.stream({ ...request, signal: controller.signal })[Symbol.asyncIterator]()
    for (;;) {
      controller.signal.throwIfAborted()
      const step = await new Promise<IteratorResult<ModelEvent>>((resolve, reject) => {
        interrupt = reject
        events?.next().then(resolve, reject)
      })
      if (step.done) return
      idle.refresh()
      yield step.value
    }
  } finally {
    clearTimeout(idle)
    clearTimeout(overall)
    request.signal.removeEventListener('abort', onLeave)
    controller.abort()
    events?.return?.().catch(() => undefined)
  }
}

/** Reads the shape that the errors of both SDKs have. */
function describeFailure(error: unknown): {
  status?: number
  code?: string
  unreachable: boolean
  retryAfterMs?: number
} {
  const { status, code, type, headers, constructor } = Object(error) as {
    status?: unknown
    code?: unknown
    type?: unknown
    headers?: unknown
    constructor: { name: string }
  }
  const retryAfter = headers instanceof Headers ? Number(headers.get('retry-after')) : 0
  return {
    status: typeof status === 'number' ? status : undefined,
    // Only a bare identifier, since this one reaches the visitor.
    code: [code, type].find(
      (one): one is string => typeof one === 'string' && /^[a-z_]{1,40}$/.test(one),
    ),
    unreachable: constructor.name === 'APIConnectionError',
    retryAfterMs: retryAfter * 1000 || undefined,
  }
}
