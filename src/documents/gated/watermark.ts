import {
  degrees,
  grayscale,
  PDFDocument,
  type PDFFont,
  type PDFPage,
  StandardFonts,
} from '@cantoo/pdf-lib'

const FOOTER_SIZE = 7
const MARGIN = 10

/** Writes the text across each page, and along its foot. */
export async function watermark(bytes: Uint8Array, text: string): Promise<Uint8Array> {
  // Audit reports are often encrypted against editing, with an empty password for reading.
  const pdf = await PDFDocument.load(bytes, { password: '', updateMetadata: false })
  const font = await pdf.embedFont(StandardFonts.Helvetica)
  for (const page of pdf.getPages()) stamp(page, font, text)
  return pdf.save()
}

function stamp(page: PDFPage, font: PDFFont, text: string): void {
  const box = page.getCropBox()
  const rotation = page.getRotation().angle
  const [width, height] = rotation % 180 === 0 ? [box.width, box.height] : [box.height, box.width]
  const unitLength = font.widthOfTextAtSize(text, 1)

  /** From a point relative to the centre of the page as it is shown, which may be turned. */
  function draw(right: number, up: number, slant: number, size: number, opacity: number): void {
    const [cos, sin] = [Math.cos((rotation * Math.PI) / 180), Math.sin((rotation * Math.PI) / 180)]
    page.drawText(text, {
      x: box.x + box.width / 2 + right * cos - up * sin,
      y: box.y + box.height / 2 + right * sin + up * cos,
      rotate: degrees(rotation + slant),
      color: grayscale(0.4),
      font,
      size,
      opacity,
    })
  }

  const slant = (Math.atan2(height, width) * 180) / Math.PI
  draw(-0.4 * width, -0.4 * height, slant, (0.8 * Math.hypot(width, height)) / unitLength, 0.2)
  draw(
    MARGIN - width / 2,
    MARGIN - height / 2,
    0,
    Math.min(FOOTER_SIZE, (width - 2 * MARGIN) / unitLength),
    1,
  )
}
