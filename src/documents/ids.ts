import { UnreadableFile } from './document.js'

export const DOCUMENT_ID = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]{0,199}$/u

export function toId(name: string): string {
  const dashed = name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
  // Short of the limit, to leave room for a number.
  return Array.from(dashed).slice(0, 190).join('').replace(/^-|-$/g, '')
}

export function readId(id: string): string {
  if (DOCUMENT_ID.test(id)) return id.normalize('NFC')
  throw new UnreadableFile('its id must be 1 to 200 letters, digits, dots, - or _')
}
