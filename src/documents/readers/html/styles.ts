import type { Image, Span, Style } from '../../document.js'

/** A stretch of a block's text as the parser met it, before its white space was tidied. */
export interface Run {
  text: string
  style: Style | undefined
  image?: Omit<Image, 'at'>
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

/** Finds the styled runs and the pictures in the finished text. Most blocks have neither. */
export function placeRuns(text: string, runs: Run[]): { spans?: Span[]; images?: Image[] } {
  if (!runs.some(({ style, image }) => style ?? image)) return {}
  const spans: Span[] = []
  const images: Image[] = []
  let end = 0
  let isAfterSpace = false
  let previous: Style | undefined
  for (const { text: raw, style, image } of runs) {
    if (image) images.push({ at: isAfterSpace && text[end] === ' ' ? end + 1 : end, ...image })
    else isAfterSpace = /\s/.test(raw.slice(-1))
    const words = tidy(raw)
    const start = words ? text.indexOf(words, end) : -1
    if (start < 0) continue
    end = start + words.length
    const last = spans.at(-1)
    // Word splits a stretch of one style wherever it was edited.
    if (style && previous && last && areAlike(style, previous)) last.end = end
    else if (style) spans.push({ ...style, start, end })
    previous = style
  }
  return { ...(spans.length > 0 && { spans }), ...(images.length > 0 && { images }) }
}

function areAlike(a: Style, b: Style): boolean {
  return (
    a.href === b.href && a.strong === b.strong && a.emphasis === b.emphasis && a.code === b.code
  )
}

export function tidy(text: string): string {
  // Most text is tidy already, and replacing each space with itself is slow.
  if (!/[^!-~\xae-\u167f\u2010-\u2027 ]| {2}/.test(text)) return text.trim()
  return text
    .replace(/[\u00ad\u200b\ufeff]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
}
