import { posix } from 'node:path'
import JSZip from 'jszip'
import { type Block, type Reading, UnreadableFile } from '../document.js'
import { readElements, tidy } from './html.js'
import { childrenOf, type Element, find, findAll, parseXml, textOf } from './html/elements.js'
import type { LeftOut } from './html/left-out.js'
import { type Notes, translateBody } from './word/body.js'
import type { Links } from './word/drawings.js'
import { createNumbering } from './word/numbering.js'
import { readStyles } from './word/styles.js'
import { isOldOfficeContainer, unpacker } from './zip.js'

const MAX_TEXT_MEGABYTES = 100
// A cover may have a company's name, a date and a label above the title.
const OPENING_BLOCKS = 12

/** Comments, deleted text and hidden text are left out. */
export async function readDocx(bytes: Buffer): Promise<Reading> {
  if (isOldOfficeContainer(bytes)) {
    throw new UnreadableFile('it is encrypted, or an old .doc; save it as .docx without a password')
  }
  const { body, links, size, ...parts } = await openParts(bytes).catch((error: unknown) => {
    throw error instanceof UnreadableFile
      ? error
      : new UnreadableFile('it is corrupt, or not a Word document')
  })
  const leftOut: LeftOut = new Set()
  const styles = readStyles(parts.styles)
  const numbering = createNumbering(parts.numbering, styles)
  const { root, titles } = translateBody(body, parts.notes, { links, styles, numbering, leftOut })
  const reading = readElements(root, size, leftOut)
  const property = tidy(textOf(find(parts.properties, 'title')))
  return { ...reading, title: titleOf(reading.blocks, titles, property) }
}

interface Parts {
  body: Element
  links: Links
  notes: Notes
  styles?: Element
  numbering?: Element
  properties?: Element
  /** Of their XML, in characters. */
  size: number
}

async function openParts(bytes: Buffer): Promise<Parts> {
  const zip = await JSZip.loadAsync(bytes)
  const unpack = unpacker(MAX_TEXT_MEGABYTES)
  let size = 0

  async function open(path: string | undefined): Promise<Element | undefined> {
    const file = path === undefined ? null : zip.file(path)
    if (!file) return undefined
    const xml = await unpack(file)
    size += xml.length
    return parseXml(xml)
  }

  async function linksOf(path: string): Promise<Links> {
    const { dir, base } = posix.parse(path)
    const list = await open(posix.join(dir, '_rels', `${base}.rels`))
    return new Map(
      findAll(list, 'Relationship').map(({ attributes }) => {
        const { Id = '', Type = '', Target = '', TargetMode } = attributes
        const target = TargetMode === 'External' ? Target : posix.resolve('/', dir, Target).slice(1)
        return [Id, { type: posix.basename(Type), target }]
      }),
    )
  }

  const pathOf = (among: Links, type: string): string | undefined =>
    [...among.values()].find((link) => link.type === type)?.target

  const outer = await linksOf('')
  const main = pathOf(outer, 'officeDocument') ?? 'word/document.xml'
  const body = find(await open(main), 'body')
  if (!body) throw new Error('No body')
  const links = await linksOf(main)
  const partOf = (type: string): string => pathOf(links, type) ?? `word/${type}.xml`

  const notes: Notes = new Map()
  for (const kind of ['footnote', 'endnote']) {
    const path = partOf(`${kind}s`)
    const own = await linksOf(path)
    for (const note of childrenOf(find(await open(path), `${kind}s`), kind))
      notes.set(`${kind}-${note.attributes.id ?? ''}`, { note, links: own })
  }
  const styles = await open(partOf('styles'))
  const numbering = await open(partOf('numbering'))
  const properties = await open(pathOf(outer, 'core-properties'))
  return { body, links, notes, styles, numbering, properties, size }
}

/** The Title property is often left over from a template, so it counts only if the page agrees. */
function titleOf(blocks: Block[], styled: string[], property: string): string | undefined {
  const opening = blocks.filter(({ text }) => text).slice(0, OPENING_BLOCKS)
  const agreed = opening.find(({ text }) => text.toLowerCase() === property.toLowerCase())
  const titled = opening.find(({ kind, text }) => kind === 'heading' && styled.includes(text))
  return (agreed && (!titled || styled.includes(agreed.text)) ? agreed : titled)?.text
}
