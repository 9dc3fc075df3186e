import { extname } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { decodeText } from '../../core/text/decode.js'
import { type Block, type Reading, UnreadableFile } from '../document.js'
import type { RecordEntry } from '../records/record.js'
import { type FrontMatter, splitFrontMatter } from './front-matter.js'
import { readMarkdown } from './markdown.js'
import { withMetaTags } from './meta-tags.js'
import { readPlainText } from './plain-text.js'
import { declaredCharset, readWebPage } from './web-page.js'

export interface ProseContent {
  front: FrontMatter
  blocks: Block[]
  title?: string
}

/** One document, or a list of records. */
export type FileContent = (ProseContent | { records: RecordEntry[] }) & { warnings: string[] }

type Reader = (bytes: Buffer, path: string) => FileContent | Promise<FileContent>

export const MAX_FILE_BYTES = 25 * 1024 * 1024
const NO_FRONT_MATTER: FrontMatter = { isDraft: false }

export function readText(bytes: Buffer, charset?: string): { text: string; warnings: string[] } {
  const { text, guess, doubt } = decodeText(bytes, charset)
  if (text.includes('\0')) throw new UnreadableFile('it holds binary data, not text')
  if (guess === 'unlikely') throw new UnreadableFile(doubt)
  // Word processors paste no-break spaces, which would hide a heading or a field.
  return {
    text: stripVTControlCharacters(text).replaceAll('\u00a0', ' '),
    warnings: doubt ? [doubt] : [],
  }
}

function prose(read: (body: string, fields: Map<string, unknown>) => Reading): Reader {
  return (bytes) => {
    const { text, warnings } = readText(bytes)
    const { fields, body } = splitFrontMatter(text)
    // A tag that is shown as an example is in a code block or between backticks, and not at the top.
    const head = body.slice(0, 4000).split('`', 1).join()
    const front = withMetaTags(fields, head)
    const reading = read(body, fields)
    return { ...reading, front, warnings: [...warnings, ...reading.warnings] }
  }
}

const html: Reader = (bytes) => {
  const { text, warnings } = readText(bytes, declaredCharset(bytes))
  const { fields, body } = splitFrontMatter(text)
  const { canonicalUrl, ...reading } = readWebPage(body)
  return {
    ...reading,
    front: withMetaTags(new Map([['url', canonicalUrl], ...fields]), body),
    warnings: [...warnings, ...reading.warnings],
  }
}

function records(format: 'csv' | 'yaml'): Reader {
  return async (bytes, path) => {
    const { text, warnings } = readText(bytes)
    const read = (await import('../records/read-records.js')).readRecords(format, text, path)
    return { records: read.records, warnings: [...warnings, ...read.warnings] }
  }
}

const pdf: Reader = async (bytes, path) => ({
  front: NO_FRONT_MATTER,
  ...(await (await import('./pdf.js')).readPdf(bytes, path)),
})

const docx: Reader = async (bytes) => ({
  front: NO_FRONT_MATTER,
  ...(await (await import('./docx.js')).readDocx(bytes)),
})

const xlsx: Reader = async (bytes, path) =>
  (await import('../records/read-workbook.js')).readWorkbookRecords(bytes, path)

const markdown = prose((body, fields) => readMarkdown(body, { fields }))
const yaml = records('yaml')
const READERS: Record<string, Reader | undefined> = {
  '.md': markdown,
  '.markdown': markdown,
  '.mdx': prose((body, fields) => readMarkdown(body, { fields, isMdx: true })),
  '.txt': prose((body) => ({ blocks: readPlainText(body), warnings: [] })),
  '.html': html,
  '.htm': html,
  '.pdf': pdf,
  '.docx': docx,
  '.csv': records('csv'),
  '.xlsx': xlsx,
  '.yaml': yaml,
  '.yml': yaml,
}

export function isRead(path: string): boolean {
  return READERS[extname(path).toLowerCase()] !== undefined
}

/** Whether files with these names are read in the same way. */
export function areReadAlike(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => READERS[extname(path).toLowerCase()])
  return !other || one === other
}

/** Refuses by name and size alone, before a byte is read. */
export function readerFor(path: string, size: number): Reader {
  const reader = READERS[extname(path).toLowerCase()]
  if (/\.xls$/i.test(path)) throw new UnreadableFile('it is an old .xls; save it as .xlsx')
  if (!reader) throw new UnreadableFile(`only ${Object.keys(READERS).join(', ')} files are read`)
  if (size > MAX_FILE_BYTES) throw new UnreadableFile('it is larger than 25 MB')
  return reader
}
