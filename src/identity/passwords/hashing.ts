import { argon2id, hash, needsRehash, verify } from 'argon2'
import type { Config } from '../../core/config/options.js'
import { randomToken } from '../../core/crypto/crypto.js'
import { characterCount } from '../../core/text/characters.js'
import { MAX_PASSWORD_LENGTH } from './rules.js'
import { inHashingThread } from './threads.js'

export interface PasswordHasher {
  hash(password: string): Promise<string>
  /** Takes as long without a stored hash as with one, so timing does not show who is registered. */
  verify(password: string, storedHash: string | undefined): Promise<boolean>
  /** Whether a hash was made with another cost than today's. */
  isOutdated(storedHash: string): boolean
}

export async function createPasswordHasher({ passwords }: Config): Promise<PasswordHasher> {
  const cost = {
    type: argon2id,
    memoryCost: passwords.memoryKib,
    timeCost: passwords.timeCost,
    parallelism: 1,
  } as const
  const decoy = await hash(randomToken(), cost)

  return {
    hash: (password) => inHashingThread(() => hash(normalize(password), cost)),

    isOutdated: (storedHash) => needsRehash(storedHash, cost),

    async verify(password, storedHash) {
      if (characterCount(password) > MAX_PASSWORD_LENGTH) return false
      const matches = await inHashingThread(() => verify(storedHash ?? decoy, normalize(password)))
      return matches && storedHash !== undefined
    },
  }
}

/** Keyboards differ in how they encode an accented letter. */
function normalize(password: string): string {
  return password.normalize('NFKC')
}
