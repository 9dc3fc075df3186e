import { availableParallelism } from 'node:os'
import { argon2id, hash, needsRehash, verify } from 'argon2'
import pLimit from 'p-limit'
import type { Config } from '../../core/config/options.js'
import { randomToken } from '../../core/crypto.js'
import { characterCount } from '../../core/text.js'
import { MAX_PASSWORD_LENGTH } from './rules.js'

export interface PasswordHasher {
  hash(password: string): Promise<string>
  /** Takes as long without a stored hash as with one, so timing does not show who is registered. */
  verify(password: string, storedHash: string | undefined): Promise<boolean>
  /** Whether a hash was made with another cost than today's. */
  isOutdated(storedHash: string): boolean
}

// Signing tokens, reading files and looking up names use the same pool of threads, and get the last.
const POOL_THREADS = Number(process.env.UV_THREADPOOL_SIZE) || 4
const inPool = pLimit(Math.max(1, Math.min(availableParallelism(), POOL_THREADS - 1)))

export async function createPasswordHasher({ passwords }: Config): Promise<PasswordHasher> {
  const cost = {
    type: argon2id,
    memoryCost: passwords.memoryKib,
    timeCost: passwords.timeCost,
    parallelism: 1,
  } as const
  const decoy = await hash(randomToken(), cost)

  return {
    hash: (password) => inPool(() => hash(normalize(password), cost)),

    isOutdated: (storedHash) => needsRehash(storedHash, cost),

    async verify(password, storedHash) {
      if (characterCount(password) > MAX_PASSWORD_LENGTH) return false
      const matches = await inPool(() => verify(storedHash ?? decoy, normalize(password)))
      return matches && storedHash !== undefined
    },
  }
}

/** Keyboards differ in how they encode an accented letter. */
function normalize(password: string): string {
  return password.normalize('NFKC')
}
