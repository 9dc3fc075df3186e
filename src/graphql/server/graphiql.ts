import type { Gates } from '../../chat/gates.js'
import { randomToken } from '../../core/crypto/crypto.js'
import { hasCode } from '../../core/errors.js'
import type { Visit } from '../../http/visit.js'

const ASK = `subscription Ask {
  chat(input: { messages: [{ role: USER, content: "Where is my data stored?" }] }) {
    ... on TokenEvent { text }
    ... on CitationEvent { citation { number title url quote } }
    ... on ErrorEvent { code message }
    ... on DoneEvent { refused citations { number title url quote } }
  }
}
`

const SESSION = 'user { id email }\n    tokens { accessToken refreshToken }'

// GraphiQL leaves a drag offset on its first tabs, which makes them jump away from a click.
const STEADY_TABS = '<style>.graphiql-tab { transform: none !important }</style>'

/** The whole editor is in the page, so it works without internet. */
export async function graphiqlPage(gates: Gates, visit: Visit): Promise<Response> {
  // Nine megabytes, which a server that nobody explores need not hold.
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql')
  const session = await gates.openSession(visit).catch((error: unknown) => {
    if (!hasCode(error, 'rate_limit_exceeded')) throw error
  })
  const nonceHeader: Record<string, string> = session ? { 'X-Anteroom-Nonce': session.nonce } : {}

  // Random, or every server that had been tried out would have an account with a known password.
  const email = `you-${randomToken(6).toLowerCase()}@example.com`
  const input = `input: {\n    email: "${email}"\n    password: "Aa1-${randomToken(12)}"\n  }`

  const html = renderGraphiQL({
    title: 'Anteroom GraphiQL',
    subscriptionsProtocol: 'SSE',
    method: 'POST',
    defaultTabs: [
      { query: `mutation SignUp {\n  signup(${input}) {\n    ${SESSION}\n  }\n}\n` },
      {
        query: `mutation LogIn {\n  login(${input}) {\n    ... on AuthPayload {\n      ${SESSION.replace('\n', '\n  ')}\n    }\n  }\n}\n`,
      },
      { query: ASK, headers: JSON.stringify(nonceHeader, null, 2) },
    ],
    // Tabs are restored on a later visit, without their headers; this one is then still fresh.
    shouldPersistHeaders: false,
    additionalHeaders: nonceHeader,
  })
  const headers = { 'content-type': 'text/html; charset=utf-8', 'x-frame-options': 'DENY' }
  return new Response(html.replace('</head>', `${STEADY_TABS}</head>`), { headers })
}
