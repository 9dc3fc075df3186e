import type JSZip from 'jszip'
import { UnreadableFile } from '../document.js'

/** Office wraps a password-protected file in its old container format, the one that .doc and .xls have. */
export function isOldOfficeContainer(bytes: Buffer): boolean {
  return bytes.toString('hex', 0, 4) === 'd0cf11e0'
}

/** Returns a function that unpacks text. It counts as it goes, since a small archive can hold gigabytes. */
export function unpacker(maxMegabytes: number): (part: JSZip.JSZipObject) => Promise<string> {
  let left = maxMegabytes * 1024 * 1024
  return async (part) => {
    const bytes = await unpackBytes(part, left)
    if (!bytes || (left -= bytes.length) < 0)
      throw new UnreadableFile(`its text unpacks to more than ${maxMegabytes} MB`)
    return bytes.toString()
  }
}

/** Null as soon as it proves to be larger. */
export function unpackBytes(part: JSZip.JSZipObject, maxBytes: number): Promise<Buffer | null> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let left = maxBytes
    const stream = part.nodeStream().on('error', reject)
    stream.on('data', (chunk: Buffer) => {
      chunks.push(chunk)
      if ((left -= chunk.length) >= 0) return
      stream.pause()
      resolve(null)
    })
    stream.on('end', () => {
      resolve(Buffer.concat(chunks))
    })
  })
}
