import { extname } from 'node:path'
import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { AnteroomError } from '../../core/errors.js'
import { networkOf } from '../../core/limits/ip.js'
import { HOUR_SECONDS } from '../../core/runtime/clock.js'
import type { DocumentsController, Listing, NamedFile } from '../controller.js'
import { createNamer, zipOf } from './bundle-zip.js'

export const BUNDLE_PATH = '/downloads/all.zip'
export const BUNDLE_LIMIT = { files: 500, megabytes: 500 }

/** All that a caller may download, as a zip. A file is made, and audited, when its turn comes. */
export type Bundle = (
  caller: Caller,
) => Promise<{ name: string; chunks: AsyncIterable<Uint8Array> }>

const BUNDLES = { name: 'bundle', max: 5, windowSeconds: HOUR_SECONDS, of: 'zip downloads' }
const NOTE_NAME = 'NOT INCLUDED.txt'

export function createBundle(
  { config, limits, log }: Core,
  documents: DocumentsController,
  limit = BUNDLE_LIMIT,
): Bundle {
  async function fileOrReason(caller: Caller, { id }: Listing): Promise<NamedFile | string> {
    try {
      return await documents.download(caller, id, { isThrottled: false })
    } catch (error) {
      if (error instanceof AnteroomError) return error.message
      log.error({ err: error, documentId: id }, 'A document could not be put in a zip.')
      return 'It could not be read. Try downloading it by itself.'
    }
  }

  async function* filesOf(caller: Caller, listings: Listing[]): AsyncGenerator<NamedFile> {
    const nameFor = createNamer()
    const noteName = nameFor(NOTE_NAME)
    const notes: string[] = []
    let [count, size] = [0, 0]
    for (const listing of listings) {
      const isFull = count >= limit.files || size >= limit.megabytes * 1024 * 1024
      const outcome = !listing.downloadUrl
        ? 'It can be read on the site, but not downloaded.'
        : isFull
          ? `A zip ends after ${limit.files} files or ${limit.megabytes} MB. Download it by itself: ${listing.downloadUrl}`
          : await fileOrReason(caller, listing)
      if (typeof outcome === 'string') {
        notes.push(`${listing.title.replace(/\s+/g, ' ')}\r\n  ${outcome}`)
        continue
      }
      count++
      size += outcome.bytes.length
      // By its title, since a site's files may all be index.md.
      const name = listing.title.replace(/[\\/]/g, '-') + extname(outcome.name)
      yield { name: nameFor(name), bytes: outcome.bytes }
    }
    if (notes.length === 0) return
    const text = ['These documents are not in this zip.', ...notes].join('\r\n\r\n')
    yield { name: noteName, bytes: Buffer.from(`${text}\r\n`) }
  }

  return async (caller) => {
    const listings = (await documents.list(caller)).filter(({ locked }) => !locked)
    if (!listings.some(({ downloadUrl }) => downloadUrl))
      throw new AnteroomError('not_found', 'There is no document that you can download.')
    await limits.take([BUNDLES, caller.viewer.user?.id ?? networkOf(caller.ip)])
    // If the zip fills up, it should hold the reports that were asked for.
    const rank = ({ visibility }: Listing): number => Number(visibility === 'public')
    const ordered = listings.toSorted((a, b) => rank(a) - rank(b))
    return {
      name: `${config.brand.name} documents ${new Date().toISOString().slice(0, 10)}.zip`,
      chunks: zipOf(filesOf(caller, ordered)),
    }
  }
}
