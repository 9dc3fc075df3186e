import { createHash } from 'node:crypto'
import { decodeText } from '../../core/text/decode.js'
import type { NamedFile } from '../controller.js'
import { type Block, UnreadableFile } from '../document.js'
import type { FileParser } from '../readers/parser.js'

export interface NdaReading {
  text: string
  /** What the reader left out, or doubts. */
  warnings: string[]
}

export function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex')
}

export function isWordOrPdf(name: string): boolean {
  return /\.(docx|pdf)$/i.test(name)
}

/** The plain text that people accept. Throws `UnreadableFile`. */
export async function readNdaFile(parser: FileParser, file: NamedFile): Promise<NdaReading> {
  const bytes = Buffer.from(file.bytes)
  if (!isWordOrPdf(file.name)) return readPlain(bytes)
  const content = await parser.parse(file.name, () => Promise.resolve(bytes), bytes.length)
  const blocks = 'blocks' in content ? content.blocks.filter(({ text }) => text) : []
  if (blocks.length === 0) throw new UnreadableFile('it has no text')
  const text = blocks
    .map((block, index) => {
      const followsRow = block.kind === 'row' && blocks[index - 1]?.kind === 'row'
      return (followsRow ? '\n' : '\n\n') + lineOf(block)
    })
    .join('')
  return { text: text.trim(), warnings: content.warnings }
}

/** Any change to this would change the hash of an NDA that people have accepted. */
function readPlain(bytes: Buffer): NdaReading {
  const { text: decoded, guess, doubt } = decodeText(bytes)
  const text = decoded.replaceAll('\u00a0', ' ').trim()
  if (!text) throw new UnreadableFile('it is empty')
  if (guess === 'unlikely' || text.includes('\0') || text.startsWith('%PDF'))
    throw new UnreadableFile('it is not UTF-8 text')
  return { text, warnings: doubt ? [doubt] : [] }
}

/** The readers leave a label such as "2.1" or "(a)" in the text, and set a plain number apart. */
function lineOf(block: Block): string {
  if (block.kind !== 'item') return block.text
  const { text, number, depth = 0, continues } = block
  const indent = '    '.repeat(depth)
  if (continues) return `${indent}    ${text}`
  if (number !== undefined) return `${indent}${number}. ${text}`
  return `${indent}• ${text}`
}
