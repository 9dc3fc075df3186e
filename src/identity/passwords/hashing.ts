import { argon2id, hash, verify } from 'argon2'
import { randomToken } from '../../core/crypto.js'
import { characterCount } from '../../core/text.js'
import { MAX_PASSWORD_LENGTH } from './rules.js'

export interface PasswordHasher {
  hash(password: string): Promise<string>
  /** Takes as long without a stored hash as with one, so timing does not show who is registered. */
  verify(password: string, storedHash: string | undefined): Promise<boolean>
}

export async function createPasswordHasher(): Promise<PasswordHasher> {
  const cost = { type: argon2id, memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 } as const
  const decoy = await hash(randomToken(), cost)

  return {
    hash: (password) => hash(normalize(password), cost),

    async verify(password, storedHash) {
      if (characterCount(password) > MAX_PASSWORD_LENGTH) return false
      return (await verify(storedHash ?? decoy, normalize(password))) && storedHash !== undefined
    },
  }
}

/** Keyboards differ in how they encode an accented letter. */
function normalize(password: string): string {
  return password.normalize('NFKC')
}
