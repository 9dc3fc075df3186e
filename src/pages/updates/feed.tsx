import { html } from 'hono/html'
import { cleanLine } from '../../updates/text.js'
import { FEED_PATH, type Update, updatePath } from '../../updates/update.js'
import type { PageRoute } from '../page-context.js'
import { UpdateBody } from './body.js'

const ENTRIES = 50

function xml(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`)
}

async function entryOf(url: string, update: Update): Promise<string> {
  const { id, title, body, updatedAt, publishedAt } = update
  const content = String(await html`${(<UpdateBody text={body} />)}`)
  return `  <entry>
    <id>urn:uuid:${id}</id>
    <title>${xml(title)}</title>
    <link rel="alternate" type="text/html" href="${xml(url + updatePath(id))}"/>
    <published>${(publishedAt ?? updatedAt).toISOString()}</published>
    <updated>${updatedAt.toISOString()}</updated>
    <content type="html">${xml(content)}</content>
  </entry>
`
}

/** Atom, as in RFC 4287. */
export const feedPage: PageRoute = {
  path: FEED_PATH,
  async show({ core, services: { updates }, visit }) {
    const { url, brand } = core.config
    const { nodes } = await updates.list({ first: ENTRIES }, visit)
    await updates.noteShown(nodes, visit)
    const updated = new Date(Math.max(0, ...nodes.map(({ updatedAt }) => updatedAt.getTime())))
    const entries = await Promise.all(nodes.map((update) => entryOf(url, update)))
    const name = xml(cleanLine(brand.name))
    const feed = `<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <id>${xml(url)}/updates</id>
  <title>${name}: trust center updates</title>
  <author><name>${name}</name></author>
  <link rel="self" type="application/atom+xml" href="${xml(url + FEED_PATH)}"/>
  <link rel="alternate" type="text/html" href="${xml(url)}/updates"/>
  <updated>${updated.toISOString()}</updated>
${entries.join('')}</feed>
`
    return new Response(feed, {
      headers: { 'content-type': 'application/atom+xml; charset=utf-8' },
    })
  },
}
