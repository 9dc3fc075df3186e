import type { Output } from './output.js'
import type { Source } from './source.js'
import type { Values } from './values.js'

/** The state of reading one page. */
export interface Page extends Values {
  source: Source
  output: Output
  /** Braces hold JavaScript, and Markdown goes on inside HTML. */
  isMdx: boolean
  /** What is being written is where a link or an image leads. */
  inTarget: boolean
  /** The names of what was left out, by kind. */
  omitted: Map<Omission, Set<string>>
  /** The tags that are closed somewhere. */
  closed?: Set<string>
  /** Where a fence ends whose content is part of the page. */
  unwrappedFence?: number
  /** Turns the markup in a title into plain Markdown. */
  inline(text: string): string
}

/** Reads the markup at `start` and gives its end, or undefined if it is only text. */
export type Rule = (page: Page, start: number) => number | undefined

const WARNINGS = {
  include: 'what it includes from other files is left out',
  component: 'what its components or shortcodes would show is left out',
  condition: 'text that depends on a condition is left out',
  expression: 'what its code would compute is left out',
  unclosed: 'a comment or hidden part is never closed, so all after it is left out',
}
export type Omission = keyof typeof WARNINGS
const MAX_NAMED = 3

export function omit({ omitted, output }: Page, kind: Omission, name = ''): void {
  if (output.isHidden && kind !== 'unclosed') return
  const names = omitted.get(kind) ?? new Set()
  omitted.set(kind, name ? names.add(name.replace(/\s+/g, ' ').slice(0, 60)) : names)
}

export function warningsOf({ omitted }: Page): string[] {
  return [...omitted].map(([kind, names]) => {
    const named = [...names].slice(0, MAX_NAMED).join(', ')
    const more = names.size > MAX_NAMED ? ` and ${names.size - MAX_NAMED} more` : ''
    return WARNINGS[kind] + (named && ` (${named}${more})`)
  })
}

/** Text that means itself, in Markdown and in HTML alike. */
export function escape(text: string): string {
  return text.replace(/[&<>"*_`~|[\]\\\n]/g, (mark) => `&#${mark.charCodeAt(0)};`)
}

/** A space would end a link's target. */
export function toTarget(text: string): string {
  return text.replace(/\{%|%\}|[ \t\n{}<>"'()|\\]/g, (marks) =>
    Buffer.from(marks).toString('hex').toUpperCase().replace(/../g, '%$&'),
  )
}

/** Writes a value or a placeholder so that it comes out as it is. */
export function writeText(page: Page, text: string): void {
  page.source.spend(text.length)
  page.output.write(page.inTarget ? toTarget(text) : escape(text))
}

/** For markup that shows nothing. If it has a line to itself, that goes too, so a table stays whole. */
export function skip({ source, output }: Page, end: number): number {
  const rest = output.isFresh && !output.isHidden && source.at(/[ \t]*\n/y, end)
  if (!rest) return end
  output.dropLine()
  return end + rest[0].length
}

/** The sign for an icon that says yes or no, as in a table of features. Other icons say nothing. */
export function signOf(icon: string): string {
  const words = icon.replace(/(?<=[a-z])(?=[A-Z])/g, '-').toLowerCase()
  if (/(^|[- ])(check|checkmark|tick|checkbox-marked)($|-(?!list))/.test(words)) return '✓'
  return /(^|[- ])(close|x|xmark|cross|times|cancel)($|-(?!twitter))/.test(words) ? '✗' : ''
}
