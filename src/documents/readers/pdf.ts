import { getDocumentProxy } from 'unpdf'
import { toNfc } from '../../core/text/characters.js'
import { CELL_SEPARATOR, NoText, type Reading, UnreadableFile } from '../document.js'
import { tidy } from './html.js'
import { blocksOfPages, type Line } from './pdf-layout.js'
import { withoutPixels } from './pdf-pictures.js'
import { type TextItem, visibleText } from './pdf-text.js'

// Horizontal gaps, in type sizes: one that parts words, and one that parts a table's cells.
const WORD_GAP = 0.15
const CELL_GAP = 2.5
const LIST_MARKER = /^\S{1,8}[.)\d]$|^\W$/
// A picture within a page's own stream is still decoded, into memory that no limit counts.
const MAX_INLINE_PIXELS = 10_000_000

export async function readPdf(bytes: Buffer, _path = ''): Promise<Reading> {
  const { pages, hiding } = await readPages(bytes).catch((error: unknown) => {
    const isLocked = error instanceof Error && error.name === 'PasswordException'
    throw new UnreadableFile(
      isLocked ? 'it is encrypted; save it without a password' : 'it is corrupt, or not a PDF',
    )
  })
  const blocks = blocksOfPages(pages)
  if (blocks.length === 0) throw new NoText('it is a scan, or has no text; run it through OCR')
  const blank = pages.filter((lines) => lines.length === 0).length
  const warnings = [
    blank > 0 && `${blank} of its ${pages.length} pages have no text, and may be scans`,
    hiding > 0 && `text that a reader cannot see was left out on ${hiding} of its pages`,
  ]
  return { blocks, warnings: warnings.filter((warning) => warning !== false) }
}

async function readPages(bytes: Buffer): Promise<{ pages: Line[][]; hiding: number }> {
  const pdf = await getDocumentProxy(withoutPixels(bytes), {
    verbosity: 0,
    maxImageSize: MAX_INLINE_PIXELS,
  })
  try {
    const pages: Line[][] = []
    let hiding = 0
    for await (const { items, hasHiddenText } of visibleText(pdf)) {
      pages.push(linesOf(items))
      hiding += Number(hasHiddenText)
    }
    return { pages, hiding }
  } finally {
    await pdf.loadingTask.destroy()
  }
}

const isListMarker = (text: string): boolean => text.length <= 9 && LIST_MARKER.test(text)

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
      const partsCells = gap > CELL_GAP && !isListMarker(line.text)
      line.text += `${partsCells ? CELL_SEPARATOR : gap > WORD_GAP ? ' ' : ''}${str}`
      line.isRow ||= partsCells
      if (font !== line.font) line.font = null
    } else lines.push({ text: str, y, size, font, isRow: false })
    right = x + width
  }
  return lines.map((line) => ({ ...line, text: toNfc(tidy(line.text)) }))
}
