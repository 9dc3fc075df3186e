import { addressOf, graphql } from './load.js'
import { peer, startAnteroom, startServer } from './processes.js'

const CHAT = `subscription ($input: ChatInput!) {
  chat(input: $input) { ... on TokenEvent { text } ... on ErrorEvent { code } ... on DoneEvent { refused } }
}`
export const QUESTION = 'Where is my data stored?'
/** How a whole answer, with a checked citation, ends. */
export const ANSWERED = '"refused":false'

export const startModel = () => startServer([peer('model')])

/** With all four gates at their defaults, and a budget that is counted but not reached. */
export function startChat(model, behaviour, database) {
  return startAnteroom({
    ...database,
    ai: { provider: 'openai', model: behaviour, baseUrl: `${model.origin}/v1` },
    chat: { dailyTokens: 2e9, monthlyTokens: 2e9 },
    turnstile: { siteKey: 'key', secret: 'secret', verifyUrl: `${model.origin}/siteverify` },
  })
}

/** The request of the nth visitor, who has an address and a session of their own. */
export async function questionOf({ origin }, n) {
  const from = { 'x-forwarded-for': addressOf(n) }
  const { nonce } = await (await fetch(`${origin}/v1/chat/session`, { headers: from })).json()
  const input = { messages: [{ role: 'USER', content: QUESTION }], turnstileToken: 'solved' }
  return graphql(
    CHAT,
    { input },
    { ...from, 'x-anteroom-nonce': nonce, accept: 'text/event-stream' },
  )
}
