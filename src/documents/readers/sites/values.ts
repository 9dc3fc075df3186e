/** What a page defines itself: its front matter, and its constants. */
export interface Values {
  fields: Map<string, unknown>
  constants: Map<string, unknown>
}

const FRONT_MATTER = /^(\$?(markdoc\.)?front[mM]atter|page(\.meta)?|\.(Page\.)?Params)\./
// Without a prefix, these more likely mean the company's than the page's.
const AMBIGUOUS = ['id', 'name', 'url']

/** The value of a name such as `page.title` or `limits.days`, if the page has it. */
export function lookUp(path: string, { fields, constants }: Values): unknown {
  const prefix = FRONT_MATTER.exec(path)?.[0] ?? ''
  const [first = '', ...rest] = path.slice(prefix.length).split('.')
  if (!prefix && constants.has(first)) return rest.reduce(fieldOf, constants.get(first))
  if (!prefix)
    return AMBIGUOUS.includes(first) ? undefined : rest.reduce(fieldOf, fields.get(first))
  const value = fields.get(first.toLowerCase()) ?? fieldOf(fields.get('params'), first)
  return rest.reduce(fieldOf, value)
}

export function fieldOf(value: unknown, name: string): unknown {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, name)
    ? (value as Record<string, unknown>)[name]
    : undefined
}

export function asText(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined
}

/** Undefined unless it is plainly true or false. Front matter has both as text. */
export function asTruth(value: unknown): boolean | undefined {
  if (value === true || value === 'true') return true
  return value === false || value === 'false' ? false : undefined
}
