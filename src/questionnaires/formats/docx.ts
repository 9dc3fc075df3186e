import JSZip from 'jszip'
import { UnreadableFile } from '../../documents/document.js'
import { isOldOfficeContainer, unpacker } from '../../documents/readers/zip.js'
import { elementsNamed, placedTree } from '../../documents/sheets/xml.js'
import { readTables } from './docx-read.js'
import { editsFor } from './docx-write.js'
import { applyEdits, repack } from './edits.js'
import type { Workbook } from './workbook.js'

// All of it is held as a tree, unlike a sheet.
const MAX_XML_MEGABYTES = 20

/** Each table is a sheet, named "Table 1" and so on. Only the tables that get answers change. */
export async function readDocx(bytes: Buffer): Promise<Workbook> {
  if (isOldOfficeContainer(bytes))
    throw new UnreadableFile('it is encrypted, or an old .doc; save it as .docx without a password')
  const corrupt = new UnreadableFile('it is corrupt, or not a Word document')
  const zip = await JSZip.loadAsync(bytes).catch(() => Promise.reject(corrupt))
  const unpack = unpacker(MAX_XML_MEGABYTES)
  async function read(path: string): Promise<string> {
    const part = zip.file(path)
    if (!part) throw corrupt
    return unpack(part).catch((error: unknown) =>
      Promise.reject(error instanceof UnreadableFile ? error : corrupt),
    )
  }

  const links = await elementsNamed(await read('_rels/.rels'), 'Relationship')
  const path =
    links.find(({ Type }) => Type?.endsWith('/officeDocument'))?.Target?.replace(/^\//, '') ?? ''
  const xml = await read(path)
  const root = await placedTree(xml)
  if (root?.name !== 'document') throw corrupt
  const tables = new Map(readTables(root).map((table) => [table.sheet, table]))
  if (tables.size === 0)
    throw new UnreadableFile('it has no table, and in Word only tables are filled')

  return {
    sheets: [...tables.keys()],
    write(changes) {
      const edits = changes.flatMap((change) => {
        const table = tables.get(change.sheet)
        return table ? editsFor(xml, table, change) : []
      })
      return repack(bytes, new Map([[path, applyEdits(xml, edits)]]))
    },
  }
}
