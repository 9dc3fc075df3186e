import { posix } from 'node:path'
import JSZip from 'jszip'
import { UnreadableFile } from '../../documents/document.js'
import { isOldOfficeContainer, unpacker } from '../../documents/readers/zip.js'
import type { Sheet, Workbook } from './workbook.js'
import { readSharedStrings, readWorksheet, type Worksheet } from './xlsx-read.js'
import { withAddition } from './xlsx-write.js'
import { elementsNamed } from './xml.js'

const MAX_XML_MEGABYTES = 50
const MAX_SHEETS = 1000

/**
 * Changes only the sheets that get answers, and there only our cells. A library that loads and saves
 * a workbook loses what it does not know, such as charts.
 */
export async function readXlsx(bytes: Buffer): Promise<Workbook> {
  if (isOldOfficeContainer(bytes))
    throw new UnreadableFile('it is encrypted, or an old .xls; save it as .xlsx without a password')
  const corrupt = new UnreadableFile('it is corrupt, or not an Excel workbook')
  const zip = await JSZip.loadAsync(bytes).catch(() => Promise.reject(corrupt))
  const unpack = unpacker(MAX_XML_MEGABYTES)

  async function read(path = ''): Promise<string> {
    const part = zip.file(path)
    if (!part) throw corrupt
    return unpack(part).catch((error: unknown) =>
      Promise.reject(error instanceof UnreadableFile ? error : corrupt),
    )
  }

  async function linksOf(path: string): Promise<{ id?: string; kind?: string; path: string }[]> {
    const { dir, base } = posix.parse(path)
    const xml = await read(posix.join(dir, '_rels', `${base}.rels`))
    return (await elementsNamed(xml, 'Relationship')).map(
      ({ Id: id, Type: type = '', Target: target = '' }) => ({
        id,
        kind: type.split('/').at(-1),
        path: posix.resolve('/', dir, target).slice(1),
      }),
    )
  }

  const main = (await linksOf('')).find(({ kind }) => kind === 'officeDocument')?.path ?? ''
  const links = await linksOf(main)
  const stringsPath = links.find(({ kind }) => kind === 'sharedStrings')?.path
  const strings = stringsPath ? await readSharedStrings(await read(stringsPath)) : []

  const sheets = await elementsNamed(await read(main), 'sheet')
  if (sheets.length > MAX_SHEETS) throw new UnreadableFile(`it has more than ${MAX_SHEETS} sheets`)
  const paths = new Map(
    links.flatMap(({ id, kind, path }) => (kind === 'worksheet' ? [[id, path]] : [])),
  )

  // A shared string is packed once, and read for each cell that has it.
  let textLeft = MAX_XML_MEGABYTES * 1024 * 1024
  function countText({ length }: string): void {
    if ((textLeft -= length) < 0)
      throw new UnreadableFile(`its text unpacks to more than ${MAX_XML_MEGABYTES} MB`)
  }

  const parts = new Map<Sheet, { path: string; worksheet: Worksheet }>()
  for (const { name = '', id, state = 'visible' } of sheets) {
    const path = paths.get(id)
    if (!path || state !== 'visible') continue
    const worksheet = await readWorksheet(await read(path), strings, countText)
    parts.set({ name, rows: worksheet.texts, merges: worksheet.merges }, { path, worksheet })
  }
  if (parts.size === 0) throw corrupt

  return {
    sheets: [...parts.keys()],
    write(additions) {
      for (const addition of additions) {
        const part = parts.get(addition.sheet)
        if (part)
          zip.file(part.path, withAddition(part.worksheet, addition), { createFolders: false })
      }
      return zip.generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' })
    },
  }
}
