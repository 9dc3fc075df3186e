import type { Core } from '../core/core.js'
import { randomToken } from '../core/crypto/crypto.js'
import type { Prisma } from '../core/database/generated/client.js'
import { toStoredBlocks } from './chunks.js'
import { fillBlocks, type Offered, readContent } from './content.js'
import { type Block, NoText, problemOf, UnreadableFile } from './document.js'
import { imagesOf, isBeside, missingImageWarnings } from './images.js'
import { createFiller } from './placeholders.js'
import type { FileParser } from './readers/parser.js'
import { isRead, type ProseContent } from './readers/read-file.js'
import { readSource } from './source-bytes.js'
import { bumpVersion } from './stored.js'

/** Raise this when the readers make something else of a file than they did. */
const READER_VERSION = 1

/** The columns that come of reading a file. */
export interface ReadColumns {
  blocks: Block[]
  warnings: string[]
  placeholders: string[]
  readerVersion: number
}

export async function readUpload(
  parser: FileParser,
  { name, bytes, downloadOnly }: { name: string; bytes: Uint8Array } & Offered,
): Promise<{ content: ProseContent & Offered; columns: ReadColumns }> {
  const load = (): Promise<Buffer> => Promise.resolve(Buffer.from(bytes))
  const content = await readContent(parser, {
    path: name,
    size: bytes.length,
    load,
    downloadOnly,
  }).catch((error: unknown) => {
    if (downloadOnly || !(error instanceof NoText || !isRead(name))) throw error
    const cause =
      error instanceof NoText
        ? error.message
        : 'only Markdown, text, HTML, PDF and Word files are read'
    throw new UnreadableFile(`${cause}; it can be offered for download only`)
  })
  if ('records' in content)
    throw new UnreadableFile(
      'it lists records; import it under Records in the console, or save each with its own mutation',
    )
  const { blocks } = content
  const missing = missingImageWarnings(
    imagesOf(blocks).flatMap(({ src }) => (isBeside(src, name) ? src : [])),
    'an upload has only the pictures that are inside its file',
  )
  // The database holds no NUL, and no half of a surrogate pair.
  const warnings = [...content.warnings, ...missing].map((text) => text.replace(/[\0\p{Cs}]/gu, ''))
  return {
    content,
    columns: {
      blocks,
      warnings,
      placeholders: await placeholdersIn(blocks),
      readerVersion: READER_VERSION,
    },
  }
}

export async function placeholdersIn(blocks: Block[]): Promise<string[]> {
  const fill = createFiller({})
  await fillBlocks(fill, blocks)
  return [...fill.met].slice(0, 1000)
}

/**
 * Reads again what an earlier release has read, since that may have lost a check box or a table.
 * Only the text changes, and a file that is refused today keeps the text that it had.
 */
export async function readUploadsAgain(
  { db, query, closing }: Core,
  parser: FileParser,
  refresh: () => Promise<void>,
): Promise<void> {
  const rows = await db.document.findMany({
    where: { filename: { not: null }, readerVersion: { lt: READER_VERSION } },
    select: { revision: true, filename: true, downloadOnly: true },
  })
  for (const { revision, filename, downloadOnly } of rows) {
    const bytes = await readSource(query, revision)
    if (!bytes) continue
    const data = await readUpload(parser, { name: filename ?? '', bytes, downloadOnly })
      .then(async ({ columns }) => {
        if (!downloadOnly && !columns.blocks.some(({ text }) => text))
          throw new NoText('it has no text')
        return {
          ...columns,
          blocks: (await toStoredBlocks(columns.blocks)) as Prisma.InputJsonValue,
        }
      })
      .catch((error: unknown) => ({
        readerVersion: READER_VERSION,
        warnings: [`it keeps the text that an earlier release read, since ${problemOf(error)}`],
      }))
    if (closing.aborted) return
    await db.$transaction(async (tx) => {
      await bumpVersion(tx)
      await tx.document.updateMany({
        where: { revision },
        data: { ...data, revision: randomToken(12) },
      })
    })
    await refresh()
  }
}
