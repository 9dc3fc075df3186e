import { ANONYMOUS, type Caller, type Viewer } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import type { Page } from '../../core/database/paging.js'
import { AnteroomError } from '../../core/errors.js'
import {
  type AuditEvent,
  type AuditQuery,
  listAuditEvents,
} from '../../core/observability/audit-log.js'
import { requirePermission } from '../authorization.js'
import type { Identity } from '../identity.js'

/** Running the installation. */
export interface SystemController {
  auditLog(query: AuditQuery, caller: Caller): Promise<Page<AuditEvent>>
  introspect(token: string, caller: Caller): Promise<Viewer>
  rotateKeys(caller: Caller): Promise<string>
  resetThrottles(everything: boolean, caller: Caller): Promise<number>
  sendTestMail(email: string | null | undefined, caller: Caller): Promise<void>
}

export function createSystemController(
  { db }: Core,
  { authenticator, magicLinks, signingKeys, throttles }: Identity,
): SystemController {
  function withPermission<T>(permission: string, { viewer }: Caller, work: () => T): T {
    requirePermission(viewer, permission)
    return work()
  }

  return {
    auditLog: (query, caller) =>
      withPermission('audit:read', caller, () => listAuditEvents(db, query)),
    introspect: (token, caller) =>
      withPermission('tokens:introspect', caller, async () => {
        const outcome = await authenticator.check(token)
        return outcome instanceof AnteroomError ? ANONYMOUS : outcome
      }),
    rotateKeys: (caller) =>
      withPermission('system:manage', caller, () => signingKeys.rotate(caller)),
    resetThrottles: (everything, caller) =>
      withPermission('system:manage', caller, () => throttles.reset({ everything }, caller)),
    sendTestMail: (email, caller) =>
      withPermission('system:manage', caller, () =>
        magicLinks.sendTest(email ?? caller.viewer.user?.email ?? ''),
      ),
  }
}
