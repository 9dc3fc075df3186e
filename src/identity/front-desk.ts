import { setTimeout as sleep } from 'node:timers/promises'
import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { readEmail } from '../core/email-address.js'
import { AnteroomError } from '../core/errors.js'
import { readRedirect } from '../core/redirect.js'
import type { Accounts, Credentials, SignupInput } from './accounts/accounts.js'
import { isAdmin } from './accounts/users.js'
import { requireControl, requireSignedIn } from './control.js'
import {
  assertOneTarget,
  type EmailCode,
  type InvalidateTokensInput,
  type IssuedMagicLink,
  type IssueMagicLinkInput,
  type MagicLinks,
  type MailRequest,
} from './magic-links/magic-links.js'
import type { SignedIn } from './sign-in.js'
import type { Throttles } from './throttles.js'

/** The identity services as the network reaches them: behind throttles and permission checks. */
export interface FrontDesk {
  signup(input: SignupInput, caller: Caller): Promise<SignedIn>
  login(input: Credentials, caller: Caller): Promise<SignedIn>
  requestMagicLink(input: MailRequest, caller: Caller): Promise<void>
  issueMagicLink(input: IssueMagicLinkInput, caller: Caller): Promise<IssuedMagicLink>
  verifyMagicCode(input: EmailCode, caller: Caller): Promise<SignedIn>
  invalidateTokens(input: InvalidateTokensInput, caller: Caller): Promise<number>
}

interface Parts {
  accounts: Accounts
  magicLinks: MagicLinks
  throttles: Throttles
}

// Long enough that the mail is normally stored by the time of the reply.
const MAIL_REPLY_MS = 100

export function createFrontDesk(core: Core, { accounts, magicLinks, throttles }: Parts): FrontDesk {
  /** Replies after a fixed time, whatever the work finds, so timing shows nothing either. */
  async function answerAlike(work: () => Promise<void>): Promise<void> {
    const reply = sleep(MAIL_REPLY_MS)
    core.background.run('A request for mail', work)
    await reply
  }

  return {
    signup: (input, caller) => throttles.signup(caller.ip, () => accounts.signup(input, caller)),

    login: (input, caller) =>
      throttles.password(readEmail(input.email), caller.ip, () => accounts.login(input, caller)),

    async requestMagicLink(input, { ip }) {
      const email = readEmail(input.email)
      const redirectTo = readRedirect(input.redirectTo, core.config)
      await throttles.mailRequest(email, ip)
      await answerAlike(() => magicLinks.request({ email, redirectTo }))
    },

    async issueMagicLink({ redirectTo, send, ...ref }, caller) {
      const target = await requireControl(core, caller.viewer, ref)
      readRedirect(redirectTo, core.config)
      // An unverified account may be a stranger's address, which its holder could flood with mail.
      if (send && !isAdmin(caller.viewer.user)) await throttles.mailRequest(target.email, caller.ip)
      return magicLinks.issue({ userId: target.id, redirectTo, send }, caller)
    },

    verifyMagicCode: (input, caller) =>
      throttles.code(readEmail(input.email), () => magicLinks.verifyCode(input, caller)),

    async invalidateTokens(input, { viewer }) {
      assertOneTarget(input)
      if (!input.all) await requireControl(core, viewer, input)
      else if (!isAdmin(requireSignedIn(viewer))) {
        throw new AnteroomError('forbidden', "Only an admin may cancel everyone's tokens.")
      }
      return magicLinks.invalidate(input)
    },
  }
}
