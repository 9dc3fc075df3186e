import { createHash } from 'node:crypto'
import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { networkOf } from '../core/limits/ip.js'
import type { Limit } from '../core/limits/rate-limits.js'
import { MINUTE_SECONDS } from '../core/runtime/clock.js'

export interface Rating {
  /** The `feedbackToken` that came with the answer. */
  token: string
  /** Null takes an earlier mark back. */
  helpful: boolean | null
}

/** The token is random, so its hash needs no key, and outlasts a change of the secret. */
export function hashFeedbackToken(token: string): string {
  return createHash('sha256').update(token).digest('base64url')
}

export async function rateAnswer(
  { config, db, limits }: Core,
  { ip }: Caller,
  { token, helpful }: Rating,
): Promise<void> {
  const perIp: Limit = {
    name: 'chat-feedback',
    // Room to mark every answer that the network can get, and to think again.
    max: 3 * config.chat.limitPerIp,
    windowSeconds: MINUTE_SECONDS,
    of: 'marks on answers from this network',
  }
  await limits.take([perIp, networkOf(ip)])
  const where = { feedbackHash: hashFeedbackToken(token) }
  const { count } = await db.question.updateMany({ where, data: { helpful } })
  if (count === 0)
    throw new AnteroomError('not_found', 'That answer is not known, or is no longer kept.')
}
