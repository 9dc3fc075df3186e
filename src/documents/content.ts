import { createPause } from '../core/runtime/slices.js'
import { type Block, NoText, problemOf, UnreadableFile } from './document.js'
import { imageWarnings, IMAGE_NAME, OWN_FILE } from './images.js'
import { MAX_ROW_LENGTH } from './passages.js'
import { blankWarnings, type Filler } from './placeholders.js'
import type { FrontMatter } from './readers/front-matter.js'
import type { FileParser } from './readers/parser.js'
import { type FileContent, MAX_FILE_BYTES } from './readers/read-file.js'

export interface Offered {
  downloadOnly?: boolean
}

export interface FileToRead extends Offered {
  path: string
  size: number
  load: () => Promise<Buffer>
}

/** These say in themselves who may read them, and hide things that a download as it is would show. */
export const HAS_FRONT_MATTER = /\.(md|markdown|mdx|html?|ya?ml)$/i

/** What a file in the folder or an upload becomes, with all that its owner should know of that. */
export async function readContent(
  parser: FileParser,
  file: FileToRead,
): Promise<FileContent & Offered> {
  if (file.downloadOnly) return offer(parser, file)
  const content = await parser.parse(file.path, file.load, file.size)
  if ('records' in content) return content
  if (content.front.downloadOnly) throw notOffered()
  const hasHugeRow = content.blocks.some(
    ({ kind, text }) => kind === 'row' && text.length > MAX_ROW_LENGTH,
  )
  const split = `a row of a table has more than ${MAX_ROW_LENGTH.toLocaleString('en')} characters, and may be quoted in part`
  const warnings = [
    ...content.warnings,
    ...imageWarnings(content.blocks),
    ...blankWarnings(content.blocks),
    ...(hasHugeRow ? [split] : []),
  ]
  return { ...content, warnings }
}

function notOffered(): UnreadableFile {
  return new UnreadableFile(
    'a page cannot be for download only; put it into a zip file, and offer that',
  )
}

async function offer(
  parser: FileParser,
  { path, size, load }: FileToRead,
): Promise<FileContent & Offered> {
  if (HAS_FRONT_MATTER.test(path)) throw notOffered()
  if (size > MAX_FILE_BYTES) throw new UnreadableFile('it is larger than 25 MB')
  if (size === 0) throw new UnreadableFile('it is empty')
  const bytes = await load()
  const front: FrontMatter = { isDraft: false }
  const preview: Block = {
    kind: 'paragraph',
    text: '',
    images: [{ at: 0, src: OWN_FILE, alt: '' }],
  }
  const offered = { front, blocks: IMAGE_NAME.test(path) ? [preview] : [], downloadOnly: true }
  if (!/\.pdf$/i.test(path)) return { ...offered, warnings: [] }

  // Its text is not kept. It is opened only to tell the owner what kind of PDF it is.
  const warnings = await parser
    .parse(path, () => Promise.resolve(bytes), size)
    .then(
      () => [],
      (error: unknown) => [
        error instanceof NoText
          ? 'it is a scan with no text, so it is found by its title alone and never quoted'
          : `it cannot be watermarked, as a restricted or staff PDF must be, since ${problemOf(error)}`,
      ],
    )
  return { ...offered, warnings }
}

export async function fillBlocks(fill: Filler, blocks: Block[]): Promise<Block[]> {
  const pause = createPause()
  const filled: Block[] = []
  for (const block of blocks) if (filled.push(fill.block(block)) % 500 === 0) await pause()
  return filled
}

export async function fillContent<Content extends FileContent>(
  fill: Filler,
  content: Content,
): Promise<Content> {
  const withTitle = (front: FrontMatter): FrontMatter => ({
    ...front,
    title: front.title && fill.text(front.title),
    description: front.description && fill.text(front.description),
  })
  if (!('records' in content))
    return {
      ...content,
      front: withTitle(content.front),
      title: content.title && fill.text(content.title),
      blocks: await fillBlocks(fill, content.blocks),
    }
  const pause = createPause()
  const records = []
  for (const { record, front, blocks, ...rest } of content.records) {
    records.push({
      ...rest,
      record: fill.record(record),
      front: withTitle(front),
      blocks: await fillBlocks(fill, blocks),
    })
    await pause()
  }
  return { ...content, records }
}
