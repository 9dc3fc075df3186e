// A spreadsheet runs a cell that starts so, in quotes or not. Apostrophes before it count too, so
// that reading can tell ours from the author's.
const FORMULA = /^'*\s*[=+\-@＝＋－＠]/

/** With the mark that Excel needs to read Unicode. */
export function toCsv(rows: string[][]): string {
  const cell = (text: string): string =>
    `"${FORMULA.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`
  return `\ufeff${rows.map((cells) => `${cells.map(cell).join(',')}\r\n`).join('')}`
}

/** A cell's text as it was given to `toCsv`. */
export function unguarded(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell
}
