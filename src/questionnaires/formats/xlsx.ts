import type { Sheet } from '../../documents/sheets/sheet.js'
import { openWorkbook } from '../../documents/sheets/workbook.js'
import type { Worksheet } from '../../documents/sheets/worksheet.js'
import type { Workbook } from './workbook.js'
import { withAddition } from './xlsx-write.js'

/**
 * Changes only the sheets that get answers, and there only our cells. A library that loads and saves
 * a workbook loses what it does not know, such as charts.
 */
export async function readXlsx(bytes: Buffer): Promise<Workbook> {
  const { zip, sheets } = await openWorkbook(bytes)
  const parts = new Map<Sheet, { path: string; worksheet: Worksheet }>()
  for (const { name, path, worksheet } of sheets)
    parts.set({ name, rows: worksheet.texts, merges: worksheet.merges }, { path, worksheet })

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
