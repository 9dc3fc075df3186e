import { unescape } from 'node:querystring'
import { LRUCache } from 'lru-cache'
import type { Block, Image, StoredDocument } from './document.js'
import { unpackBytes } from './readers/zip.js'

export const IMAGE_NAME = /\.(png|jpe?g|gif|webp|avif|svg)$/i
export const MAX_IMAGE_BYTES = 10 * 1024 * 1024
/** The `src` of the picture that a download-only document is. */
export const OWN_FILE = 'file:'

export interface ImageFile {
  type: string
  bytes: Uint8Array
}

const MAX_NAMED = 5
const EMBEDDED = /^data:image\/[\w.+-]+(?:;[\w=-]+)*?(;base64)?,/i
const SIGNATURES = Object.entries({
  'image/png': /^\x89PNG/,
  'image/jpeg': /^\xff\xd8\xff/,
  'image/gif': /^GIF8/,
  'image/webp': /^RIFF.{4}WEBP/s,
  'image/avif': /^.{4}ftypavi[fs]/s,
  'image/svg+xml': /<svg[\s>]/,
})

export const isRemote = (src: string): boolean => /^(https?:)?\/\//i.test(src)

/** Whether a picture has to be looked for beside the file with this name. */
export function isBeside(src: string, fileName: string): boolean {
  return !isRemote(src) && !/^[a-z]+:/i.test(src) && !/\.docx$/i.test(fileName)
}

export function imagesOf(blocks: Block[]): Image[] {
  return blocks.flatMap(({ images }) => images ?? [])
}

export function hasImage(
  { original, findImage, downloadOnly }: StoredDocument,
  { src }: Image,
): boolean {
  if (src === OWN_FILE) return downloadOnly === true
  if (/^[a-z]+:|^\/\//i.test(src)) return EMBEDDED.test(src)
  return !isBeside(src, original?.name ?? '') || findImage?.(src) !== undefined
}

/** Loading a picture from another site would tell that site who reads the document. */
export function imageWarnings(blocks: Block[]): string[] {
  const count = imagesOf(blocks).filter(({ src }) => isRemote(src)).length
  return count > 0
    ? [
        `${count} of its pictures ${count === 1 ? 'is' : 'are'} on another site, and shown only as a link`,
      ]
    : []
}

export function missingImageWarnings(sources: string[], remedy: string): string[] {
  const names = [...new Set(sources)].map((src) => unescape(src.slice(0, 100)))
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : ''
  const listed = names.slice(0, MAX_NAMED).join(', ') + more
  if (names.length === 0) return []
  return [
    `its ${names.length > 1 ? `pictures ${listed} are` : `picture ${listed} is`} not shown; ${remedy}`,
  ]
}

// A page asks for all of its pictures at once, and each would unpack the same Word file.
const unpacked = new LRUCache<StoredDocument, Promise<(name: string) => Promise<Buffer | null>>>({
  max: 2,
  ttl: 10_000,
  ttlAutopurge: true,
})

/** Null unless it is a picture, whatever its name says. */
export async function readImage(document: StoredDocument, image: Image): Promise<ImageFile | null> {
  const bytes = hasImage(document, image) ? await bytesOf(document, image.src) : null
  if (!bytes || bytes.length > MAX_IMAGE_BYTES) return null
  const head = Buffer.from(bytes.subarray(0, 2000)).toString('latin1')
  const [type] = SIGNATURES.find(([, signature]) => signature.test(head)) ?? []
  return type ? { type, bytes } : null
}

async function bytesOf(
  document: StoredDocument,
  src: string,
): Promise<Uint8Array | null | undefined> {
  const { original, findImage } = document
  if (src === OWN_FILE) return original?.read()
  const [head, isBase64] = EMBEDDED.exec(src) ?? []
  if (head) return Buffer.from(unescape(src.slice(head.length)), isBase64 ? 'base64' : 'utf8')
  if (isBeside(src, original?.name ?? '')) return findImage?.(src)?.read()
  const parts = unpacked.get(document) ?? openParts(document)
  unpacked.set(document, parts)
  return (await parts)(src)
}

async function openParts({
  original,
}: StoredDocument): Promise<(name: string) => Promise<Buffer | null>> {
  const [bytes, { default: JSZip }] = await Promise.all([original?.read(), import('jszip')])
  const zip = bytes && (await JSZip.loadAsync(bytes))
  return async (name) => {
    const part = zip?.file(name)
    return part ? unpackBytes(part, MAX_IMAGE_BYTES) : null
  }
}
