import { Parser } from 'htmlparser2'
import type { Reading } from '../document.js'
import { assertShallow, readHtml, tidy } from './html.js'

export interface WebPage extends Reading {
  canonicalUrl?: string
}

// The classes by which the common CSS frameworks hide an element.
const HIDING_CLASSES = ['.hidden', '.d-none', '.is-hidden']
const SITE_FURNITURE = ['nav', 'button', 'select', 'dialog', 'title']

/** A whole HTML file: its content without the site around it, and what its head says about it. */
export function readWebPage(html: string): WebPage {
  let canonicalUrl: string | undefined
  const texts = { title: '', style: '' }
  let inside: keyof typeof texts | undefined
  let depth = 0
  let main: { start: number; end?: number } | undefined

  const parser: Parser = new Parser({
    onopentag(tag, { rel, href = '' }) {
      assertShallow(depth++)
      inside = tag === 'style' || (tag === 'title' && !texts.title) ? tag : undefined
      if (tag === 'link' && rel === 'canonical' && /^https?:/i.test(href)) canonicalUrl = href
      if (tag === 'main') main ??= { start: parser.startIndex }
    },
    ontext(text) {
      if (inside) texts[inside] += text
    },
    onclosetag(tag) {
      depth--
      inside = undefined
      if (tag === 'main' && main) main.end ??= parser.endIndex + 1
    },
  })
  parser.end(html)

  const hidden = new Set([...HIDING_CLASSES, ...SITE_FURNITURE, ...hiddenSelectors(texts.style)])
  const reading = readHtml(html.slice(main?.start, main?.end), hidden)
  const [first] = reading.blocks
  // A page's <title> often carries the site's name, so its heading comes first.
  const hasHeading = first?.kind === 'heading' && first.level === 1
  return {
    ...reading,
    title: hasHeading ? undefined : tidy(texts.title) || undefined,
    canonicalUrl,
  }
}

/** The plain selectors, such as ".draft", that the page's own styles hide on every screen. */
function hiddenSelectors(css: string): string[] {
  const unconditional = css
    .replace(/\/\*[^]*?(\*\/|$)/g, '')
    .replace(/@media[^{@]*\{([^{}]*\{[^{}]*\})*[^{}]*\}/g, '')
  return unconditional
    .split('}')
    .filter((rule) => /display\s*:\s*none|visibility\s*:\s*hidden/i.test(rule))
    .flatMap((rule) => rule.split('{', 1).join().split(','))
    .map((selector) => selector.trim())
    .filter((selector) => /^[.#][\w-]+$/.test(selector))
}

export function declaredCharset(bytes: Buffer): string | undefined {
  return /<meta[^>]+charset\s*=\s*["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 2048))?.[1]
}
