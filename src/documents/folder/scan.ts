import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { problemOf, type StoredDocument, strictest, UnreadableFile } from '../document.js'
import { documentsFromFile } from '../from-file.js'
import { type FileParser, isQuick } from '../readers/parser.js'
import { areReadAlike } from '../readers/read-file.js'
import type { Location } from './audience.js'
import { type Claim, isMoreOpen, sniffLevel, stemOf } from './namesakes.js'
import { attachSidecars, type DescribedEntry, readSidecar } from './sidecar.js'
import { type FolderEntry, type OnFolder, walk } from './walk.js'

/** What became of one file. */
export interface FileOutcome {
  path: string
  /** Its own path, and those that it leads through if it is a link. */
  paths: string[]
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

interface FileState {
  path: string
  reading: Promise<unknown>
  outcome?: FileOutcome & { claim?: Claim }
  /** What it is reported as while a namesake keeps it closed. */
  held?: FileOutcome
}

interface ScanOptions {
  origin: string
  parser: FileParser
  isSample?: boolean
  onFolder?: OnFolder
  onRead?: (outcome: FileOutcome) => void
}

/** Returns a function that scans the folder, parsing again only the files that have changed. */
export function createScanner(
  folder: string,
  { origin, parser, isSample, onFolder, onRead }: ScanOptions,
): () => Promise<Scan> {
  let known = new Map<string, FileState>()

  async function readEntry(entry: DescribedEntry): Promise<FileOutcome & { claim?: Claim }> {
    const { path } = entry
    const skipped = {
      path,
      paths: entry.locations.map((one) => one.path),
      documents: [],
      warnings: [],
    }
    if ('problem' in entry) return { ...skipped, problem: entry.problem }
    const { absolutePath, stats, targets } = entry
    const locations: Location[] = []
    let claim: Claim | undefined
    try {
      // Read as another kind of file, its restrictions would be plain text.
      if (!targets.every((target) => areReadAlike(path, target)))
        throw new UnreadableFile('it is a link to a file of another type')
      for (const one of entry.locations)
        locations.push({ path: one.path, front: await readSidecar(one.sidecars) })
      const { load, read } = pinned(absolutePath)
      const parsed = await parser.parse(path, load, stats.size)
      const front = locations[0]?.front
      const content = { ...parsed, ...(front && { front }) }
      if (content.front && !('records' in content))
        claim = {
          path,
          isPage: true,
          level: strictest([
            content.front.visibility,
            content.front.doubt ? 'restricted' : undefined,
          ]),
        }
      const file = { path, locations, isSample, updatedAt: stats.mtime, read }
      return {
        ...skipped,
        claim,
        documents: await documentsFromFile(file, content, origin),
        warnings: content.warnings,
      }
    } catch (error) {
      const level = claim ? undefined : await sniffLevel(absolutePath, stats.size)
      return {
        ...skipped,
        problem: problemOf(error),
        claim: claim ?? (level && { path, level, isPage: false }),
      }
    }
  }

  function startReading(entry: DescribedEntry): FileState {
    const file: FileState = {
      path: entry.path,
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
      const version = [entry, ...entry.locations.flatMap(({ sidecars }) => sidecars)]
        .map(versionOf)
        .join()
      const file = known.get(version) ?? startReading(entry)
      current.set(version, file)
      // A slow file must not hold up a change to another, such as hiding it.
      if ('problem' in entry || isQuick(entry.path, entry.stats.size)) await file.reading
    }
    known = current
    const files = [...current.values()]
    return {
      outcomes: heldToNamesakes(files),
      pending: files.flatMap(({ outcome, reading }) => (outcome ? [] : [reading])),
    }
  }
}

/** Skips each file that is more open than one of its stem says, or might yet say. */
function heldToNamesakes(files: FileState[]): FileOutcome[] {
  const byStem = new Map<string, FileState[]>()
  for (const file of files)
    if (!byStem.get(stemOf(file.path))?.push(file)) byStem.set(stemOf(file.path), [file])

  return files.flatMap((file) => {
    const { outcome } = file
    if (!outcome) return []
    const namesakes = outcome.paths
      .flatMap((path) => byStem.get(stemOf(path)) ?? [])
      .filter((other) => other !== file)
    if (
      namesakes.some((other) => !other.outcome) &&
      outcome.documents.some(({ record }) => !record)
    )
      return []
    const claim = namesakes
      .flatMap((other) => other.outcome?.claim ?? [])
      .find(({ level, isPage }) =>
        outcome.documents.some(
          ({ visibility, record }) => !(isPage && record) && isMoreOpen(visibility, level),
        ),
      )
    if (!claim) return outcome
    const problem = `${claim.path} has the same name and is meant to be ${claim.level}; set that level in this file's front matter (or for a PDF, in name.pdf.yaml), or rename one of them`
    // The same object each time, so that a scan which finds nothing new publishes nothing.
    if (file.held?.problem !== problem) file.held = { ...outcome, documents: [], problem }
    return file.held
  })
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
  return JSON.stringify([entry.path, entry.targets, size, mtimeMs, ctimeMs])
}
