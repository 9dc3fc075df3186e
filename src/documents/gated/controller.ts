import type { Caller, User } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import type { Page, PageRequest } from '../../core/database/paging.js'
import { networkOf } from '../../core/limits/ip.js'
import { DAY_SECONDS } from '../../core/runtime/clock.js'
import { requirePermission, requireSession } from '../../identity/authorization.js'
import type {
  Errand,
  MagicLinkPreview,
  MagicLinks,
} from '../../identity/magic-links/magic-links.js'
import type { SignedIn } from '../../identity/sign-in.js'
import { invalidLink } from '../../identity/tokens/mailed-tokens.js'
import type { LinkSecret } from '../../identity/tokens/one-time-tokens.js'
import { type AccessTerms, NO_TERMS } from './access-terms.js'
import type { Nda } from './nda.js'
import { MANAGE_ACCESS } from './notices.js'
import type { AccessRequest, AccessRequestInput } from './request.js'
import type { AccessRequests } from './requests.js'

export interface AccessLinkPreview extends MagicLinkPreview {
  draft: Errand['draft']
  terms: AccessTerms
}

export interface AccessRequestsController extends Pick<AccessRequests, 'check' | 'errandOf'> {
  readonly nda: Nda | null
  request(input: AccessRequestInput, caller: Caller): Promise<AccessRequest>
  /** For someone whose mailed link or code has just signed them in. Null if nothing is left to ask. */
  requestOnArrival(
    arrival: SignedIn,
    input: AccessRequestInput,
    caller: Caller,
  ): Promise<AccessRequest | null>
  /** What the link of a request or an invitation is for. Spends nothing. */
  peekLink(secret: LinkSecret, caller: Caller): Promise<AccessLinkPreview>
  ownTerms(caller: Caller): Promise<AccessTerms>
  own(page: PageRequest, caller: Caller): Promise<Page<AccessRequest>>
  ndaText(hash: string): Promise<string>
  /** For those who decide. */
  manage(caller: Caller): AccessRequests
}

// Each request mails every admin.
const PER_USER = { name: 'access-user', max: 5, windowSeconds: DAY_SECONDS, of: 'access requests' }
const PER_IP = { ...PER_USER, name: 'access-ip', max: 30 }

export function createAccessRequestsController(
  { db, limits }: Core,
  requests: AccessRequests,
  magicLinks: Pick<MagicLinks, 'peek'>,
): AccessRequestsController {
  async function throttled(
    user: User,
    input: AccessRequestInput,
    caller: Caller,
    hasMail: boolean,
  ): Promise<AccessRequest> {
    const refund = await limits.take([PER_USER, user.id], [PER_IP, networkOf(caller.ip)])
    return requests.request(user, input, caller, { hasMail }).catch(async (error: unknown) => {
      await refund()
      throw error
    })
  }

  return {
    get nda() {
      return requests.nda
    },
    check: (input) => {
      requests.check(input)
    },
    errandOf: (input) => requests.errandOf(input),
    request: async (input, caller) =>
      throttled(requireSession(caller.viewer).user, input, caller, false),
    requestOnArrival: async ({ user }, input, { ip, userAgent }) =>
      (await requests.isNew(user, input))
        ? throttled(user, input, { viewer: { user }, ip, userAgent }, true)
        : null,

    async peekLink(secret, caller) {
      const { draft, ...preview } = await magicLinks.peek(secret, caller)
      // Only a link that mail alone carried has one, so its holder owns the address.
      if (!draft) throw invalidLink()
      const terms = await requests.termsOf({ email: preview.email, emailVerified: true })
      return { ...preview, draft, terms }
    },

    own: (page, { viewer }) =>
      requests.list({ ...page, userId: viewer.viewAs?.user?.id ?? requireSession(viewer).userId }),
    ownTerms: async ({ viewer }) =>
      viewer.user && viewer.session
        ? requests.termsOf(viewer.viewAs?.user ?? viewer.user)
        : NO_TERMS,
    ndaText: async (hash) => (await db.nda.findUniqueOrThrow({ where: { hash } })).text,

    manage({ viewer }) {
      requirePermission(viewer, MANAGE_ACCESS)
      return requests
    },
  }
}
