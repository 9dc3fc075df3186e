import type { ModelEvent } from '../model/provider.js'
import { asText } from './as-text.js'

/** A chunk as compatible servers really send it, where nearly everything may be missing. */
export interface Chunk {
  choices?: { finish_reason?: string | null; delta?: Delta | null; usage?: Counts | null }[] | null
  usage?: Counts | null
}

interface Counts {
  prompt_tokens?: number
  completion_tokens?: number
  total_tokens?: number
}

interface Delta {
  content?: string | { type: string; text?: string }[] | null
  refusal?: string | null
  reasoning_details?: object[] | null
  tool_calls?: CallDelta[] | null
}

interface CallDelta {
  index?: number
  id?: string | null
  function?: { name?: string | null; arguments?: string | object | null }
  extra_content?: object
}

interface Call {
  index?: number
  id: string
  name: string
  arguments: string
  extra?: object
}

/** What has to go back with the assistant's turn: Gemini's and OpenRouter's signed reasoning. */
export interface ReplyState {
  extras: (object | undefined)[]
  reasoning: object[]
}

const THINK = { open: '<think>', close: '</think>' }
const MAX_CALLS = 1000

/** Reads one streamed reply, in the dialect of OpenAI, Ollama, vLLM, Mistral, Gemini or OpenRouter. */
export async function* readChunks(
  chunks: AsyncIterable<Chunk>,
  newId: () => string,
): AsyncGenerator<ModelEvent> {
  const calls: Call[] = []
  const reasoning: object[] = []
  const visible = createThinkingFilter()
  let finished = false

  for await (const chunk of chunks) {
    const [choice] = chunk.choices ?? []
    const { content, refusal, tool_calls: deltas, reasoning_details: details } = choice?.delta ?? {}
    if (choice?.finish_reason === 'error')
      throw new Error('The provider ended the stream with an error.')
    const text = Array.isArray(content)
      ? content.map((part) => (part.type === 'text' ? asText(part.text) : '')).join('')
      : content
    yield { type: 'text', text: visible(asText(text) + asText(refusal)) }
    if (refusal || choice?.finish_reason === 'content_filter') yield { type: 'refusal' }
    if (choice?.finish_reason === 'length') yield { type: 'cut_off' }

    for (const delta of deltas ?? []) addDelta(calls, delta)
    for (const detail of details ?? []) reasoning.push(detail)
    const counts = chunk.usage ?? choice?.usage
    if (counts) yield usageOf(counts)
    finished ||= Boolean(choice?.finish_reason ?? (choice ? null : counts))
  }
  // The SDK ends quietly when a stream is cut, and half an answer must not pass for a whole one.
  if (!finished) throw new Error('The stream ended before the answer did.')

  // Whatever the finish reason says: several servers say "stop" after a tool call.
  yield {
    type: 'state',
    state: { extras: calls.map(({ extra }) => extra), reasoning } satisfies ReplyState,
  }
  for (const [position, call] of calls.entries()) {
    const isUsable = call.id && calls.findIndex(({ id }) => id === call.id) === position
    yield {
      type: 'tool_call',
      id: isUsable ? call.id : newId(),
      name: call.name,
      arguments: call.arguments || '{}',
    }
  }
}

/** Some servers omit the index, some give every call the index 0, and some repeat the name. */
function addDelta(
  calls: Call[],
  { index, id, function: given, extra_content: extra }: CallDelta,
): void {
  const open = calls.findLast((call) => index === undefined || call.index === index)
  const namesAnother =
    Boolean(given?.name) &&
    Boolean(open?.arguments.trimEnd().endsWith('}')) &&
    !(id && id === open?.id)
  const isNew = !open || (Boolean(id && open.id && given?.name) && id !== open.id) || namesAnother
  const call = isNew ? { index, id: '', name: '', arguments: '', extra } : open
  if (isNew && calls.push(call) > MAX_CALLS) throw new Error('The reply has too many tool calls.')

  call.id ||= asText(id)
  call.name ||= asText(given?.name)
  call.extra ??= extra
  if (given?.arguments)
    call.arguments +=
      typeof given.arguments === 'string' ? given.arguments : JSON.stringify(given.arguments)
}

/** Gemini counts its thinking only in the total. */
function usageOf({
  prompt_tokens: tokensIn = 0,
  completion_tokens: written = 0,
  total_tokens: total = 0,
}: Counts): ModelEvent {
  return {
    type: 'usage',
    tokensIn,
    tokensOut: Math.max(written, tokensIn > 0 ? total - tokensIn : 0),
  }
}

/** Without a reasoning parser, a local server sends the model's <think> block as the start of its text. */
function createThinkingFilter(): (text: string) => string {
  let stage: 'before' | 'thinking' | 'after' | 'answering' = 'before'
  let held = ''
  return (text) => {
    if (stage === 'answering') return text
    held = (held + text).trimStart()
    if (stage === 'before' && held.startsWith(THINK.open)) stage = 'thinking'
    if (stage === 'before' && THINK.open.startsWith(held)) return ''
    if (stage === 'thinking') {
      const end = held.indexOf(THINK.close)
      // Only as much is kept as could be the start of the closing tag.
      held =
        end < 0 ? held.slice(-THINK.close.length) : held.slice(end + THINK.close.length).trimStart()
      if (end < 0) return ''
      stage = 'after'
    }
    if (held) stage = 'answering'
    return held
  }
}
