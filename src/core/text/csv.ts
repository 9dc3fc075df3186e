/**
 * The rows of a CSV text with LF line ends, of any widths. A quote that does not enclose a whole cell
 * is text. Throws a SyntaxError for one that is never closed.
 *
 * csv-parse reads alike, but builds an Error for each row that differs in width from the first, which
 * makes seconds of a small file.
 */
export function* csvRows(text: string, delimiter: string): Generator<string[]> {
  const endsCell = (at: number): boolean =>
    at >= text.length || text[at] === delimiter || text[at] === '\n'
  let cells: string[] = []

  for (let at = 0; at < text.length || cells.length > 0; at++) {
    let cell = ''
    if (text[at] === '"') {
      let closing = text.indexOf('"', at + 1)
      while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2)
      if (closing < 0)
        throw new SyntaxError(
          `the quote on line ${text.slice(0, at).split('\n').length} is not closed`,
        )
      cell = text.slice(at + 1, closing).replaceAll('""', '"')
      at = closing + 1
      if (!endsCell(at)) cell = `"${cell}"`
    }
    const start = at
    while (!endsCell(at)) at++
    cells.push(cell + text.slice(start, at))
    if (text[at] === delimiter) continue
    yield cells
    cells = []
  }
}
