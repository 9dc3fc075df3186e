import { domainToASCII } from 'node:url'
import { AnteroomError } from '../errors.js'

const MAX_LENGTH = 254
// ASCII only, tested before lower-casing, which would turn the Kelvin sign into a "k".
// "%" and "!" are left out because some relays route on them.
const LOCAL_PART = /^[\w#$&'*+/=?^`{|}~-]+(\.[\w#$&'*+/=?^`{|}~-]+)*$/
const TYPED_DOMAIN = /^[\p{L}\p{M}\p{N}.-]+$/u
const DOMAIN = /^([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)+[a-z][a-z\d-]{0,61}[a-z\d]$/

/** The one reading of an address: trimmed, lower-case, with the domain in ASCII. */
export function parseEmail(input: string): string | null {
  const typed = input.trim()
  if (typed.length > MAX_LENGTH) return null
  const [local = '', typedDomain = '', ...rest] = typed.split('@')
  if (rest.length > 0 || local.length > 64 || !LOCAL_PART.test(local)) return null
  // Mail software decodes "=?…?=", and could then deliver to another address.
  if (local.includes('=?') || !TYPED_DOMAIN.test(typedDomain)) return null

  const domain = domainToASCII(typedDomain)
  const address = `${local.toLowerCase()}@${domain}`
  return DOMAIN.test(domain) && address.length <= MAX_LENGTH ? address : null
}

export function readEmail(input: string): string {
  const address = parseEmail(input)
  if (address) return address
  throw new AnteroomError(
    'invalid_email',
    'Give one email address, such as ada@example.com, with only ASCII characters before the @.',
  )
}
