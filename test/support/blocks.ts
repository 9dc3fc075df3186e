/** A line for each block with text. "#" marks a heading, "-" or "1)" an item, and "^" a header row. */
export function outline({ blocks }) {
  const markOf = ({ kind, level, number, isHeader }) => {
    if (kind === 'heading') return `${'#'.repeat(level)} `
    if (kind === 'item') return number ? `${number}) ` : '- '
    return isHeader ? '^' : ''
  }
  return blocks.filter(({ text }) => text).map((block) => markOf(block) + block.text)
}
