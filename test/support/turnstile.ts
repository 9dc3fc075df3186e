import { text } from 'node:stream/consumers'
import { listen } from './listen.js'

/** Stands in for Cloudflare's siteverify API: a token is good once, and only with the secret. */
export async function startTurnstile() {
  const secret = 'turnstile-secret'
  const solved = new Map()
  const stand = { requests: [], outage: null }

  const { origin } = await listen(async (request, response) => {
    const fields = Object.fromEntries(new URLSearchParams(await text(request)))
    stand.requests.push(fields)
    if (stand.outage) return stand.outage(response)

    const errors = []
    if (fields.secret !== secret) errors.push('invalid-input-secret')
    else if (!solved.has(fields.response)) errors.push('invalid-input-response')
    else if (solved.get(fields.response) === 'spent') errors.push('timeout-or-duplicate')
    else solved.set(fields.response, 'spent')
    response.setHeader('content-type', 'application/json')
    response.end(JSON.stringify({ success: errors.length === 0, 'error-codes': errors }))
  })

  return Object.assign(stand, {
    options: { siteKey: 'site-key', secret, verifyUrl: `${origin}/turnstile/v0/siteverify` },
    solve() {
      const token = `token-${solved.size}`
      solved.set(token, 'fresh')
      return token
    },
  })
}
