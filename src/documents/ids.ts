import { createHash } from 'node:crypto'
import { posix } from 'node:path'
import { UnreadableFile } from './document.js'

export const DOCUMENT_ID = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]{0,199}$/u

// Short of the limit, to leave room for a number.
const MAX_MADE_LENGTH = 190

function dashed(name: string): string[] {
  return Array.from(
    name
      .normalize('NFC')
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-'),
  )
}

export function toId(name: string): string {
  return dashed(name).slice(0, MAX_MADE_LENGTH).join('').replace(/^-|-$/g, '')
}

/** Long paths differ at their ends, so one that does not fit is known by a hash and its last name. */
export function idOfPath(path: string): string {
  const whole = dashed(path)
  if (whole.length <= MAX_MADE_LENGTH) return toId(path)
  const hash = createHash('sha256').update(whole.join('')).digest('hex').slice(0, 10)
  return toId(`${hash}-${posix.basename(path)}`)
}

export function readId(id: string): string {
  if (DOCUMENT_ID.test(id)) return id.normalize('NFC')
  throw new UnreadableFile('its id must be 1 to 200 letters, digits, dots, - or _')
}
