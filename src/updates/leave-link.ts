import type { Core } from '../core/core.js'
import { constantTimeEqual, randomToken } from '../core/crypto/crypto.js'
import { UNSUBSCRIBE_PATH } from './update.js'

interface Keyed {
  id: string
  sealedKey: string
}

const PURPOSE = 'update-subscriber'

export const newSealedKey = ({ keyring }: Core): string => keyring.seal(PURPOSE, randomToken(18))

/** Undefined for what is not a whole token. */
export const subscriberIdIn = (token: string): string | undefined =>
  /^([\da-f-]{36})\.[\w-]{24}$/.exec(token)?.[1]

function tokenOf({ keyring }: Core, { id, sealedKey }: Keyed): string {
  return `${id}.${keyring.unseal(PURPOSE, sealedKey)}`
}

export function isTokenOf(core: Core, subscriber: Keyed, token: string): boolean {
  return constantTimeEqual(tokenOf(core, subscriber), token)
}

/** The link to leave, and the headers of RFC 8058 that let a mail program offer it as a button. */
export function wayOutFor(
  core: Core,
  subscriber: Keyed,
): { unsubscribeLink: string; headers: Record<string, string> } {
  const unsubscribeLink = `${core.config.url}${UNSUBSCRIBE_PATH}?token=${tokenOf(core, subscriber)}`
  const headers = {
    'List-Unsubscribe': `<${unsubscribeLink}>`,
    'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
  }
  return { unsubscribeLink, headers }
}
