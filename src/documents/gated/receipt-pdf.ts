import { PDFDocument, PDFName } from '@cantoo/pdf-lib'
import { createTypesetter, hasLetter, hex, widthOf } from './receipt-font.js'

export interface ReceiptContent {
  title: string
  summary: string
  facts: { label: string; value: string }[]
  /** Null if the terms are kept elsewhere. */
  text: string | null
  reference: string
  issuedAt: Date
}

interface Look {
  size: number
  gray: number
}

// A4, in points.
const [WIDTH, HEIGHT, MARGIN, LABEL_WIDTH] = [595, 842, 60, 108]
const LEADING = 1.5
const TITLE = { size: 19, gray: 0.05 }
const HEADING = { size: 13, gray: 0.05 }
const BODY = { size: 9.5, gray: 0.1 }
const VALUE = { size: 9, gray: 0.05 }
const QUIET = { size: 9, gray: 0.38 }
const FOOTER = { size: 7.5, gray: 0.38 }

const MISSING_LETTERS =
  'This document’s font lacks some of the letters in it. Each of those is shown as its Unicode number, in square brackets. The text files that are attached to this PDF have every letter as it was written.'

export async function setReceipt(content: ReceiptContent): Promise<Uint8Array> {
  const { title, summary, facts, text, issuedAt } = content
  const pdf = await PDFDocument.create({ updateMetadata: false })
  pdf.setTitle(title)
  pdf.setCreationDate(issuedAt)

  const typesetter = createTypesetter()
  const pages = layOut(content, (line, x, y, { size, gray }) =>
    line ? `BT ${gray} g ${x.toFixed(1)} ${y.toFixed(1)} Td ${typesetter.show(line, size)} ET` : '',
  )
  const { context } = pdf
  const resources = context.register(context.obj({ Font: typesetter.embed(pdf) }))
  for (const operators of pages) {
    const { node } = pdf.addPage([WIDTH, HEIGHT])
    node.set(PDFName.of('Resources'), resources)
    node.set(PDFName.of('Contents'), context.register(context.flateStream(operators.join('\n'))))
  }

  const details = [title, summary, ...facts.map(({ label, value }) => `${label}: ${value}`)]
  const options = { mimeType: 'text/plain', creationDate: issuedAt, modificationDate: issuedAt }
  await pdf.attach(Buffer.from(`${details.join('\n')}\n`), 'receipt.txt', options)
  if (text !== null) await pdf.attach(Buffer.from(text), 'agreement.txt', options)
  return pdf.save()
}

/** The operators of each page. */
function layOut(
  { title, summary, facts, text, reference }: ReceiptContent,
  draw: (line: string, x: number, y: number, look: Look) => string,
): string[][] {
  let page: string[] = []
  const pages = [page]
  let y = HEIGHT - MARGIN

  function write(words: string, look: Look, left = MARGIN, label?: string): void {
    for (const paragraph of printable(words).split('\n')) {
      const indent = Math.min(widthOf(/^ */.exec(paragraph)?.[0] ?? '', look.size), 150)
      for (const line of wrap(paragraph.trim(), look.size, WIDTH - MARGIN - left - indent)) {
        if (y - look.size * LEADING < MARGIN) {
          pages.push((page = []))
          y = HEIGHT - MARGIN
        }
        y -= look.size * (line ? LEADING : LEADING / 2)
        if (label) page.push(draw(label, MARGIN, y, QUIET))
        label = undefined
        page.push(draw(line, left + indent, y, look))
      }
    }
  }
  function rule(): void {
    y -= 8.5
    page.push(`0.85 G 0.5 w ${MARGIN} ${y.toFixed(1)} m ${WIDTH - MARGIN} ${y.toFixed(1)} l S`)
    y -= 1.5
  }

  write(title, TITLE)
  y -= 10
  write(summary, { ...BODY, gray: QUIET.gray })
  y -= 10
  rule()
  for (const { label, value } of facts) {
    write(value, VALUE, MARGIN + LABEL_WIDTH, label)
    rule()
  }
  const written = plain([text, ...facts.map(({ value }) => value)].join('\n'))
  if (printable(written) !== written) {
    y -= 8
    write(MISSING_LETTERS, QUIET)
  }
  if (text !== null) {
    y -= 20
    write('The agreement', HEADING)
    y -= 8
    write(text, BODY)
  }

  return pages.map((operators, index) => {
    const number = `Page ${index + 1} of ${pages.length}`
    return [
      ...operators,
      draw(`Reference ${reference}`, MARGIN, MARGIN / 2, FOOTER),
      draw(number, WIDTH - MARGIN - widthOf(number, FOOTER.size), MARGIN / 2, FOOTER),
    ]
  })
}

function plain(text: string): string {
  return text
    .normalize('NFC')
    .replace(/\r\n?|[\v\f\u2028\u2029]/g, '\n')
    .replaceAll('\t', '    ')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/[\u2010\u2011]/g, '-')
    .replaceAll('\u00ad', '')
}

/** A letter that the font lacks is named, never dropped or replaced by another. */
function printable(text: string): string {
  return plain(text).replace(/[^\n -~]/gu, (letter) =>
    hasLetter(letter) ? letter : `[U+${hex(letter.codePointAt(0) ?? 0, 4)}]`,
  )
}

/** Breaks at spaces, and inside a word only if it is longer than a line. */
function wrap(paragraph: string, size: number, room: number): string[] {
  const lines: string[] = []
  let [line, width] = ['', 0]
  for (const word of paragraph.split(/(?<= )/)) {
    const fits = widthOf(word, size) <= room
    for (const piece of fits ? [word] : (word.match(/\[U\+\w{4,6}\]|./gu) ?? [])) {
      if (line && width + widthOf(piece.trimEnd(), size) > room) {
        lines.push(line.trimEnd())
        ;[line, width] = ['', 0]
      }
      line += piece
      width += widthOf(piece, size)
    }
  }
  return [...lines, line]
}
