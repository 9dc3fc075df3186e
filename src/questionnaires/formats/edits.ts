import JSZip from 'jszip'
import type { Node } from '../../documents/sheets/xml.js'

export interface Edit {
  start: number
  end: number
  xml: string
}

/** An edit within what an earlier one replaces is left out. */
export function applyEdits(source: string, edits: Edit[]): string {
  let done = 0
  const pieces = edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map(({ start, end, xml }) => {
      if (start < done) return ''
      const before = source.slice(done, start)
      done = end
      return before + xml
    })
  return pieces.join('') + source.slice(done)
}

export const replace = ({ start, end }: Omit<Edit, 'xml'>, xml = ''): Edit => ({ start, end, xml })
export const insert = (at: number, xml: string): Edit => ({ start: at, end: at, xml })

/** Adds to an element's content, also if it was written as <empty/>. */
export function append({ prefix, name, contentStart, closing, end }: Node, xml: string): Edit {
  return contentStart === end
    ? { start: end - 2, end, xml: `>${xml}</${prefix}${name}>` }
    : insert(closing, xml)
}

export function withAttribute(tag: string, name: string, value: string | number): string {
  const given = new RegExp(`\\s${name}=("[^"]*"|'[^']*')`)
  const attribute = ` ${name}="${value}"`
  return given.test(tag)
    ? tag.replace(given, attribute)
    : tag.replace(/\/?>$/, (end) => attribute + end)
}

/** The archive with these parts replaced, and all others as they were. */
export async function repack(bytes: Buffer, parts: Map<string, string>): Promise<Buffer> {
  const zip = await JSZip.loadAsync(bytes)
  for (const [path, xml] of parts) zip.file(path, xml, { createFolders: false })
  return zip.generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' })
}
