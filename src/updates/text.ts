/** A paragraph's lines, or a list's items. */
export interface TextBlock {
  isList: boolean
  lines: string[]
}

const BULLET = /^[-*•]\s+/

/** Without what XML, a mail or the database cannot hold. */
export function cleanText(text: string): string {
  return text
    .replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, '\n')
    .replace(/(?![\n\t])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '')
    .trim()
}

export function cleanLine(text: string): string {
  return cleanText(text).replace(/\s+/g, ' ')
}

/** An empty line ends a paragraph, and a line that starts with a dash is an item of a list. */
export function textBlocks(body: string): TextBlock[] {
  const blocks: TextBlock[] = []
  let open: TextBlock | undefined
  for (const line of body.split('\n').map((one) => one.trim())) {
    const isList = BULLET.test(line)
    if (!line) open = undefined
    else if (open?.isList === isList) open.lines.push(line.replace(BULLET, ''))
    else blocks.push((open = { isList, lines: [line.replace(BULLET, '')] }))
  }
  return blocks
}
