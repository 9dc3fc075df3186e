import { DAY_SECONDS, HOUR_SECONDS, MINUTE_SECONDS } from '../core/clock.js'
import type { Core } from '../core/core.js'
import { type ErrorCode, hasCode } from '../core/errors.js'
import { networkOf } from '../core/ip.js'
import type { Limit, Refund } from '../core/rate-limits.js'
import { createTurns } from '../core/turns.js'

/** Every limit counts unknown addresses like known ones, so that none shows who is registered. */
export interface Throttles {
  signup<T>(ip: string | null, attempt: () => Promise<T>): Promise<T>
  password<T>(email: string, ip: string | null, attempt: () => Promise<T>): Promise<T>
  code<T>(email: string, attempt: () => Promise<T>): Promise<T>
  mailRequest(email: string, ip: string | null): Promise<void>
}

export function createThrottles({ config, limits }: Core): Throttles {
  const limit = (name: string, max: number, windowSeconds: number, of: string): Limit => ({
    name,
    max,
    windowSeconds,
    of,
  })
  const failures = (name: string, max: number): Limit =>
    limit(name, max, 15 * MINUTE_SECONDS, 'wrong passwords')

  const max = config.limits
  const signupsPerIp = limit('signup-ip', max.signupsPerIp, HOUR_SECONDS, 'sign-ups')
  const mailPerIp = limit('mail-ip', max.mailRequestsPerIp, HOUR_SECONDS, 'requests for mail')
  const mailPerAddress = limit('mail-address', 1, MINUTE_SECONDS, 'requests for this address')
  const wrongCodes = limit('code-address', 20, DAY_SECONDS, 'wrong codes for this address')
  // The tight limit is on the pair, so that a stranger's guesses do not lock the owner out.
  const failuresPerPair = failures('password-pair', 5)
  const failuresPerIp = failures('password-ip', max.passwordFailuresPerIp)
  const failuresPerAddress = failures('password-address', max.passwordFailuresPerAddress)
  const inTurn = createTurns()

  return {
    async signup(ip, attempt) {
      const refund = await limits.take([signupsPerIp, networkOf(ip)])
      try {
        return await attempt()
      } catch (error) {
        // A taken address counts, since probing for those is how a user list gets harvested.
        if (!hasCode(error, 'user_exists', 'forbidden')) await refund()
        throw error
      }
    },

    password(email, ip, attempt) {
      const network = networkOf(ip)
      const pair = `${email} ${network}`
      // In turn, or six right passwords at the same moment would look like six guesses.
      return inTurn(pair, async () => {
        const refund = await limits.take(
          [failuresPerPair, pair],
          [failuresPerIp, network],
          [failuresPerAddress, email],
        )
        return countOnly('invalid_credentials', refund, attempt)
      })
    },

    code: async (email, attempt) =>
      countOnly('invalid_otp', await limits.take([wrongCodes, email]), attempt),

    async mailRequest(email, ip) {
      await limits.take([mailPerIp, networkOf(ip)], [mailPerAddress, email])
    },
  }
}

/** An attempt is paid for in advance, so parallel guesses count, and refunded unless it was wrong. */
async function countOnly<T>(
  wrong: ErrorCode,
  refund: Refund,
  attempt: () => Promise<T>,
): Promise<T> {
  const result = await attempt().catch(async (error: unknown) => {
    if (!hasCode(error, wrong)) await refund()
    throw error
  })
  await refund()
  return result
}
