import { parse } from 'csv-parse/sync'
import iconv from 'iconv-lite'
import { messageOf } from '../../core/errors.js'
import { decodeText } from '../../core/text/decode.js'
import { UnreadableFile } from '../../documents/document.js'
import { namesQuestions } from '../wording.js'
import type { Sheet, Workbook } from './workbook.js'

const DELIMITERS = [',', ';', '\t', '|']
// No text has it, so every line is one cell.
const NO_DELIMITER = '\0'
const SAMPLE_ROWS = 200
const MIN_REGULARITY = 0.6

export function readCsv(bytes: Buffer, encoding?: string): Workbook {
  if (encoding && !iconv.encodingExists(encoding))
    throw new UnreadableFile(`the encoding ${String(encoding)} is not known`)
  const decoded = decodeText(bytes, encoding)
  if (decoded.text.includes('\0')) throw new UnreadableFile('it holds binary data, not text')
  if (decoded.guess === 'unlikely')
    throw new UnreadableFile('its encoding is not known; save it as UTF-8, or name the encoding')

  const [preamble = '', declared] = /^sep=(.)\n/i.exec(decoded.text) ?? []
  const text = decoded.text.slice(preamble.length)
  const delimiter = declared ?? findDelimiter(text)
  const table = parseTable(text, delimiter)
  const sheet: Sheet = { name: '', rows: new Map(), merges: [] }
  table.forEach((cells, row) => {
    const filled = [...cells.entries()].filter(([, cell]) => cell.trim())
    if (filled.length > 0) sheet.rows.set(row, new Map(filled))
  })

  return {
    sheets: [sheet],
    write([addition]) {
      const rows = table.map((cells) => [...cells])
      for (const [row, texts] of addition?.rows ?? []) {
        texts.forEach(
          (cell, at) => ((rows[row] ?? [])[(addition?.firstColumn ?? 0) + at] = asPlainText(cell)),
        )
      }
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

function parseTable(text: string, delimiter: string, to?: number): string[][] {
  try {
    return parse(text, { delimiter, to, relax_column_count: true, relax_quotes: true })
  } catch (error) {
    if (to) return []
    throw new UnreadableFile(`it is not valid CSV (${messageOf(error)})`)
  }
}

/** The one that sets a question heading apart, or else that gives most rows one width. */
function findDelimiter(text: string): string {
  const scored = DELIMITERS.map((delimiter) => {
    const rows = parseTable(text, delimiter, SAMPLE_ROWS).filter((cells) => cells.some(Boolean))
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
