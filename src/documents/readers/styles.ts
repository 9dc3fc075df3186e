import type { Span, Style } from '../document.js'

/** A stretch of a block's text as the parser met it, before its white space was tidied. */
export interface Run {
  text: string
  style: Style | undefined
}

// To the web, to an address, or with no scheme at all.
const FOLLOWABLE = /^((https?:\/\/|mailto:)\S{1,2000}|(?!\/\/)[^\s:]{1,2000})$/i
const STYLE_OF_TAG = new Map<string, Style>([
  ['strong', { strong: true }],
  ['b', { strong: true }],
  ['em', { emphasis: true }],
  ['i', { emphasis: true }],
  ['code', { code: true }],
])

/** The style inside an element, given the one around it. */
export function styleWithin(tag: string, href: string, outer?: Style): Style | undefined {
  const own = tag === 'a' && FOLLOWABLE.test(href) ? { href } : STYLE_OF_TAG.get(tag)
  return own ? { ...outer, ...own } : outer
}

/** Finds the styled runs in the finished text. Most blocks have none, and then get no field. */
export function spansOf(
  text: string,
  runs: Run[],
  tidy: (text: string) => string,
): { spans?: Span[] } {
  if (!runs.some(({ style }) => style)) return {}
  const spans: Span[] = []
  let end = 0
  let previous: Style | undefined
  for (const { text: raw, style } of runs) {
    const words = tidy(raw)
    const start = words ? text.indexOf(words, end) : -1
    if (start < 0) continue
    end = start + words.length
    const last = spans.at(-1)
    // The parser ends a run at each entity.
    if (style && style === previous && last) last.end = end
    else if (style) spans.push({ ...style, start, end })
    previous = style
  }
  return spans.length > 0 ? { spans } : {}
}
