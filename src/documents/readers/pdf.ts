import { getDocumentProxy } from 'unpdf'
import { type Block, CELL_SEPARATOR, UnreadableFile } from '../document.js'
import { tidy } from './html.js'
import { blocksOfPages, type Line } from './pdf-layout.js'

interface TextItem {
  str: string
  transform: number[]
  width: number
  height: number
  fontName: string
}

// Horizontal gaps, in type sizes: one that parts words, and one that parts a table's cells.
const WORD_GAP = 0.15
const CELL_GAP = 2.5
const LIST_MARKER = /^\S{1,8}[.)\d]$|^\W$/

export async function readPdf(bytes: Buffer): Promise<{ blocks: Block[]; warning?: string }> {
  const pages = await readPages(bytes).catch((error: unknown) => {
    const isLocked = error instanceof Error && error.name === 'PasswordException'
    throw new UnreadableFile(
      isLocked ? 'it is encrypted; save it without a password' : 'it is corrupt, or not a PDF',
    )
  })
  const blocks = blocksOfPages(pages)
  if (blocks.length === 0)
    throw new UnreadableFile('it is a scan, or has no text; run it through OCR')
  const blank = pages.filter((lines) => lines.length === 0).length
  return {
    blocks,
    warning:
      blank > 0
        ? `${blank} of its ${pages.length} pages have no text, and may be scans`
        : undefined,
  }
}

async function readPages(bytes: Buffer): Promise<Line[][]> {
  const pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0 })
  try {
    const pages: Line[][] = []
    for (let number = 1; number <= pdf.numPages; number++) {
      const { items } = await (await pdf.getPage(number)).getTextContent()
      pages.push(linesOf(items.filter((item) => 'str' in item && item.str.trim()) as TextItem[]))
    }
    return pages
  } finally {
    await pdf.loadingTask.destroy()
  }
}

/** Items are taken in the order of drawing, which is the order of reading, also across columns. */
function linesOf(items: TextItem[]): Line[] {
  const lines: Line[] = []
  const drawn = new Set<string>()
  let right = 0
  for (const {
    str,
    transform: [, , , , x = 0, y = 0],
    width,
    height: size,
    fontName: font,
  } of items) {
    // Bold type is sometimes faked by drawing a word twice.
    const place = `${Math.round(x)} ${Math.round(y)} ${str}`
    if (drawn.has(place)) continue
    drawn.add(place)

    const line = lines.at(-1)
    if (line && Math.abs(line.y - y) < 0.6 * Math.max(size, line.size)) {
      const gap = (x - right) / line.size
      const partsCells = gap > CELL_GAP && !LIST_MARKER.test(line.text)
      line.text += `${partsCells ? CELL_SEPARATOR : gap > WORD_GAP ? ' ' : ''}${str}`
      line.isRow ||= partsCells
      if (font !== line.font) line.font = null
    } else lines.push({ text: str, y, size, font, isRow: false })
    right = x + width
  }
  return lines.map((line) => ({ ...line, text: tidy(line.text).normalize('NFC') }))
}
