import { randomBytes } from 'node:crypto'
import { secondsFromNow } from '../../core/clock.js'
import type { Core } from '../../core/core.js'
import { constantTimeEqual, randomToken } from '../../core/crypto.js'
import type { OneTimeToken as TokenRow } from '../../core/database/generated/client.js'
import { normalizeCode } from './codes.js'

/** Each purpose, with what its tokens remember. */
interface DetailsByPurpose {
  magic_link: {
    credentialEpoch: number
    provesAddress: boolean
    redirectTo: string | null
    /** Set when the sign-in should count as older than it is, in milliseconds. */
    signedInAtMs?: number
  }
}

export type Purpose = keyof DetailsByPurpose

export interface OneTimeToken<P extends Purpose> {
  selector: string
  /** What it is about, usually an address. A new token cancels the subject's earlier one. */
  subject: string
  userId: string | null
  details: DetailsByPurpose[P]
}

export interface LinkSecret {
  selector: string
  verifier: string
}

type NewToken<P extends Purpose> = Omit<OneTimeToken<P>, 'selector'> & {
  ttlSeconds: number
  code?: string
}

type Found<P extends Purpose> = Promise<OneTimeToken<P> | null>

export interface OneTimeTokens {
  issue<P extends Purpose>(
    purpose: P,
    token: NewToken<P>,
  ): Promise<LinkSecret & { expiresAt: Date }>
  /** Looks without spending. */
  peek<P extends Purpose>(purpose: P, secret: LinkSecret): Found<P>
  consume<P extends Purpose>(purpose: P, secret: LinkSecret): Found<P>
  consumeCode<P extends Purpose>(purpose: P, subject: string, code: string): Found<P>
  /** Returns how many live tokens were cancelled. */
  cancel(where: { userId?: string; subject?: string }): Promise<number>
}

const MAX_CODE_ATTEMPTS = 5
const SELECTOR = /^[\da-f]{16}$/

/** The one store of everything that may be used once. It keeps only HMACs of the secrets. */
export function createOneTimeTokens({ db, keyring }: Core): OneTimeTokens {
  const hashOf = (purpose: string, selector: string, secret: string): string =>
    keyring.hmac(`one-time:${purpose}`, `${selector}:${secret}`)
  const unexpired = (): { expiresAt: { gt: Date } } => ({ expiresAt: { gt: new Date() } })

  async function find(purpose: Purpose, secret: LinkSecret): Promise<TokenRow | null> {
    const { selector, verifier } = secret
    if (!SELECTOR.test(selector)) return null
    const row = await db.oneTimeToken.findUnique({ where: { selector, purpose, ...unexpired() } })
    const given = hashOf(purpose, selector, verifier)
    return row && constantTimeEqual(row.verifierHash, given) ? row : null
  }

  /** Of any number of racing calls, the one whose statement removes the row wins. */
  async function spend(row: TokenRow | null): Promise<TokenRow | null> {
    if (!row) return null
    const { count } = await db.oneTimeToken.deleteMany({ where: { selector: row.selector } })
    return count === 1 ? row : null
  }

  return {
    async issue(purpose, { subject, userId, details, ttlSeconds, code }) {
      const selector = randomBytes(8).toString('hex')
      const verifier = randomToken()
      const expiresAt = secondsFromNow(ttlSeconds)
      const fields = {
        selector,
        userId,
        details,
        expiresAt,
        verifierHash: hashOf(purpose, selector, verifier),
        codeHash: code ? hashOf(`${purpose}:code`, selector, code) : null,
        codeAttempts: 0,
      }
      await db.oneTimeToken.upsert({
        where: { purpose_subject: { purpose, subject } },
        create: { purpose, subject, ...fields },
        update: fields,
      })
      return { selector, verifier, expiresAt }
    },

    peek: async (purpose, secret) => toToken(await find(purpose, secret)),
    consume: async (purpose, secret) => toToken(await spend(await find(purpose, secret))),

    async consumeCode(purpose, subject, code) {
      // Counted before it is compared, so that parallel guesses cannot exceed the five.
      const [row] = await db.oneTimeToken.updateManyAndReturn({
        where: { purpose, subject, codeAttempts: { lt: MAX_CODE_ATTEMPTS }, ...unexpired() },
        data: { codeAttempts: { increment: 1 } },
      })
      if (!row?.codeHash) return null
      const given = hashOf(`${purpose}:code`, row.selector, normalizeCode(code))
      return constantTimeEqual(row.codeHash, given) ? toToken(await spend(row)) : null
    },

    async cancel(where) {
      const { count } = await db.oneTimeToken.deleteMany({ where: { ...where, ...unexpired() } })
      return count
    },
  }
}

function toToken<P extends Purpose>(row: TokenRow | null): OneTimeToken<P> | null {
  if (!row) return null
  const { selector, subject, userId, details } = row
  return { selector, subject, userId, details: details as DetailsByPurpose[P] }
}
