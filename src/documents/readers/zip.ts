import type JSZip from 'jszip'
import { UnreadableFile } from '../document.js'

/** Office wraps a password-protected file in its old container format, the one that .doc and .xls have. */
export function isOldOfficeContainer(bytes: Buffer): boolean {
  return bytes.toString('hex', 0, 4) === 'd0cf11e0'
}

/** Returns a function that unpacks text. It counts as it goes, since a small archive can hold gigabytes. */
export function unpacker(maxMegabytes: number): (part: JSZip.JSZipObject) => Promise<string> {
  let left = maxMegabytes * 1024 * 1024
  return (part) =>
    new Promise((resolve, reject) => {
      const chunks: Buffer[] = []
      const stream = part.nodeStream().on('error', reject)
      stream.on('data', (chunk: Buffer) => {
        chunks.push(chunk)
        if ((left -= chunk.length) >= 0) return
        stream.pause()
        reject(new UnreadableFile(`its text unpacks to more than ${maxMegabytes} MB`))
      })
      stream.on('end', () => {
        resolve(Buffer.concat(chunks).toString())
      })
    })
}
