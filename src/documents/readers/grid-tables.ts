const BORDER = /^\+[-=:+]+\+$/

/** Rewrites Pandoc's grid tables, whose cells span several lines, as ordinary pipe tables. */
export function flattenGridTables(markdown: string): string {
  const output: string[] = []
  let inGrid = false
  let rowCount = 0
  let cells: string[] = []

  for (const line of markdown.split('\n')) {
    const trimmed = line.trim()
    if (BORDER.test(trimmed)) {
      if (!inGrid) output.push('')
      if (cells.length > 0) output.push(`|${cells.join('|')}|`)
      if (cells.length > 0 && ++rowCount === 1) output.push(`${'|-'.repeat(cells.length)}|`)
      inGrid = true
      cells = []
    } else if (inGrid && trimmed.startsWith('|')) {
      const parts = trimmed.replace(/^\||\|$/g, '').split('|')
      parts.forEach((part, column) => (cells[column] = `${cells[column] ?? ''} ${part.trim()}`))
    } else {
      if (inGrid) output.push(cells.join('|'), '')
      output.push(line)
      inGrid = false
      rowCount = 0
      cells = []
    }
  }
  return [...output, cells.join('|')].join('\n')
}
