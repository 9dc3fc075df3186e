import { setImmediate } from 'node:timers/promises'
import iconv from 'iconv-lite'
import { messageOf } from '../../core/errors.js'
import { csvRows } from '../../core/text/csv.js'
import { decodeText } from '../../core/text/decode.js'
import { UnreadableFile } from '../../documents/document.js'
import { MAX_COLUMNS } from '../../documents/sheets/sheet.js'
import { namesQuestions } from '../form/wording.js'
import { cellsOf, type Change, type FormSheet, OUR_WIDTH, type Workbook } from './workbook.js'

const DELIMITERS = [',', ';', '\t', '|']
// No text has it, so every line is one cell.
const NO_DELIMITER = '\0'
const SAMPLE_ROWS = 200
const SAMPLE_LENGTH = 256 * 1024
// Requests are served between so many rows.
const ROWS_AT_ONCE = 5000
// Counted as they are written, with every row as wide as the widest.
const MAX_CELLS = 5_000_000
const MIN_REGULARITY = 0.6

export async function readCsv(bytes: Buffer, encoding?: string): Promise<Workbook> {
  if (encoding && !iconv.encodingExists(encoding))
    throw new UnreadableFile(`the encoding ${String(encoding)} is not known`)
  const decoded = decodeText(bytes, encoding)
  if (decoded.text.includes('\0')) throw new UnreadableFile('it holds binary data, not text')
  if (decoded.guess === 'unlikely')
    throw new UnreadableFile(`${decoded.doubt ?? ''}, or name the encoding`)

  const [preamble = '', declared] = /^sep=(.)\n/i.exec(decoded.text) ?? []
  const text = decoded.text.slice(preamble.length)
  const delimiter = declared ?? findDelimiter(text.slice(0, SAMPLE_LENGTH))
  const table = await parseTable(text, delimiter)
  const sheet: FormSheet = { name: '', rows: new Map(), merges: [], lists: [] }
  table.forEach((cells, row) => {
    const filled = [...cells.entries()].filter(([, cell]) => cell.trim())
    if (filled.length > 0) sheet.rows.set(row, new Map(filled))
  })

  return {
    sheets: [sheet],
    write([change]) {
      const rows = change ? changed(table, change) : table
      const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0)
      const separator = delimiter === NO_DELIMITER ? ',' : delimiter
      const lines = rows.map((cells) =>
        Array.from({ length: width }, (_, at) => quoted(cells[at] ?? '', separator)).join(
          separator,
        ),
      )
      // Excel needs the mark to read Unicode, and reads tabs only in UTF-16.
      const content = `\ufeff${preamble.replace('\n', '\r\n')}${lines.join('\r\n')}\r\n`
      return Promise.resolve(Buffer.from(content, bytes.includes(0) ? 'utf16le' : 'utf8'))
    },
  }
}

function changed(table: string[][], change: Change): string[][] {
  const rows = table.map((cells) => [...cells])
  if (change.dropped) {
    const { top, left } = change.dropped
    for (const cells of rows.slice(top)) cells.fill('', left, left + OUR_WIDTH)
    for (const cells of rows) while (cells.length > left && !cells.at(-1)) cells.pop()
  }
  for (const { row, column, text } of cellsOf(change)) (rows[row] ?? [])[column] = asPlainText(text)
  return rows
}

async function parseTable(text: string, delimiter: string): Promise<string[][]> {
  const table: string[][] = []
  let width = 0
  try {
    for (const cells of csvRows(text, delimiter)) {
      width = Math.max(width, cells.length)
      if (width > MAX_COLUMNS || table.push(cells) * width > MAX_CELLS)
        throw new UnreadableFile('it has more than 16,384 columns or 5 million cells')
      if (table.length % ROWS_AT_ONCE === 0) await setImmediate()
    }
  } catch (error) {
    throw error instanceof SyntaxError
      ? new UnreadableFile(`it is not valid CSV (${messageOf(error)})`)
      : error
  }
  return table
}

function sampleOf(text: string, delimiter: string): string[][] {
  const rows: string[][] = []
  try {
    for (const cells of csvRows(text, delimiter)) if (rows.push(cells) === SAMPLE_ROWS) break
  } catch {
    // The sample may end within quotes. In a whole file, they show that this is not the delimiter.
    if (text.length < SAMPLE_LENGTH) return []
  }
  return rows
}

/** The one that sets a question heading apart, or else that gives most rows one width. */
function findDelimiter(text: string): string {
  const scored = DELIMITERS.map((delimiter) => {
    const rows = sampleOf(text, delimiter).filter((cells) => cells.some(Boolean))
    const split = rows.filter(({ length }) => length > 1)
    const commonest = Math.max(
      0,
      ...split.map(({ length }) => split.filter((other) => other.length === length).length),
    )
    // In prose, a space follows each comma.
    const isProse = split.every((cells) => cells.slice(1).every((cell) => cell.startsWith(' ')))
    const hasHeading = split.some((cells) => cells.some(namesQuestions))
    return {
      delimiter,
      score: Number(hasHeading) + (isProse && !hasHeading ? 0 : commonest / rows.length),
    }
  })
  const [best] = scored
    .filter(({ score }) => score >= MIN_REGULARITY)
    .sort((a, b) => b.score - a.score)
  return best?.delimiter ?? NO_DELIMITER
}

/** A spreadsheet would run a cell that starts like a formula, in quotes or not. */
function asPlainText(text: string): string {
  return /^\s*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text
}

function quoted(cell: string, separator: string): string {
  return /[",;\t\n]/.test(cell) || cell.includes(separator)
    ? `"${cell.replaceAll('"', '""')}"`
    : cell
}
