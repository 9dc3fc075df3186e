import { extname } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { decodeText } from '../../core/decode.js'
import { type Block, UnreadableFile } from '../document.js'
import { type FrontMatter, splitFrontMatter } from './front-matter.js'
import { readMarkdown } from './markdown.js'
import { readPlainText } from './plain-text.js'

export interface FileContent {
  front: FrontMatter
  blocks: Block[]
  warning?: string
}

type Reader = (bytes: Buffer) => FileContent

function textReader(toBlocks: (body: string) => Block[]): Reader {
  return (bytes) => {
    const { text, guess } = decodeText(bytes)
    if (text.includes('\0')) throw new UnreadableFile('it holds binary data, not text')
    if (guess === 'unlikely')
      throw new UnreadableFile('its encoding is not known; save it as UTF-8')
    // Word processors paste no-break spaces, which would hide a heading or a field.
    const { front, body } = splitFrontMatter(
      stripVTControlCharacters(text).replaceAll('\u00a0', ' '),
    )
    const warning =
      guess === 'likely'
        ? 'it is not all Unicode, and the rest was read as Windows-1252; save it as UTF-8 if letters look wrong'
        : undefined
    return { front, blocks: toBlocks(body), warning }
  }
}

const READERS = new Map<string, Reader>([
  ['.md', textReader(readMarkdown)],
  ['.markdown', textReader(readMarkdown)],
  ['.txt', textReader(readPlainText)],
])

export function readerFor(path: string): Reader {
  const reader = READERS.get(extname(path).toLowerCase())
  if (reader) return reader
  throw new UnreadableFile(`only ${[...READERS.keys()].join(', ')} files are read`)
}
