/** The SDKs' types say what a server should send, and nothing checks that it did. */
export function asText(value: unknown): string {
  if (typeof value === 'string') return value
  if (typeof value === 'number') return String(value)
  if (value === undefined || value === null) return ''
  throw new Error('The provider sent something else where text belongs.')
}
