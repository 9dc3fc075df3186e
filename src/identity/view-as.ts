import type { Caller, User, Viewer } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { findUser, toUser, type UserRef } from './accounts/users.js'
import { refusalFor } from './authorization.js'
import { isAdmin } from './roles/checks.js'

export type Perspective = 'visitor' | 'member' | UserRef

/** Lets an admin, who may read everything, read only what someone else may. */
export interface ViewAs {
  /** Like `resume`, and audited. */
  begin(perspective: Perspective, caller: Caller): Promise<Viewer>
  /**
   * The viewer is still the admin, without their roles, so that audits and watermarks name them and
   * nothing can be done in the other's name. Only `readableBy` goes by the other person.
   */
  resume(perspective: Perspective, caller: Caller): Promise<Viewer>
}

const NO_RIGHTS = { roles: [], effectiveRoles: [], permissions: [] }

export function createViewAs({ config, db, hooks }: Core): ViewAs {
  async function personOf(perspective: Perspective, admin: User): Promise<User | null> {
    if (perspective === 'visitor') return null
    // With an id and a domain that no grant can have.
    if (perspective === 'member')
      return {
        ...admin,
        ...NO_RIGHTS,
        id: '',
        email: 'member@example.invalid',
        emailVerified: true,
      }
    const row = await findUser(db, perspective)
    if (!row) throw new AnteroomError('user_not_found', 'There is no such user.')
    return toUser(row, config)
  }

  const resume: ViewAs['resume'] = async (perspective, { viewer }) => {
    const admin = viewer.user
    if (!admin || !isAdmin(viewer)) throw refusalFor(viewer, 'Only an admin may do this.')
    const user = await personOf(perspective, admin)
    const kind = typeof perspective === 'string' ? perspective : 'user'
    const viewAs = { kind, user, adminId: admin.id } as const
    if (!user || user.banned) return { user: null, viewAs }
    const { emailVerified } = user
    return { ...viewer, user: { ...admin, ...NO_RIGHTS, emailVerified }, viewAs }
  }

  return {
    resume,
    async begin(perspective, caller) {
      const viewer = await resume(perspective, caller)
      if (viewer.viewAs) {
        const { kind, user, adminId: userId } = viewer.viewAs
        const viewedUserId = kind === 'user' && user ? user.id : null
        await hooks.emit('viewed_as', { userId, kind, viewedUserId }, caller)
      }
      return viewer
    },
  }
}
