import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { problemOf, type StoredDocument } from '../document.js'
import { documentsFromFile } from '../from-file.js'
import { type FileParser, isQuick } from '../readers/parser.js'
import { attachSidecars, type DescribedEntry, readSidecar } from './sidecar.js'
import { type FolderEntry, type OnFolder, walk } from './walk.js'

/** What became of one file. */
export interface FileOutcome {
  path: string
  documents: StoredDocument[]
  /** Why it is not published. */
  problem?: string
  warnings: string[]
}

export interface Scan {
  /** Of every file but the slow ones that are still being read. */
  outcomes: FileOutcome[]
  /** Those. Scan again when one settles. */
  pending: Promise<unknown>[]
}

interface ScanOptions {
  origin: string
  parser: FileParser
  onFolder?: OnFolder
  onRead?: (outcome: FileOutcome) => void
}

/** Returns a function that scans the folder, parsing again only the files that have changed. */
export function createScanner(
  folder: string,
  { origin, parser, onFolder, onRead }: ScanOptions,
): () => Promise<Scan> {
  let known = new Map<string, { reading: Promise<unknown>; outcome?: FileOutcome }>()

  async function readEntry(entry: DescribedEntry): Promise<FileOutcome> {
    const { path } = entry
    if ('problem' in entry) return { path, problem: entry.problem, documents: [], warnings: [] }
    const { realPath, absolutePath, stats } = entry
    try {
      const front = await readSidecar(entry.sidecars)
      const { load, read } = pinned(absolutePath)
      const content = { ...(await parser.parse(path, load, stats.size)), ...(front && { front }) }
      const documents = documentsFromFile(
        { path, realPath, updatedAt: stats.mtime, read },
        content,
        origin,
      )
      return {
        path,
        documents,
        warnings: [...content.warnings, ...misplacedFolder(path, documents)],
      }
    } catch (error) {
      return { path, documents: [], warnings: [], problem: problemOf(error) }
    }
  }

  function startReading(entry: DescribedEntry): {
    reading: Promise<unknown>
    outcome?: FileOutcome
  } {
    const file: ReturnType<typeof startReading> = {
      reading: readEntry(entry).then((outcome) => {
        file.outcome = outcome
        onRead?.(outcome)
      }),
    }
    return file
  }

  return async () => {
    const current: typeof known = new Map()
    const entries: FolderEntry[] = []
    for await (const entry of walk(folder, onFolder)) entries.push(entry)
    for (const entry of attachSidecars(entries)) {
      const version = [entry, ...entry.sidecars].map(versionOf).join()
      const file = known.get(version) ?? startReading(entry)
      current.set(version, file)
      // A slow file must not hold up a change to another, such as hiding it.
      if ('problem' in entry || isQuick(entry.path, entry.stats.size)) await file.reading
    }
    known = current
    const files = [...current.values()]
    return {
      outcomes: files.flatMap(({ outcome }) => outcome ?? []),
      pending: files.flatMap(({ outcome, reading }) => (outcome ? [] : [reading])),
    }
  }
}

/** Waits for the slow files too. */
export async function scanFully(scan: () => Promise<Scan>): Promise<Scan> {
  const first = await scan()
  if (first.pending.length === 0) return first
  await Promise.all(first.pending)
  return scan()
}

/** A download must be the very file whose level was read, not whatever lies at its path by now. */
function pinned(path: string): { load: () => Promise<Buffer>; read: () => Promise<Buffer | null> } {
  const hashOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('base64')
  let published: string | undefined
  return {
    async load() {
      const bytes = await readFile(path)
      published = hashOf(bytes)
      return bytes
    },
    async read() {
      const bytes = await readFile(path).catch(() => null)
      return bytes && hashOf(bytes) === published ? bytes : null
    },
  }
}

function versionOf(entry: FolderEntry): string {
  if ('problem' in entry) return JSON.stringify(entry)
  const { size, mtimeMs, ctimeMs } = entry.stats
  return JSON.stringify([entry.path, entry.realPath, size, mtimeMs, ctimeMs])
}

function misplacedFolder(path: string, documents: StoredDocument[]): string[] {
  const nested = /\/(members|restricted)\//i.exec(path)?.[1]
  const isPublic = documents.some(({ visibility }) => visibility === 'public')
  return nested && isPublic
    ? [`it is public, because ${nested}/ counts only at the top of the folder`]
    : []
}
