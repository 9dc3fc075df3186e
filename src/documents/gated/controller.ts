import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import type { Page, PageRequest } from '../../core/database/paging.js'
import { networkOf } from '../../core/limits/ip.js'
import { DAY_SECONDS } from '../../core/runtime/clock.js'
import { requirePermission, requireSession } from '../../identity/authorization.js'
import type { Nda } from './nda.js'
import { MANAGE_ACCESS } from './notices.js'
import type { AccessRequest, AccessRequestInput } from './request.js'
import type { AccessRequests } from './requests.js'

export interface AccessRequestsController {
  nda: Nda | null
  request(input: AccessRequestInput, caller: Caller): Promise<AccessRequest>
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
): AccessRequestsController {
  return {
    nda: requests.nda,

    async request(input, caller) {
      const { user } = requireSession(caller.viewer)
      const refund = await limits.take([PER_USER, user.id], [PER_IP, networkOf(caller.ip)])
      return requests.request(user, input, caller).catch(async (error: unknown) => {
        await refund()
        throw error
      })
    },

    own: (page, { viewer }) =>
      requests.list({ ...page, userId: viewer.viewAs?.user?.id ?? requireSession(viewer).userId }),
    ndaText: async (hash) => (await db.nda.findUniqueOrThrow({ where: { hash } })).text,

    manage({ viewer }) {
      requirePermission(viewer, MANAGE_ACCESS)
      return requests
    },
  }
}
