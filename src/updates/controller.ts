import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import type { Prisma } from '../core/database/generated/client.js'
import { type Page, type PageRequest, readPage, UUID } from '../core/database/paging.js'
import { AnteroomError } from '../core/errors.js'
import { grantsOf, mayRead } from '../documents/may-read.js'
import { requirePermission } from '../identity/authorization.js'
import { can } from '../identity/roles/checks.js'
import { type MailProgress, progressOf } from './delivery.js'
import { admits, subscribersFor } from './readers.js'
import { changedMeanwhile, readContent, type UpdateInput, type UpdateStore } from './store.js'
import { audienceOf, toUpdate, type Update, WRITE_UPDATES } from './update.js'

interface Target {
  id: string
  /** The one that the caller has seen. */
  revision?: number | null
}

/** An update that the caller may not read does not exist for them, even if they may write updates. */
export interface UpdatesController {
  /** The published ones, or else the drafts. The latest first. */
  list(query: PageRequest & { drafts?: boolean | null }, caller: Caller): Promise<Page<Update>>
  /** Finds a draft too, for those who write updates. */
  find(id: string, caller: Caller): Promise<Update | null>
  /** Call before showing their text. It audits those that are gated. */
  noteShown(updates: Update[], caller: Caller): Promise<void>
  save(
    input: UpdateInput & { id?: string | null; revision?: number | null },
    caller: Caller,
  ): Promise<Update>
  /** Mails a published one too, unless that has been done. */
  publish(target: Target & { mail: boolean }, caller: Caller): Promise<Update>
  delete(id: string, caller: Caller): Promise<void>
  /** How many subscribers may read it now. */
  reach(update: Update, caller: Caller): Promise<number>
  progress(update: Update, caller: Caller): Promise<MailProgress | null>
}

export function createUpdatesController(core: Core, store: UpdateStore): UpdatesController {
  const { db, hooks } = core

  async function find(id: string, { viewer }: Caller): Promise<Update | null> {
    const row = UUID.test(id) ? await db.update.findUnique({ where: { id } }) : null
    if (!row || !(row.publishedAt ?? can(viewer, WRITE_UPDATES))) return null
    return (await admits(core, viewer, audienceOf(row))) ? toUpdate(row) : null
  }

  async function toChange({ id, revision }: Target, caller: Caller): Promise<Update> {
    requirePermission(caller.viewer, WRITE_UPDATES)
    const update = await find(id, caller)
    if (!update) throw new AnteroomError('not_found', 'There is no such update.')
    if (revision != null && revision !== update.revision) throw changedMeanwhile()
    return update
  }

  async function readableBy({ viewer }: Caller): Promise<Prisma.UpdateWhereInput[]> {
    const grants = await grantsOf(db, viewer)
    const audiences = await core.query<{ visibility: string; groups: string[] }>(
      'SELECT DISTINCT visibility, groups FROM updates',
    )
    return audiences
      .filter((one) => mayRead(viewer, grants, audienceOf(one)))
      .map(({ visibility, groups }) => ({ visibility, groups: { equals: groups } }))
  }

  return {
    find,

    list({ drafts, ...page }, caller) {
      if (drafts) requirePermission(caller.viewer, WRITE_UPDATES)
      return readPage(page, UUID, async (take, after) => {
        const readable = await readableBy(caller)
        // The place of a hidden update would show that it exists.
        if (readable.length === 0 || (after && !(await find(after, caller)))) return []
        const rows = await db.update.findMany({
          where: { OR: readable, publishedAt: drafts ? null : { not: null } },
          orderBy: drafts ? { id: 'desc' } : [{ publishedAt: 'desc' }, { id: 'desc' }],
          take,
          ...(after && { cursor: { id: after }, skip: 1 }),
        })
        return rows.map(toUpdate)
      })
    },

    async noteShown(updates, caller) {
      const userId = caller.viewer.user?.id ?? null
      for (const { id: updateId, visibility } of updates)
        if (visibility !== 'public') await hooks.emit('update_viewed', { userId, updateId }, caller)
    },

    async save({ id, revision, ...input }, caller) {
      requirePermission(caller.viewer, WRITE_UPDATES)
      const before = id == null ? undefined : await toChange({ id, revision }, caller)
      const content = readContent(input, before)
      if (!(await admits(core, caller.viewer, audienceOf(content))))
        throw new AnteroomError('forbidden', 'You can write only updates that you may read.')
      return store.save(content, before, caller)
    },

    publish: async (target, caller) =>
      store.publish(await toChange(target, caller), target.mail, caller),

    delete: async (id, caller) => store.delete(await toChange({ id }, caller), caller),

    async reach(update, { viewer }) {
      requirePermission(viewer, WRITE_UPDATES)
      return (await subscribersFor(core, audienceOf(update))).length
    },

    async progress({ id }, { viewer }) {
      requirePermission(viewer, WRITE_UPDATES)
      return progressOf(core, id)
    },
  }
}
