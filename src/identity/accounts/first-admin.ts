import type { Config } from '../../core/config/options.js'
import type { Core } from '../../core/core.js'
import type { Transaction } from '../../core/database/open.js'
import { AnteroomError, hasCode, messageOf } from '../../core/errors.js'
import { ADMIN_ROLE, adminRoles } from '../roles/hierarchy.js'
import { whereInForce } from '../roles/in-force.js'
import type { Accounts } from './accounts.js'

export async function hasAdmin(db: Transaction, config: Config): Promise<boolean> {
  return (await db.user.findFirst({ where: whereInForce(adminRoles(config)) })) !== null
}

/** Creates the admin of the settings, if there is no admin yet. */
export async function ensureFirstAdmin(core: Core, accounts: Accounts): Promise<void> {
  const { config, db, log } = core
  if (!config.admin || (await hasAdmin(db, config))) return

  try {
    const admin = await accounts.create({
      ...config.admin,
      emailVerified: true,
      roles: [ADMIN_ROLE],
    })
    log.info({ userId: admin.id }, 'Created the first admin')
  } catch (error) {
    if (hasCode(error, 'weak_password')) {
      const message = `ANTEROOM_ADMIN_PASSWORD (option admin.password) is too weak. ${messageOf(error)}`
      throw new AnteroomError('invalid_config', message)
    }
    if (!hasCode(error, 'user_exists')) throw error
    // Another node may have just created it. Otherwise anyone could have signed up with it.
    if (await hasAdmin(db, config)) return
    log.warn(
      'No admin was created: ANTEROOM_ADMIN_EMAIL belongs to an existing account, which is never promoted. Choose another address.',
    )
  }
}
