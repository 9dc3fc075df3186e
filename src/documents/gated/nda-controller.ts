import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { UUID } from '../../core/database/paging.js'
import { AnteroomError } from '../../core/errors.js'
import { networkOf } from '../../core/limits/ip.js'
import { HOUR_SECONDS } from '../../core/runtime/clock.js'
import {
  requirePermission,
  requireRecentSignIn,
  requireSession,
} from '../../identity/authorization.js'
import { can } from '../../identity/roles/checks.js'
import type { NamedFile } from '../controller.js'
import type { NdaVersions } from './nda-versions.js'
import { MANAGE_ACCESS } from './notices.js'
import { receiptOf } from './receipt.js'
import { toAccessRequest } from './request.js'

export const MANAGE_NDA = 'system:manage'

export interface NdaController {
  /** The file of the NDA in force. Like its text, it is for anyone. */
  original(caller: Caller): Promise<NamedFile>
  /** For the request's own user, and for those who decide. */
  receipt(requestId: string, caller: Caller): Promise<NamedFile>
  manage(caller: Caller): NdaVersions
}

const FILES = { name: 'nda-file', max: 60, windowSeconds: HOUR_SECONDS, of: 'downloads' }
const RECEIPTS = { name: 'receipt', max: 120, windowSeconds: HOUR_SECONDS, of: 'receipts' }

export function createNdaController(core: Core, versions: NdaVersions): NdaController {
  const { db, limits } = core
  return {
    async original({ viewer, ip }) {
      await limits.take([FILES, viewer.user?.id ?? networkOf(ip)])
      return versions.currentFile()
    },

    async receipt(id, { viewer, ip }) {
      const userId = can(viewer, MANAGE_ACCESS) ? undefined : requireSession(viewer).userId
      const row = UUID.test(id) && (await db.accessRequest.findFirst({ where: { id, userId } }))
      if (!row) throw new AnteroomError('not_found', 'There is no such access request.')
      await limits.take([RECEIPTS, viewer.user?.id ?? networkOf(ip)])
      return receiptOf(core, toAccessRequest(row))
    },

    manage({ viewer }) {
      requirePermission(viewer, MANAGE_NDA)
      return {
        ...versions,
        async publish(id, caller) {
          requireRecentSignIn(viewer)
          return versions.publish(id, caller)
        },
      }
    },
  }
}
