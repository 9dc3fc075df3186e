import { createHash } from 'node:crypto'
import type { Caller, Viewer } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { randomToken } from '../core/crypto/crypto.js'
import type { Prisma, UpdateSubscriber } from '../core/database/generated/client.js'
import { type Page, type PageRequest, readPage, UUID } from '../core/database/paging.js'
import { AnteroomError } from '../core/errors.js'
import type { Actions } from '../core/hooks/types.js'
import { networkOf } from '../core/limits/ip.js'
import type { Limit } from '../core/limits/rate-limits.js'
import { DAY_SECONDS, HOUR_SECONDS, MINUTE_SECONDS, secondsFromNow } from '../core/runtime/clock.js'
import { readEmail } from '../core/text/email-address.js'
import { refusalFor, requirePermission } from '../identity/authorization.js'
import { isSignedIn } from '../identity/roles/checks.js'
import type { Outbox } from '../mail/outbox.js'
import { isTokenOf, newSealedKey, subscriberIdIn, wayOutFor } from './leave-link.js'
import { CONFIRM_PATH, WRITE_UPDATES } from './update.js'

export interface Subscriber {
  id: string
  email: string
  confirmedAt: Date
}

export interface Subscriptions {
  /** True if it holds at once, as for the caller's own verified address. Otherwise a link is mailed. */
  subscribe(email: string, caller: Caller): Promise<boolean>
  /** The address that a link would confirm. Changes nothing. */
  peek(token: string): Promise<string>
  confirm(token: string, caller: Caller): Promise<void>
  /** By the token of a mail, or else for the caller's own address. It can be repeated. */
  leave(token: string | undefined, caller: Caller): Promise<void>
  /** Null for a caller who has no verified address. */
  isSubscribed(caller: Caller): Promise<boolean | null>
  list(query: PageRequest & { search?: string | null }, caller: Caller): Promise<Page<Subscriber>>
  count(caller: Caller): Promise<number>
  remove(id: string, caller: Caller): Promise<void>
}

const CONFIRM_DAYS = 3
const CONFIRMED = { confirmedAt: { not: null } }

const hashOf = (token: string): string => createHash('sha256').update(token).digest('base64url')

function limit(name: string, max: number, windowSeconds: number): Limit {
  return { name: `subscribe-${name}`, max, windowSeconds, of: 'requests to subscribe' }
}

function ownAddress(viewer: Viewer): string | undefined {
  return isSignedIn(viewer) && viewer.user?.emailVerified ? viewer.user.email : undefined
}

export function createSubscriptions(core: Core, outbox: Outbox): Subscriptions {
  const { config, db, hooks, limits } = core

  /** In one statement, which is the same whether or not the address is known. */
  function store(
    email: string,
    link?: { confirmHash: string; confirmBy: Date },
  ): Promise<UpdateSubscriber> {
    return db.updateSubscriber.upsert({
      where: { email },
      create: { email, sealedKey: newSealedKey(core), ...link },
      update: { email, ...link },
    })
  }

  async function activate({ id }: UpdateSubscriber, caller: Caller): Promise<void> {
    const { count } = await db.updateSubscriber.updateMany({
      where: { id, confirmedAt: null },
      data: { confirmedAt: new Date() },
    })
    if (count > 0) await hooks.emit('subscriber_added', { subscriberId: id }, caller)
  }

  async function awaiting(token: string): Promise<UpdateSubscriber> {
    const row = await db.updateSubscriber.findFirst({
      where: { confirmHash: hashOf(token), confirmBy: { gt: new Date() } },
    })
    if (row) return row
    const message = 'This link has expired, or a newer one was sent. Subscribe again.'
    throw new AnteroomError('invalid_input', message)
  }

  async function leaving(
    token: string | undefined,
    { viewer }: Caller,
  ): Promise<UpdateSubscriber | null> {
    if (token === undefined) {
      const email = ownAddress(viewer)
      if (!email) throw refusalFor(viewer, 'Use the link at the end of any update that we mailed.')
      return db.updateSubscriber.findUnique({ where: { email } })
    }
    const id = subscriberIdIn(token)
    const row = id ? await db.updateSubscriber.findUnique({ where: { id } }) : null
    if (id && (!row || isTokenOf(core, row, token))) return row
    throw new AnteroomError('invalid_input', 'This link is not whole. Open it from the mail again.')
  }

  return {
    async subscribe(typed, caller) {
      const email = readEmail(typed)
      if (email === ownAddress(caller.viewer)) {
        await limits.take([limit('own', 20, HOUR_SECONDS), email])
        await activate(await store(email), caller)
        return true
      }
      await limits.take(
        [limit('ip', config.limits.mailRequestsPerIp, HOUR_SECONDS), networkOf(caller.ip)],
        [limit('address', 1, MINUTE_SECONDS), email],
        [limit('address-day', 3, DAY_SECONDS), email],
      )
      const token = randomToken()
      const confirmBy = secondsFromNow(CONFIRM_DAYS * DAY_SECONDS)
      const row = await store(email, { confirmHash: hashOf(token), confirmBy })
      await outbox.enqueue({
        template: 'update-confirm',
        to: email,
        user: null,
        args: { link: `${config.url}${CONFIRM_PATH}?token=${token}`, expiryDays: CONFIRM_DAYS },
        headers: wayOutFor(core, row).headers,
      })
      return false
    },

    peek: async (token) => (await awaiting(token)).email,

    confirm: async (token, caller) => activate(await awaiting(token), caller),

    async leave(token, caller) {
      const row = await leaving(token, caller)
      if (row) await dropSubscriber(core, row, 'left', caller)
    },

    async isSubscribed({ viewer }) {
      const email = ownAddress(viewer)
      if (!email) return null
      return (await db.updateSubscriber.count({ where: { email, ...CONFIRMED } })) > 0
    },

    list({ search, ...page }, { viewer }) {
      requirePermission(viewer, WRITE_UPDATES)
      // Prisma leaves the wildcards of LIKE as they are.
      const contains = search
        ?.trim()
        .toLowerCase()
        .replaceAll('\0', ' ')
        .replace(/[\\%_]/g, '\\$&')
      return readPage(page, UUID, async (take, after) => {
        const where: Prisma.UpdateSubscriberWhereInput = {
          ...CONFIRMED,
          email: { contains },
          id: { lt: after },
        }
        const rows = await db.updateSubscriber.findMany({ where, take, orderBy: { id: 'desc' } })
        return rows.flatMap(({ id, email, confirmedAt }) =>
          confirmedAt ? { id, email, confirmedAt } : [],
        )
      })
    },

    async count({ viewer }) {
      requirePermission(viewer, WRITE_UPDATES)
      return db.updateSubscriber.count({ where: CONFIRMED })
    },

    async remove(id, caller) {
      requirePermission(caller.viewer, WRITE_UPDATES)
      const row = UUID.test(id) ? await db.updateSubscriber.findUnique({ where: { id } }) : null
      if (!row) throw new AnteroomError('not_found', 'There is no such subscriber.')
      await dropSubscriber(core, row, 'removed', caller)
    },
  }
}

/** The mails that wait for them go too. */
export async function dropSubscriber(
  { db, hooks }: Core,
  { id, confirmedAt }: UpdateSubscriber,
  reason: Actions['subscriber_removed']['reason'],
  caller?: Caller,
): Promise<void> {
  const { count } = await db.updateSubscriber.deleteMany({ where: { id } })
  if (count > 0 && confirmedAt)
    await hooks.emit('subscriber_removed', { subscriberId: id, reason }, caller)
}
