import type { Keyring } from './crypto.js'

/** Stands for a user, or a visitor's network, in the question log. */
export function visitorHash(keyring: Keyring, userIdOrNetwork: string): string {
  return keyring.hmac('visitor', userIdOrNetwork).slice(0, 16)
}
