import JSZip from 'jszip'
import mammoth from 'mammoth'
import { type Reading, UnreadableFile } from '../document.js'
import { readHtml } from './html.js'
import { isOldOfficeContainer, unpacker } from './zip.js'

const MAX_TEXT_MEGABYTES = 100
const RUN = /<w:r[ >][^]*?(<\/w:r>|$)/g
const HIDDEN = /<w:vanish(\s+w:val="(1|true|on)")?\s*\/>/

const STYLES = [
  "p[style-name='Title'] => h1:fresh",
  ...[1, 2, 3, 4].map((level) => `p[style-name='toc ${level}'] => !`),
]

/** Comments, deleted text and hidden text are left out. */
export async function readDocx(bytes: Buffer): Promise<Reading> {
  if (isOldOfficeContainer(bytes)) {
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
  const unpack = unpacker(MAX_TEXT_MEGABYTES)
  let changed = false
  for (const part of zip.file(/\.(xml|rels)$/i)) {
    const xml = await unpack(part)
    if (!HIDDEN.test(xml)) continue
    zip.file(
      part.name,
      xml.replace(RUN, (run) => (HIDDEN.test(run) ? '' : run)),
    )
    changed = true
  }
  return changed ? zip.generateAsync({ type: 'nodebuffer' }) : bytes
}
