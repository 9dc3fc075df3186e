import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { lockUntilCommit, type Transaction } from '../core/database/open.js'
import { AnteroomError } from '../core/errors.js'
import { characterCount } from '../core/text/characters.js'
import { UnreadableFile, type Visibility } from '../documents/document.js'
import { readGroups } from '../documents/sharing.js'
import { subscribersFor } from './readers.js'
import { cleanLine, cleanText } from './text.js'
import {
  audienceOf,
  DRAFTS_LOCK,
  MAX_BODY_LENGTH,
  MAX_TITLE_LENGTH,
  toUpdate,
  type Update,
} from './update.js'

export interface UpdateInput {
  title?: string | null
  body?: string | null
  visibility?: Visibility | null
  groups?: string[] | null
}

export type Content = Pick<Update, 'title' | 'body' | 'visibility' | 'groups'>

/** Changes updates, and checks no permission. A change is refused unless `before` is still current. */
export interface UpdateStore {
  save(content: Content, before: Update | undefined, caller: Caller): Promise<Update>
  publish(before: Update, mail: boolean, caller: Caller): Promise<Update>
  delete(before: Update, caller: Caller): Promise<void>
}

export function createUpdateStore(core: Core, sendMails: () => void): UpdateStore {
  const { db, hooks } = core

  function changing<T>(
    { id, revision }: Update,
    work: (tx: Transaction) => Promise<T>,
  ): Promise<T> {
    return db.$transaction(async (tx) => {
      await lockUntilCommit(tx, DRAFTS_LOCK)
      if ((await tx.update.count({ where: { id, revision } })) === 0) throw changedMeanwhile()
      return work(tx)
    })
  }

  return {
    async save(content, before, caller) {
      if (before && isSame(content, before)) return before
      const data = { ...content, updatedAt: new Date() }
      const row = await (before
        ? changing(before, (tx) =>
            tx.update.update({
              where: { id: before.id },
              data: { ...data, gathered: null, revision: { increment: 1 } },
            }),
          )
        : db.update.create({ data }))
      await hooks.emit('update_saved', { updateId: row.id, visibility: row.visibility }, caller)
      return toUpdate(row)
    },

    async publish(before, mail, caller) {
      const { id, visibility } = before
      const ids = mail ? await subscribersFor(core, audienceOf(before)) : []
      const now = new Date()
      const { row, isNews } = await changing(before, async (tx) => {
        const where = { id }
        const { publishedAt, mailedAt } = await tx.update.findUniqueOrThrow({ where })
        const isMailed = mail && !mailedAt
        const data = {
          ...(!publishedAt && { publishedAt: now, updatedAt: now, gathered: null }),
          ...(isMailed && { mailedAt: now, recipients: await enqueue(tx, id, ids) }),
        }
        return { row: await tx.update.update({ where, data }), isNews: isMailed || !publishedAt }
      })
      sendMails()
      const { recipients } = row
      if (isNews)
        await hooks.emit('update_published', { updateId: id, visibility, recipients }, caller)
      return toUpdate(row)
    },

    async delete(before, caller) {
      await changing(before, (tx) => tx.update.delete({ where: { id: before.id } }))
      await hooks.emit('update_deleted', { updateId: before.id }, caller)
    },
  }
}

/** Selects the subscribers again, since one may have left in the meantime. */
function enqueue(tx: Transaction, updateId: string, subscriberIds: string[]): Promise<number> {
  return tx.$executeRaw`
    INSERT INTO update_deliveries ("updateId", "subscriberId", "nextAttemptAt")
    SELECT ${updateId}::text, id, ${new Date().toISOString()}::text::timestamp
    FROM update_subscribers
    WHERE id IN (SELECT unnest(string_to_array(${subscriberIds.join()}::text, ',')))
    FOR KEY SHARE`
}

export function changedMeanwhile(): AnteroomError {
  const message = 'This update has changed since you opened it. Read it again first.'
  return new AnteroomError('conflict', message)
}

function isSame(a: Content, b: Content): boolean {
  return (['title', 'body', 'visibility', 'groups'] as const).every(
    (field) => String(a[field]) === String(b[field]),
  )
}

/** What is left out stays as it was. */
export function readContent(input: UpdateInput, before?: Update): Content {
  const visibility = input.visibility ?? before?.visibility ?? 'public'
  const isRestricted = visibility === 'restricted'
  const groups = groupsOf(input.groups ?? (isRestricted ? before?.groups : undefined) ?? [])
  if (groups.length > 0 && !isRestricted)
    throw new AnteroomError('invalid_input', 'Only a restricted update can have groups.')
  return {
    title: within('title', cleanLine(input.title ?? before?.title ?? ''), MAX_TITLE_LENGTH),
    body: within('text', cleanText(input.body ?? before?.body ?? ''), MAX_BODY_LENGTH),
    visibility,
    groups,
  }
}

function within(name: string, text: string, most: number): string {
  if (text && characterCount(text) <= most) return text
  const message = `An update needs a ${name} of 1 to ${most.toLocaleString('en')} characters.`
  throw new AnteroomError('invalid_input', message)
}

function groupsOf(names: string[]): string[] {
  try {
    return readGroups(names)
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error
    throw new AnteroomError('invalid_input', `The update cannot be saved: ${error.message}.`)
  }
}
