import JSZip from 'jszip'
import mammoth from 'mammoth'
import { type Block, UnreadableFile } from '../document.js'
import { readHtml } from './html.js'

// Word wraps a password-protected file in its old container format, the one that .doc files have.
const OLD_CONTAINER = 'd0cf11e0'
const MAX_TEXT_BYTES = 100 * 1024 * 1024
const RUN = /<w:r[ >][^]*?<\/w:r>/g
const HIDDEN = /<w:vanish(\s+w:val="(1|true|on)")?\s*\/>/

const STYLES = [
  "p[style-name='Title'] => h1:fresh",
  ...[1, 2, 3, 4].map((level) => `p[style-name='toc ${level}'] => !`),
]

/** Comments, deleted text and hidden text are left out. */
export async function readDocx(bytes: Buffer): Promise<Block[]> {
  if (bytes.subarray(0, 4).toString('hex') === OLD_CONTAINER) {
    throw new UnreadableFile('it is encrypted, or an old .doc; save it as .docx without a password')
  }
  try {
    const buffer = await withoutHiddenText(bytes)
    const convertImage = mammoth.images.imgElement(() => Promise.resolve({ src: '' }))
    return readHtml(
      (await mammoth.convertToHtml({ buffer }, { styleMap: STYLES, convertImage })).value,
    )
  } catch (error) {
    throw error instanceof UnreadableFile
      ? error
      : new UnreadableFile('it is corrupt, or not a Word document')
  }
}

async function withoutHiddenText(bytes: Buffer): Promise<Buffer> {
  const zip = await JSZip.loadAsync(bytes)
  const budget = { bytes: MAX_TEXT_BYTES }
  let changed = false
  for (const part of zip.file(/\.(xml|rels)$/i)) {
    const xml = await unpack(part, budget)
    if (!HIDDEN.test(xml)) continue
    zip.file(
      part.name,
      xml.replace(RUN, (run) => (HIDDEN.test(run) ? '' : run)),
    )
    changed = true
  }
  return changed ? zip.generateAsync({ type: 'nodebuffer' }) : bytes
}

/** Counts as it goes, since a small archive can unpack to gigabytes. */
function unpack(part: JSZip.JSZipObject, budget: { bytes: number }): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    const stream = part.nodeStream().on('error', reject)
    stream.on('data', (chunk: Buffer) => {
      chunks.push(chunk)
      if ((budget.bytes -= chunk.length) >= 0) return
      stream.pause()
      reject(new UnreadableFile('its text unpacks to more than 100 MB'))
    })
    stream.on('end', () => {
      resolve(Buffer.concat(chunks).toString())
    })
  })
}
