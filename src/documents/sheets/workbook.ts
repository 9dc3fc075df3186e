import { posix } from 'node:path'
import JSZip from 'jszip'
import { UnreadableFile } from '../document.js'
import { isOldOfficeContainer, unpacker } from '../readers/zip.js'
import { readSharedStrings, readWorksheet, type Worksheet } from './worksheet.js'
import { elementsNamed, isOn } from './xml.js'

interface Link {
  id?: string
  kind?: string
  target: string
  path: string
}

export interface OpenWorkbook {
  zip: JSZip
  /** The visible ones. */
  sheets: { name: string; path: string; worksheet: Worksheet }[]
  hiddenSheets: string[]
  /** Whether its dates count from 1904, as on old Macs. */
  is1904: boolean
  /** The part that lists the sheets and the named ranges. */
  main: { path: string; xml: string }
  /** Of all sheets, in the order by which named ranges refer to them. */
  sheetNames: string[]
  readHiddenSheet(name: string): Promise<Worksheet | undefined>
  readStyles(): Promise<string>
  linksOf(path: string): Promise<Link[]>
}

export const MAX_XML_MEGABYTES = 50
const MAX_SHEETS = 1000

/** The one reader of .xlsx files, for records and for questionnaires. */
export async function openWorkbook(bytes: Buffer): Promise<OpenWorkbook> {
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

  async function linksOf(path: string): Promise<Link[]> {
    const { dir, base } = posix.parse(path)
    const listPath = posix.join(dir, '_rels', `${base}.rels`)
    const xml = zip.file(listPath) ? await read(listPath) : ''
    return (await elementsNamed(xml, 'Relationship')).map(
      ({ Id: id, Type: type = '', Target: target = '' }) => ({
        id,
        target,
        kind: type.split('/').at(-1),
        path: posix.resolve('/', dir, target).slice(1),
      }),
    )
  }

  const main = (await linksOf('')).find(({ kind }) => kind === 'officeDocument')?.path ?? ''
  const links = await linksOf(main)
  const stringsPath = links.find(({ kind }) => kind === 'sharedStrings')?.path
  const strings = stringsPath ? await readSharedStrings(await read(stringsPath)) : []

  const mainXml = await read(main)
  const sheets = await elementsNamed(mainXml, 'sheet')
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

  const visible: OpenWorkbook['sheets'] = []
  const hidden = new Map<string, string>()
  for (const { name = '', id, state = 'visible' } of sheets) {
    const path = paths.get(id)
    if (!path) continue
    if (state !== 'visible') hidden.set(name, path)
    else
      visible.push({
        name,
        path,
        worksheet: await readWorksheet(await read(path), strings, countText),
      })
  }
  if (visible.length === 0) throw corrupt

  const stylesPath = links.find(({ kind }) => kind === 'styles')?.path
  return {
    zip,
    sheets: visible,
    hiddenSheets: [...hidden.keys()],
    main: { path: main, xml: mainXml },
    sheetNames: sheets.map(({ name = '' }) => name),
    async readHiddenSheet(name) {
      const path = hidden.get(name)
      return path ? readWorksheet(await read(path), strings, countText) : undefined
    },
    is1904: (await elementsNamed(mainXml, 'workbookPr')).some(({ date1904 }) => isOn(date1904)),
    readStyles: async () => (stylesPath ? read(stylesPath) : ''),
    linksOf,
  }
}
