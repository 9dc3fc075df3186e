import { extname } from 'node:path'
import { AnteroomError } from '../../core/errors.js'
import type { NamedFile } from '../../documents/controller.js'
import { UnreadableFile } from '../../documents/document.js'
import type { Workbook } from './workbook.js'

export async function openWorkbook(
  { name, bytes }: NamedFile,
  encoding?: string | null,
): Promise<Workbook> {
  const buffer = Buffer.from(bytes)
  const type = extname(name).toLowerCase()
  async function open(): Promise<Workbook> {
    if (['.xlsx', '.xlsm'].includes(type)) return (await import('./xlsx.js')).readXlsx(buffer)
    if (['.csv', '.tsv', '.txt'].includes(type))
      return (await import('./csv.js')).readCsv(buffer, encoding ?? undefined)
    if (type === '.docx') return (await import('./docx.js')).readDocx(buffer)
    throw new UnreadableFile('it is neither .xlsx, .csv nor .docx')
  }
  const workbook = await open().catch(explain)
  return { sheets: workbook.sheets, write: (changes) => workbook.write(changes).catch(explain) }
}

function explain(error: unknown): never {
  if (!(error instanceof UnreadableFile)) throw error
  throw new AnteroomError(
    'invalid_input',
    `The questionnaire cannot be read, since ${error.message}.`,
  )
}
