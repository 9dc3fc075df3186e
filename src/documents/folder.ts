import { readFile } from 'node:fs/promises'
import { messageOf } from '../core/errors.js'
import { type StoredDocument, UnreadableFile, VISIBILITIES } from './document.js'
import { documentFromFile } from './from-file.js'
import { readerFor } from './readers/read-file.js'
import { type FolderEntry, walk } from './walk.js'

/** What became of one file. */
export type FileOutcome =
  | { path: string; document: StoredDocument; warning?: string }
  | { path: string; document?: undefined; problem: string }

const MAX_FILE_BYTES = 25 * 1024 * 1024

/** Returns a function that reads the folder, parsing again only the files that have changed. */
export function createFolderReader(folder: string, origin: string): () => Promise<FileOutcome[]> {
  let known = new Map<string, FileOutcome>()

  return async () => {
    const current = new Map<string, FileOutcome>()
    for await (const entry of walk(folder)) {
      const version = versionOf(entry)
      current.set(version, known.get(version) ?? (await readEntry(entry, origin)))
    }
    known = current
    return refuseDuplicateIds([...current.values()])
  }
}

function versionOf(entry: FolderEntry): string {
  if ('problem' in entry) return JSON.stringify(entry)
  const { size, mtimeMs, ctimeMs } = entry.stats
  return JSON.stringify([entry.path, entry.realPath, size, mtimeMs, ctimeMs])
}

async function readEntry(entry: FolderEntry, origin: string): Promise<FileOutcome> {
  if ('problem' in entry) return entry
  const { path, realPath, absolutePath, stats } = entry
  try {
    const read = readerFor(path)
    if (stats.size > MAX_FILE_BYTES) throw new UnreadableFile('it is larger than 25 MB')
    const content = read(await readFile(absolutePath))
    const document = documentFromFile({ path, realPath, updatedAt: stats.mtime }, content, origin)
    return { path, document, warning: content.warning ?? misplacedFolder(path, document) }
  } catch (error) {
    const known = error instanceof UnreadableFile
    return { path, problem: known ? error.message : `it cannot be read (${messageOf(error)})` }
  }
}

function misplacedFolder(path: string, { visibility }: StoredDocument): string | undefined {
  const nested = /\/(members|restricted)\//i.exec(path)?.[1]
  return nested && visibility === 'public'
    ? `it is public, because ${nested}/ counts only at the top of the folder`
    : undefined
}

/** The more open file keeps the id, so that a hidden file never changes what a visitor sees. */
function refuseDuplicateIds(outcomes: FileOutcome[]): FileOutcome[] {
  const owners = new Map<string, string>()
  for (const level of VISIBILITIES) {
    for (const { path, document } of outcomes) {
      if (document?.visibility === level && !owners.has(document.id)) owners.set(document.id, path)
    }
  }
  return outcomes.map((outcome) => {
    const { path, document } = outcome
    const owner = document && owners.get(document.id)
    if (!owner || owner === path) return outcome
    return { path, problem: `its id "${document.id}" is already that of ${owner}` }
  })
}
