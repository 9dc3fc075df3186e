import { isUtf8 } from 'node:buffer'
import { posix } from 'node:path'
import type JSZip from 'jszip'
import { UnreadableFile } from '../document.js'
import { foldersOf, levelOf } from '../folder/audience.js'
import { CLUTTER } from '../folder/walk.js'
import { categoryOfFolder } from '../from-file.js'
import { unpackBytes } from '../readers/zip.js'
import { doubtAboutFolder } from '../restrictions.js'

const MEGABYTE = 1024 * 1024
export const UPLOAD_LIMITS = { files: 500, fileMb: 10, zipMb: 50, unpackedMb: 200 }
export const MAX_FILE_BYTES = UPLOAD_LIMITS.fileMb * MEGABYTE
export const TOO_LARGE = `a file can have at most ${UPLOAD_LIMITS.fileMb} MB`
// With its folders, and what is left out.
const MAX_ENTRIES = 20 * UPLOAD_LIMITS.files
const ENTRY_MARK = Buffer.from('PK\x01\x02', 'latin1')
// Windows writes names in the code page of DOS.
const CP437 = 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿'

/** A file of a batch, by itself or out of a zip. */
export interface BatchFile {
  path: string
  bytes: Uint8Array
  category?: string
  /** Why it cannot be had. */
  problem?: string
}

/** What one request may still unpack, over all of its zips. */
export interface Allowance {
  files: number
  bytes: number
}

export function fullAllowance(): Allowance {
  return { files: UPLOAD_LIMITS.files, bytes: UPLOAD_LIMITS.unpackedMb * MEGABYTE }
}

/** All of a zip or none of it, since what is left out might restrict the rest. */
export async function unpack(
  { name, bytes }: { name: string; bytes: Uint8Array },
  left: Allowance,
): Promise<BatchFile[]> {
  const entries = Object.values((await open(bytes)).files)
    .map((entry) => ({ entry, path: pathOf(entry) }))
    .filter(({ entry, path }) => !entry.dir && !path.endsWith('/') && !isClutter(path))
    .sort((a, b) => (a.path < b.path ? -1 : 1))
  if (entries.length === 0) throw new UnreadableFile('it holds no files')
  if (entries.length > left.files) throw tooMany()
  left.files -= entries.length

  const stem = posix.parse(name).name
  const paths = entries.map(({ path }) => path)
  const wrapper = wrapperOf(paths, stem)
  // restricted.zip is what is left of a folder of that name.
  const prefix = (levelOf(stem) ?? doubtAboutFolder(stem)) && wrapper !== `${stem}/` ? stem : ''
  const files: BatchFile[] = []
  for (const { entry, path } of entries) {
    const category = categoryOfFolder(path.slice(wrapper.length)) ?? categoryOfFolder(path)
    const content = await contentOf(entry, path, left)
    if (left.bytes < 0)
      throw new UnreadableFile(`an upload can unpack to at most ${UPLOAD_LIMITS.unpackedMb} MB`)
    files.push({
      path: prefix ? `${prefix}/${path}` : path,
      category,
      ...(typeof content === 'string'
        ? { bytes: new Uint8Array(), problem: content }
        : { bytes: content }),
    })
  }
  return files
}

function tooMany(): UnreadableFile {
  return new UnreadableFile(`an upload can unpack to at most ${UPLOAD_LIMITS.files} files`)
}

async function open(bytes: Uint8Array): Promise<JSZip> {
  if (bytes.length > UPLOAD_LIMITS.zipMb * MEGABYTE)
    throw new UnreadableFile(`a zip can have at most ${UPLOAD_LIMITS.zipMb} MB`)
  // Counted first, since the library reads the whole directory in one go.
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  for (let [count, at] = [0, -1]; (at = buffer.indexOf(ENTRY_MARK, at + 1)) >= 0;)
    if (++count > MAX_ENTRIES) throw tooMany()
  const { default: Zip } = await import('jszip')
  return Zip.loadAsync(buffer, { decodeFileName: (name) => decodeName(name as Uint8Array) }).catch(
    (error: unknown) => {
      throw new UnreadableFile(
        /encrypted/i.test(String(error))
          ? 'it has a password; pack it again without one'
          : 'it is damaged, or is no zip file',
      )
    },
  )
}

function decodeName(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return Buffer.from(bytes).toString()
  return Array.from(bytes, (byte) =>
    byte < 128 ? String.fromCharCode(byte) : (CP437[byte - 128] ?? '_'),
  ).join('')
}

/** As it was written: the library's own name has lost the folder before a "..". */
function pathOf({ name, unsafeOriginalName = name }: JSZip.JSZipObject): string {
  return unsafeOriginalName
    .normalize('NFC')
    .replace(/[\\/]+/g, '/')
    .replace(/(?<=^|\/)\.\/|^\//g, '')
}

function isClutter(path: string): boolean {
  return path.split('/').some((name) => name !== '..' && CLUTTER.test(name))
}

/** The folder that was packed, which is around everything and so says little as a category. */
function wrapperOf(paths: string[], zipName: string): string {
  const [top, ...others] = new Set(paths.map((path) => foldersOf(path)[0]))
  if (!top || others.length > 0) return ''
  const inner = new Set(paths.flatMap((path) => foldersOf(path)[1] ?? []))
  return zipName.startsWith(top) || inner.size > 1 ? `${top}/` : ''
}

/** Its bytes, or why there are none. */
async function contentOf(
  entry: JSZip.JSZipObject,
  path: string,
  left: Allowance,
): Promise<Buffer | string> {
  if (path.split('/').includes('..')) return 'its path leads out of its folder'
  if ((Number(entry.unixPermissions) & 0o170000) === 0o120000) return 'it is a link, and no file'
  const bytes = await unpackBytes(entry, MAX_FILE_BYTES).catch(() => undefined)
  left.bytes -= bytes?.length ?? MAX_FILE_BYTES
  return bytes === undefined ? 'it is damaged' : (bytes ?? TOO_LARGE)
}
