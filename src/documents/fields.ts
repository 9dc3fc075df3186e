/** A field's or a column's name, whatever its case and spacing. */
export function squeeze(name: string): string {
  return name.toLowerCase().replace(/[^a-z]/g, '')
}

/** Undefined for what is neither a yes nor a no. */
export function parseFlag(text: string): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(text)) return true
  return /^(false|no|off|0)$/i.test(text) ? false : undefined
}
