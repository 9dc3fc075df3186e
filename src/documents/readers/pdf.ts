import { NoText, type Reading, UnreadableFile } from '../document.js'
import { withGrids } from './pdf/grids.js'
import { blocksOfPages } from './pdf/layout.js'
import { withoutMargins } from './pdf/margins.js'
import { type Pdf, withPdf } from './pdf/open.js'
import { withOpenTables } from './pdf/open-tables.js'
import { type Line, linesOf, type Piece, piecesOf } from './pdf/pieces.js'
import { type WholeRow, withWholeRows } from './pdf/tables.js'
import { type PageText, visibleText } from './pdf/text.js'
import { titleOf } from './pdf/title.js'

type Page = Omit<PageText, 'items'> & { pieces: Piece[] }

const MAX_LISTED_RANGES = 12

export async function readPdf(bytes: Buffer, path = ''): Promise<Reading> {
  const { pages, titleField } = await withPdf(bytes, readPages).catch((error: unknown) => {
    const isLocked = error instanceof Error && error.name === 'PasswordException'
    throw new UnreadableFile(
      isLocked ? 'it is encrypted; save it without a password' : 'it is corrupt, or not a PDF',
    )
  })
  const body = withoutMargins(pages.map(({ pieces, rules }) => withGrids(pieces, rules))).flat()
  const rules = pages.map((page) => page.rules)
  const parts = withWholeRows(withOpenTables(body, rules))
  const blocks = blocksOfPages([withLines(parts)])
  if (blocks.length === 0) {
    throw new NoText(
      pages.some(({ isGarbled }) => isGarbled)
        ? 'its fonts do not say which letters they show, so it has no text; run it through OCR'
        : 'it is a scan, or has no text; run it through OCR',
    )
  }
  const title = titleOf(path, titleField, blocks)
  return { blocks, warnings: warningsOf(pages, parts), ...(title && { title }) }
}

async function readPages(pdf: Pdf): Promise<{ pages: Page[]; titleField: unknown }> {
  const metadata = await pdf.getMetadata().catch(() => undefined)
  const info = (metadata?.info ?? {}) as { Title?: unknown; IsAcroFormPresent?: boolean }
  const pages: Page[] = []
  for await (const { items, ...page } of visibleText(pdf, info.IsAcroFormPresent === true))
    pages.push({ ...page, pieces: piecesOf(items, page.rules, pages.length + 1) })
  return { pages, titleField: info.Title }
}

function withLines(parts: (Piece | WholeRow)[]): (Line | WholeRow)[] {
  const runs: (Piece[] | WholeRow)[] = []
  for (const part of parts) {
    const run = runs.at(-1)
    if ('cells' in part) runs.push(part)
    else if (Array.isArray(run)) run.push(part)
    else runs.push([part])
  }
  return runs.flatMap((run): (Line | WholeRow)[] => (Array.isArray(run) ? linesOf(run) : [run]))
}

function warningsOf(pages: Page[], parts: (Piece | WholeRow)[]): string[] {
  const where = (test: (page: Page) => boolean): number[] =>
    pages.flatMap((page, at) => (test(page) ? [at + 1] : []))
  const blank = where(({ pieces, isGarbled }) => pieces.length === 0 && !isGarbled)
  const doubted = parts.flatMap((part) => ('cells' in part && part.isInDoubt ? [part.page] : []))
  const untold = parts.flatMap((part) => ('text' in part && part.isInDoubt ? [part.page] : []))
  const found: [number[], string][] = [
    [blank, `${blank.length} of its ${pages.length} pages have no text, and may be scans`],
    [where((page) => page.hasHiddenText), 'text that a reader cannot see was left out'],
    [where((page) => page.isGarbled), 'text in a font that does not name its letters was left out'],
    [
      where((page) => page.hasLargePicture && page.pieces.length > 0),
      'large pictures are not shown, and any words in them were not read',
    ],
    [
      where((page) => page.hasUntoldSigns),
      'small pictures or shapes may be check boxes, and whether they are ticked could not be told',
    ],
    [
      [...new Set(untold)],
      'the rows of a table could not be told apart, so it is read as plain text',
    ],
    [[...new Set(doubted)], 'a row of a table may belong to the row on the page before'],
  ]
  return found.flatMap(([numbers, what]) => (numbers[0] ? [`${what} (${listOf(numbers)})`] : []))
}

function listOf(pages: number[]): string {
  const starts = pages.filter((page, at) => pages[at - 1] !== page - 1)
  const ends = pages.filter((page, at) => pages[at + 1] !== page + 1)
  const ranges = starts.map((start, at) => (start === ends[at] ? start : `${start}–${ends[at]}`))
  const more = ranges.length > MAX_LISTED_RANGES ? ' and more' : ''
  return `page${pages.length > 1 ? 's' : ''} ${ranges.slice(0, MAX_LISTED_RANGES).join(', ')}${more}`
}
