import { randomBytes } from 'node:crypto'
import { type Caller, HOST_PROGRAM, type Viewer } from '../../core/caller.js'
import { PERMISSION } from '../../core/config/identity-options.js'
import type { Core } from '../../core/core.js'
import { constantTimeEqual, randomToken } from '../../core/crypto/crypto.js'
import { AnteroomError } from '../../core/errors.js'
import { MINUTE_SECONDS, secondsSince } from '../../core/runtime/clock.js'
import { readLine } from '../accounts/profile.js'
import { accountChanged, holdUnchanged } from '../accounts/revocation.js'
import { ID, requireUser, toUser, type UserRef } from '../accounts/users.js'
import { delegationHolds, delegationOf, endLapsedDelegations } from '../delegations.js'
import { grants } from '../roles/checks.js'

export interface ApiKeyInfo {
  id: string
  name: string
  scopes: string[]
  createdAt: Date
  expiresAt: Date | null
  lastUsedAt: Date | null
}

export interface NewApiKey {
  name: string
  scopes: string[]
  expiresAt?: Date | null
}

export interface CreatedApiKey {
  apiKey: ApiKeyInfo
  /** Shown this once. */
  secret: string
}

export interface ApiKeys {
  create(ref: UserRef, key: NewApiKey, caller?: Caller): Promise<CreatedApiKey>
  list(ref: UserRef): Promise<ApiKeyInfo[]>
  revoke(ref: UserRef, keyId: string, caller?: Caller): Promise<boolean>
  authenticate(secret: string): Promise<Viewer>
}

/** Lets secret scanners, and us, tell a key from an access token. */
export const API_KEY_PREFIX = 'anteroom_'

// These narrow a key to what its owner can do anyway, so they need no permission.
const OPEN_SCOPES = ['*', 'documents:read']
const MAX_KEYS_PER_USER = 50
const PRIVATE_COLUMNS = { userId: true, secretHash: true, delegationId: true } as const

export function createApiKeys(core: Core): ApiKeys {
  const { config, db, keyring, hooks } = core
  return {
    async create(ref, input, caller = HOST_PROGRAM) {
      const account = await requireUser(db, ref)
      const { id: userId, permissions } = toUser(account, config)
      const fields = readNewKey(input, permissions)
      const id = randomBytes(8).toString('hex')
      const secret = `${API_KEY_PREFIX}${id}_${randomToken()}`
      const delegationId = await delegationOf(core, caller.viewer)

      const apiKey = await db.$transaction(async (tx) => {
        if (!(await holdUnchanged(tx, account))) throw accountChanged()
        if ((await tx.apiKey.count({ where: { userId } })) >= MAX_KEYS_PER_USER) {
          throw new AnteroomError(
            'invalid_input',
            `A user can have at most ${MAX_KEYS_PER_USER} API keys.`,
          )
        }
        const data = {
          ...fields,
          id,
          userId,
          delegationId,
          secretHash: keyring.hmac('api-key', secret),
          createdAt: new Date(),
        }
        return tx.apiKey.create({ data, omit: PRIVATE_COLUMNS })
      })
      await hooks.emit('api_key_created', { userId, keyId: id, scopes: apiKey.scopes }, caller)
      return { apiKey, secret }
    },

    list: async (ref) =>
      db.apiKey.findMany({
        where: { userId: (await requireUser(db, ref)).id },
        omit: PRIVATE_COLUMNS,
        orderBy: { createdAt: 'desc' },
      }),

    async revoke(ref, keyId, caller) {
      const { id: userId } = await requireUser(db, ref)
      if (
        !ID.test(keyId) ||
        (await db.apiKey.deleteMany({ where: { id: keyId, userId } })).count === 0
      )
        return false
      await endLapsedDelegations(core, userId)
      await hooks.emit('api_key_revoked', { userId, keyId }, caller)
      return true
    },

    async authenticate(secret) {
      const id = /_([\da-f]{16})_/.exec(secret)?.[1] ?? ''
      const key = await db.apiKey.findUnique({ where: { id }, include: { user: true } })
      const genuine = key && constantTimeEqual(key.secretHash, keyring.hmac('api-key', secret))
      if (
        !genuine ||
        key.user.banned ||
        (key.expiresAt && key.expiresAt <= new Date()) ||
        !(await delegationHolds(core, key.delegationId))
      ) {
        throw new AnteroomError('token_invalid', 'The API key is wrong, expired or revoked.')
      }
      if (!key.lastUsedAt || secondsSince(key.lastUsedAt) > MINUTE_SECONDS) {
        await db.apiKey.updateMany({ where: { id }, data: { lastUsedAt: new Date() } })
      }
      return { user: toUser(key.user, config), apiKey: { id, scopes: key.scopes } }
    },
  }
}

function readNewKey({ scopes, expiresAt, ...input }: NewApiKey, held: string[]): NewApiKey {
  const name = readLine('name', input.name, 100)
  if (!name) throw new AnteroomError('invalid_input', 'Give the key a name.')
  if (expiresAt && !(expiresAt > new Date()))
    throw new AnteroomError('invalid_input', 'expiresAt must be in the future.')
  if (scopes.length > 50 || !scopes.every((scope) => PERMISSION.test(scope))) {
    throw new AnteroomError('invalid_input', 'A scope looks like posts:write, and 50 is the most.')
  }
  const beyond = scopes.find((scope) => !OPEN_SCOPES.includes(scope) && !grants(held, scope))
  if (beyond)
    throw new AnteroomError('forbidden', `The key's owner does not have the permission ${beyond}.`)
  return { name, scopes: [...new Set(scopes)], expiresAt }
}
