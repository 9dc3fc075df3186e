import { randomBytes } from 'node:crypto'
import type { SignInMethod } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { constantTimeEqual, randomToken } from '../../core/crypto/crypto.js'
import type { OneTimeToken as TokenRow } from '../../core/database/generated/client.js'
import { secondsFromNow } from '../../core/runtime/clock.js'
import type { UserRow } from '../accounts/users.js'
import { delegationHolds } from '../delegations.js'
import { normalizeCode } from './codes.js'

interface PasswordlessDetails {
  provesAddress: boolean
  /** The address, on an invitation's link, whose subject is not the bare address. */
  invitee?: string
  draft?: Record<string, string | null>
  redirectTo?: string | null
  signedInAtMs?: number
  delegationId?: string | null
}

/** Each purpose, with what its tokens remember. None of it may be a secret. */
interface DetailsByPurpose {
  magic_link: PasswordlessDetails
  email_otp: PasswordlessDetails
  setup: object
  verify_email: object
  reset_password: { redirectTo: string | null }
  change_email: { email: string }
  mfa_challenge: {
    method: SignInMethod
    redirectTo?: string | null
    rememberMe?: boolean | null
    signedInAtMs?: number
    delegationId?: string | null
  }
  oauth_code: { challenge: string; redirectTo: string | null }
  oauth_state: {
    challenge?: string
    binding: string
    redirectTo: string | null
    popup: { origin: string; cookieMode: boolean } | null
  }
}

export type DetailsOf<P extends Purpose> = DetailsByPurpose[P]
export type Purpose = keyof DetailsByPurpose

export interface OneTimeToken<P extends Purpose> {
  selector: string
  /** What it is about, usually an address. A new token cancels the subject's earlier one. */
  subject: string
  userId: string | null
  details: DetailsByPurpose[P] & { credentialEpoch?: number; delegationId?: string | null }
}

export interface LinkSecret {
  selector: string
  verifier: string
}

interface NewToken<P extends Purpose> {
  subject: string
  account: UserRow | null
  details: DetailsByPurpose[P]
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
  /** The token's account, unless its credentials were revoked or its delegation has ended. */
  holderOf(token: OneTimeToken<Purpose>): Promise<UserRow | null>
  /** Returns how many live tokens were cancelled. */
  cancel(purposes: Purpose[], where: { userId?: string; subject?: string }): Promise<number>
}

const MAX_CODE_ATTEMPTS = 5
const SELECTOR = /^[\da-f]{16}$/

/** The one store of everything that may be used once. It keeps only HMACs of the secrets. */
export function createOneTimeTokens(core: Core): OneTimeTokens {
  const { db, keyring } = core
  const hashOf = (purpose: string, selector: string, secret: string): string =>
    keyring.hmac(`one-time:${purpose}`, `${selector}:${secret}`)
  const unexpired = (): { expiresAt: { gt: Date } } => ({ expiresAt: { gt: new Date() } })

  async function find(purpose: Purpose, secret: LinkSecret): Promise<TokenRow | null> {
    const { selector, verifier } = secret
    if (!SELECTOR.test(selector)) return null
    // By its key alone. Told the purpose too, PostgreSQL may go through every token of that purpose.
    const row = await db.oneTimeToken.findUnique({ where: { selector } })
    if (row?.purpose !== purpose || row.expiresAt <= new Date()) return null
    const given = hashOf(purpose, selector, verifier)
    return constantTimeEqual(row.verifierHash, given) ? row : null
  }

  /** Of any number of racing calls, the one whose statement removes the row wins. */
  async function spend(row: TokenRow | null): Promise<TokenRow | null> {
    if (!row) return null
    const { count } = await db.oneTimeToken.deleteMany({ where: { selector: row.selector } })
    return count === 1 ? row : null
  }

  return {
    async issue(purpose, { subject, account, details, ttlSeconds, code }) {
      const selector = randomBytes(8).toString('hex')
      const verifier = randomToken()
      const expiresAt = secondsFromNow(ttlSeconds)
      const fields = {
        selector,
        userId: account?.id ?? null,
        details: Object.assign({ credentialEpoch: account?.credentialEpoch }, details) as object,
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

    holderOf: async ({ userId, details: { credentialEpoch = -1, delegationId } }) =>
      (await delegationHolds(core, delegationId))
        ? db.user.findUnique({ where: { id: userId ?? '', credentialEpoch } })
        : null,

    async cancel(purposes, where) {
      const { count } = await db.oneTimeToken.deleteMany({
        where: { ...where, purpose: { in: purposes }, ...unexpired() },
      })
      return count
    },
  }
}

function toToken<P extends Purpose>(row: TokenRow | null): OneTimeToken<P> | null {
  if (!row) return null
  const { selector, subject, userId, details } = row
  return { selector, subject, userId, details: details as OneTimeToken<P>['details'] }
}

/** Both halves as the one string that clients pass around. */
export function joinSecret({ selector, verifier }: LinkSecret): string {
  return `${selector}.${verifier}`
}

export function splitSecret(token: string): LinkSecret {
  return { selector: token.slice(0, 16), verifier: token[16] === '.' ? token.slice(17) : '' }
}
