import { LinkifyIt } from 'linkify-it'

export interface LinkFilter {
  /** Takes what `linksIn` gives. */
  allow(links: string[]): void
  push(text: string): string
  flush(): string
}

const REMOVED = '(link removed)'
// What a client might turn into a link, even without a scheme: example.com, name@example.com.
const linkifier = new LinkifyIt({ fuzzyLink: true, fuzzyEmail: true, fuzzyIP: true })
// And what it does not know: any scheme, any ending before a path, and a Markdown or HTML target.
const EXPLICIT =
  /(?:[a-z][a-z\d+.-]{0,30}:)?[/\\]{2}\S+|\b(?:javascript|data|mailto|tel):\S+|\bwww\.\S+|\b[a-z\d-]{1,63}\.[a-z]{2,24}[/?]\S+|(?<=\]\()[^\s)]+/gi
const TRAILING_PUNCTUATION = /(?<![.,;:!?)\]>"'”’])[.,;:!?)\]>"'”’]+$|[。，、；！？）].*$/u
// Scripts without spaces would otherwise be held back to the end.
const BOUNDARY = /[\s。，、；！？]/u
const MAX_WORD_LENGTH = 4000

/** Passes text on word by word, without any link that the retrieved passages do not hold. */
export function createLinkFilter(): LinkFilter {
  const allowed = new Set<string>()
  let held = ''

  const clean = (text: string): string =>
    replaceLinks(text, (link) => (allowed.has(keyOf(link)) ? link : REMOVED))

  return {
    allow(links) {
      for (const link of links) allowed.add(link)
    },

    push(text) {
      let end = text.length
      while (end > 0 && !BOUNDARY.test(text.charAt(end - 1))) end--
      const ready = end > 0 ? held + text.slice(0, end) : ''
      if (end > 0) held = ''
      held += text.slice(end, end + MAX_WORD_LENGTH - held.length)
      return clean(ready)
    },

    flush() {
      const rest = clean(held)
      held = ''
      return rest
    },
  }
}

export function linksIn(text: string): string[] {
  const links = new Set<string>()
  replaceLinks(text, (link) => (links.add(keyOf(link)), link))
  return [...links]
}

function replaceLinks(text: string, replace: (link: string) => string): string {
  const explicit = text.replace(EXPLICIT, (match) => {
    const link = match.replace(TRAILING_PUNCTUATION, '')
    return link ? replace(link) + match.slice(link.length) : match
  })
  let done = 0
  const pieces = (linkifier.match(explicit) ?? []).map(({ index, lastIndex, raw }) => {
    const before = explicit.slice(done, index)
    done = lastIndex
    return before + replace(raw)
  })
  return pieces.join('') + explicit.slice(done)
}

function keyOf(link: string): string {
  return link.replace(/^(https?:\/\/|mailto:)/i, '').replace(/\/$/, '')
}
