import { createHmac, randomBytes } from 'node:crypto'
import type { Target } from './webhook.js'

// As in Standard Webhooks 1.0.0, with symmetric keys.

const PREFIX = 'whsec_'

export function newSecret(): string {
  return PREFIX + randomBytes(32).toString('base64')
}

export function signedHeaders(
  { secret, earlier }: Target,
  id: string,
  body: string,
): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000))
  const secrets = earlier && earlier.until > Date.now() ? [secret, earlier.secret] : [secret]
  const signatures = secrets.map((one) => {
    const hmac = createHmac('sha256', Buffer.from(one.slice(PREFIX.length), 'base64'))
    return `v1,${hmac.update(`${id}.${timestamp}.${body}`).digest('base64')}`
  })
  return {
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': signatures.join(' '),
  }
}
