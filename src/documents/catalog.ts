import { realpath, stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import type { Core } from '../core/core.js'
import { AnteroomError } from '../core/errors.js'
import { packagePath } from '../core/package-files.js'
import { createTurns } from '../core/turns.js'
import type { StoredDocument } from './document.js'
import { createFolderReader, type FileOutcome } from './folder.js'
import { buildSearchIndex, type SearchIndex } from './search/search-index.js'
import { watchFolder } from './watch.js'

/** The documents at one moment. Replaced whole, so that a request never sees half a change. */
export interface Snapshot {
  outcomes: FileOutcome[]
  byId: Map<string, StoredDocument>
  search: SearchIndex
}

export interface Catalog {
  current(): Snapshot
  close(): Promise<void>
}

// Network drives and swapped links change without telling the watcher.
const RESCAN_SECONDS = 30

/** Reads the documents folder, and keeps up with it. */
export async function openCatalog({ config, log, hooks, background }: Core): Promise<Catalog> {
  if (config.docs === false)
    return { current: () => toSnapshot([]), close: () => Promise.resolve() }
  const folder = resolve(config.docs ?? packagePath('sample-docs'))
  if (!(await stat(folder).catch(() => null))?.isDirectory()) {
    const message = `ANTEROOM_DOCS (option docs) must name a folder, and ${folder} is not one.`
    throw new AnteroomError('invalid_config', message)
  }
  if (!config.docs) log.info('ANTEROOM_DOCS is not set, so the sample documents are served')

  const readFolder = createFolderReader(folder, config.url)
  const inTurn = createTurns()
  let snapshot: Snapshot | undefined

  async function load(): Promise<void> {
    // A folder that has gone publishes nothing, rather than what it last held.
    const outcomes = await readFolder().catch((error: unknown) => {
      log.error({ err: error }, 'The documents folder cannot be read')
      return []
    })
    const earlier = new Set(snapshot?.outcomes.map(identityOf))
    const news = outcomes.filter((outcome) => !earlier.has(identityOf(outcome)))
    if (news.length === 0 && outcomes.length === snapshot?.outcomes.length) return

    snapshot = toSnapshot(outcomes)
    for (const { path, ...outcome } of news) {
      if ('problem' in outcome) log.warn({ path }, `Skipped ${path}: ${outcome.problem}`)
      else if (outcome.warning) log.warn({ path }, `Published ${path}, but ${outcome.warning}`)
    }
    const counts = { published: snapshot.byId.size, skipped: outcomes.length - snapshot.byId.size }
    log.info({ folder, ...counts }, 'Documents loaded')
    await hooks.emit('documents_loaded', counts)
  }

  const reload = (): Promise<void> => inTurn('load', load)
  const stopWatching = await watchFolder(await realpath(folder), log, () => {
    background.run('Loading documents', reload)
  })
  await reload()
  background.every(RESCAN_SECONDS, 'Loading documents', reload)

  return { current: () => snapshot ?? toSnapshot([]), close: stopWatching }
}

function identityOf(outcome: FileOutcome): unknown {
  return outcome.document ?? JSON.stringify(outcome)
}

function toSnapshot(outcomes: FileOutcome[]): Snapshot {
  const documents = outcomes.flatMap(({ document }) => document ?? [])
  return {
    outcomes,
    byId: new Map(documents.map((document) => [document.id, document])),
    search: buildSearchIndex(documents),
  }
}
