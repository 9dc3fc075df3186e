import { type Caller, HOST_PROGRAM, type SignInMethod } from '../../core/caller.js'
import { secondsSince } from '../../core/clock.js'
import type { Core } from '../../core/core.js'
import { readEmail } from '../../core/email-address.js'
import { AnteroomError } from '../../core/errors.js'
import { readRedirect } from '../../core/redirect.js'
import type { Outbox } from '../../mail/outbox.js'
import { findUser, requireUser, toUser, type UserRef, type UserRow } from '../accounts/users.js'
import type { SignedIn, SignIn } from '../sign-in.js'
import { CROCKFORD_BASE32, displayCode, normalizeCode, randomCode } from '../tokens/codes.js'
import type { LinkSecret, OneTimeToken, OneTimeTokens } from '../tokens/one-time-tokens.js'

export interface IssueMagicLinkInput extends UserRef {
  redirectTo?: string | null
  send?: boolean
}

export interface IssuedMagicLink {
  userId: string
  linkUrl: string
  /** As it is shown: XXX-XXX. */
  code: string
  selector: string
  expiresAt: Date
}

export interface MailRequest {
  email: string
  redirectTo?: string | null
}

export interface EmailCode {
  email: string
  code: string
}

/** Exactly one of the three. */
export interface InvalidateTokensInput extends UserRef {
  all?: boolean | null
}

export interface MagicLinks {
  /** Hands the secrets to the caller, so the link signs in but does not verify the address. */
  issue(input: IssueMagicLinkInput, caller?: Caller): Promise<IssuedMagicLink>
  send(link: Omit<IssuedMagicLink, 'selector'>): Promise<void>
  /** Mails a link that verifies the address. Does nothing for an address that cannot sign in. */
  request(input: MailRequest): Promise<void>
  /** The address that a link would sign in. Spends nothing. */
  peek(secret: LinkSecret): Promise<string>
  verifyLink(secret: LinkSecret, caller?: Caller): Promise<SignedIn>
  verifyCode(input: EmailCode, caller?: Caller): Promise<SignedIn>
  invalidate(input: InvalidateTokensInput): Promise<number>
}

type Token = OneTimeToken<'magic_link'>

export function createMagicLinks(
  { config, db, hooks }: Core,
  { tokens, signIn, outbox }: { tokens: OneTimeTokens; signIn: SignIn; outbox: Outbox },
): MagicLinks {
  async function mint(
    { id: userId, email, credentialEpoch }: UserRow,
    details: Omit<Token['details'], 'credentialEpoch'>,
  ): Promise<IssuedMagicLink> {
    const code = randomCode(CROCKFORD_BASE32, config.magicLinks.codeLength)
    const { selector, verifier, expiresAt } = await tokens.issue('magic_link', {
      subject: email,
      userId,
      code,
      ttlSeconds: config.magicLinks.ttlSeconds,
      details: { ...details, credentialEpoch },
    })
    await hooks.emit('token_issued', { userId, selector })
    const linkUrl = `${config.url}/auth/verify?s=${selector}&v=${verifier}`
    return { userId, linkUrl, code: displayCode(code), selector, expiresAt }
  }

  const send: MagicLinks['send'] = async ({ userId, linkUrl, code: shown, expiresAt }) => {
    const user = toUser(await requireUser(db, { userId }))
    const code = normalizeCode(shown)
    const args = {
      link: linkUrl,
      code,
      codeDisplay: displayCode(code),
      expiresAt: expiresAt.toISOString(),
      expiryMinutes: Math.ceil(-secondsSince(expiresAt) / 60),
    }
    await outbox.enqueue({ template: 'magic-link', to: user.email, user, args, expiresAt })
  }

  async function redeem(
    token: Token | null,
    attempt: { email: string | null; method: SignInMethod },
    caller: Caller,
  ): Promise<SignedIn> {
    const { method } = attempt
    const account = token?.userId ? await findUser(db, { userId: token.userId }) : null
    if (!token || account?.credentialEpoch !== token.details.credentialEpoch) {
      const error = method === 'magic_link' ? invalidLink() : invalidCode()
      throw await signIn.failed(error, attempt, caller)
    }
    const { provesAddress, redirectTo, signedInAtMs = Date.now() } = token.details
    const arrival = { account, method, provesAddress, redirectTo }
    const result = await signIn.complete({ ...arrival, signedInAt: new Date(signedInAtMs) }, caller)
    await hooks.emit('token_consumed', { userId: account.id, selector: token.selector })
    return result
  }

  return {
    send,

    async issue(input, { viewer } = HOST_PROGRAM) {
      const redirectTo = readRedirect(input.redirectTo, config)
      const account = await requireUser(db, input)
      if (account.banned) throw new AnteroomError('user_banned', 'This account is banned.')
      // Or a stolen session could stay "recently signed in" for ever, by links to itself.
      const ownSession = viewer.user?.id === account.id ? viewer.session : undefined
      const signedInAtMs = ownSession?.signedInAt.getTime()
      const link = await mint(account, { provesAddress: false, redirectTo, signedInAtMs })
      if (input.send) await send(link)
      return link
    },

    async request(input) {
      const redirectTo = readRedirect(input.redirectTo, config)
      const account = await findUser(db, { email: input.email })
      if (!account || account.banned) return
      await send(await mint(account, { provesAddress: true, redirectTo }))
    },

    async peek(secret) {
      const token = await tokens.peek('magic_link', secret)
      if (!token) throw invalidLink()
      return token.subject
    },

    async verifyLink(secret, caller = HOST_PROGRAM) {
      const token = await tokens.consume('magic_link', secret)
      return redeem(token, { email: null, method: 'magic_link' }, caller)
    },

    async verifyCode(input, caller = HOST_PROGRAM) {
      const email = readEmail(input.email)
      const token = await tokens.consumeCode('magic_link', email, input.code)
      return redeem(token, { email, method: 'magic_code' }, caller)
    },

    async invalidate(input) {
      assertOneTarget(input)
      const { userId, email, all } = input
      const where = all ? {} : email ? { subject: readEmail(email) } : undefined
      const count = await tokens.cancel(where ?? { userId: (await requireUser(db, { userId })).id })
      await hooks.emit('tokens_invalidated', { count })
      return count
    },
  }
}

export function assertOneTarget({ userId, email, all }: InvalidateTokensInput): void {
  if ([userId != null, email != null, all === true].filter(Boolean).length !== 1) {
    throw new AnteroomError('invalid_input', 'Give exactly one of userId, email and all: true.')
  }
}

function invalidLink(): AnteroomError {
  const message = 'This link has expired, was already used, or was replaced by a newer one.'
  return new AnteroomError('invalid_magic_link', message)
}

function invalidCode(): AnteroomError {
  return new AnteroomError('invalid_otp', 'This code is wrong, expired or already used.')
}
