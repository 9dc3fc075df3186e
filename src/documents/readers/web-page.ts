import type { Reading } from '../document.js'
import { readElements, tidy } from './html.js'
import { type Element, find, findAll, parseHtml, textOf } from './html/elements.js'
import { type LeftOut, warningsOf } from './html/left-out.js'
import { mendExport } from './html/page-exports.js'
import { applyStyles } from './html/page-styles.js'
import { contentOf } from './html/site-furniture.js'

export interface WebPage extends Reading {
  canonicalUrl?: string
}

// With less text than this, a page that has a place for scripts to fill is only their shell.
const MIN_OWN_TEXT = 200

/** A whole HTML file: its content without the site around it, and what its head says about it. */
export function readWebPage(html: string): WebPage {
  const page = parseHtml(html)
  const named = findAll(page, ({ name }) => name === 'title' || name === 'svg')
  const title = tidy(textOf(named.find(({ name }) => name === 'title')))
  const canonicalUrl = findAll(page, 'link').findLast(
    ({ attributes: { rel, href = '' } }) => rel === 'canonical' && /^https?:/i.test(href),
  )?.attributes.href
  const mayBeShell = !!find(page, 'script') && !!find(page, awaitsScripts)

  const leftOut: LeftOut = new Set()
  applyStyles(page)
  mendExport(page, leftOut)
  const { blocks } = readElements(contentOf(page, leftOut), html.length, leftOut)
  if (mayBeShell && blocks.reduce((sum, { text }) => sum + text.length, 0) < MIN_OWN_TEXT)
    leftOut.add('scripted')
  const first = blocks.find(({ text }) => text)
  // A page's <title> often carries the site's name, so its heading comes first.
  const hasHeading = first?.kind === 'heading' && first.level === 1
  return {
    blocks,
    warnings: warningsOf(leftOut),
    title: hasHeading ? undefined : title || undefined,
    canonicalUrl,
  }
}

function awaitsScripts(one: Element): boolean {
  if (one.name === 'noscript') return /javascript/i.test(textOf(one))
  const isMount = /^(root|app|__next|__nuxt|___gatsby)$/.test(one.attributes.id ?? '')
  return (isMount || one.name === 'app-root') && !find(one, 'p')
}

export function declaredCharset(bytes: Buffer): string | undefined {
  return /<meta[^>]+charset\s*=\s*["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 2048))?.[1]
}
