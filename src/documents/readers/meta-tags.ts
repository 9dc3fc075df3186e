import { Parser } from 'htmlparser2'
import { UnreadableFile } from '../document.js'
import { RESTRICTING_FIELDS } from '../restrictions.js'
import { fieldName, type FrontMatter, toFrontMatter } from './front-matter.js'

/** A file's front matter together with its meta tags, which meet the same rules. */
export function withMetaTags(given: Map<string, unknown>, html: string): FrontMatter {
  const fields = new Map(given)
  const others: [string, string][] = []
  for (const [written, value] of metaTagsOf(html)) {
    const name = fieldName(written)
    const earlier = fields.get(name)
    if (name === 'category') fields.set(name, earlier ?? value)
    // "og:visibility" and "dc.accessRights" are known by their last part.
    else if (!RESTRICTING_FIELDS.includes(name))
      others.push([written, value], [written.replace(/^.*[:.]/, ''), value])
    else if (earlier !== undefined && earlier !== value)
      throw new UnreadableFile(`it sets ${name} twice`)
    else fields.set(name, value)
  }
  return toFrontMatter(fields, [['meta', others.map(([name, value]) => ({ [name]: value }))]])
}

function metaTagsOf(html: string): [name: string, value: string][] {
  const tags: [string, string][] = []
  if (!/<meta/i.test(html)) return tags
  new Parser({
    onopentag(tag, { name, property, itemprop, 'http-equiv': header, content, value, ...rest }) {
      if (tag !== 'meta') return
      for (const one of [name, property, itemprop, header])
        if (one) tags.push([one, content ?? value ?? ''])
      // <meta visibility="restricted">
      tags.push(
        ...Object.entries(rest).filter(
          ([attribute]) => !/^(charset|id|class|media)$/.test(attribute),
        ),
      )
    },
  }).end(html)
  return tags
}
