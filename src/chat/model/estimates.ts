import type { ModelRequest } from './provider.js'

type Prompt = Pick<ModelRequest, 'system' | 'turns' | 'tools'>

// Providers add instructions of their own about tools and citations.
const HIDDEN_PROMPT_TOKENS = 700

/** About four characters of English make a token, and about one of Chinese. */
export function likelyTokens(text: string): number {
  return Math.ceil(text.length / 4 + (Buffer.byteLength(text) - text.length) * 0.4)
}

export function likelyInput(prompt: Prompt): number {
  return likelyTokens(wholeText(prompt))
}

/**
 * What to reserve. The visitor's own text counts a token a byte, the most that any tokenizer makes
 * of it, so that no question can be written to overspend.
 */
export function mostInput(prompt: Prompt): number {
  const [first] = prompt.turns
  const visitorBytes = first?.role === 'user' ? Buffer.byteLength(first.note) : 0
  return Math.ceil(1.6 * likelyInput(prompt)) + visitorBytes + HIDDEN_PROMPT_TOKENS
}

function wholeText({ system, turns, tools }: Prompt): string {
  const texts = turns.map((turn) =>
    turn.role === 'assistant'
      ? JSON.stringify(turn.state ?? [turn.text, turn.toolCalls])
      : turn.text,
  )
  return [system, JSON.stringify(tools), ...texts].join('\n')
}
