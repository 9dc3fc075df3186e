import type { Core } from '../core/core.js'
import { lockUntilCommit } from '../core/database/open.js'
import { MINUTE_SECONDS } from '../core/runtime/clock.js'
import { coalesce } from '../core/runtime/coalesce.js'
import type { Catalog, Snapshot } from '../documents/catalog.js'
import { readVersion } from '../documents/stored.js'
import { WATCHED_KINDS } from './changes.js'
import { gatherChanges, type SeenRecord } from './drafts.js'
import { DRAFTS_LOCK } from './update.js'

/** In the database, so that all nodes share it, and a change during downtime is noticed. */
interface Seen {
  records: SeenRecord[]
  /** False until a start with a documents folder. What that holds then is not news. */
  knowsFolder: boolean
}

const KEY = 'records_seen'
const POLL_SECONDS = 2
// How long something must stay away to count as removed. Deploys and mounts take their time.
const FILE_GRACE_SECONDS = 30
const FOLDER_GRACE_SECONDS = 10 * MINUTE_SECONDS

/** Drafts an update when the published subprocessors or certifications change, by whatever way. */
export async function watchRecords(core: Core, catalog: Catalog): Promise<void> {
  const { config, db, hooks, background, closing } = core
  let missingSince = new Map<string, number>()
  let lookAgainAt = Infinity

  /** The records that are not published just now, but are likely to come back. */
  function heldOver(absent: SeenRecord[], { files }: Snapshot): SeenRecord[] {
    const since = missingSince
    missingSince = new Map()
    return absent.filter(({ path }) => {
      if (path === undefined) return false
      // A command opens the database without the folder.
      if (!config.docs) return true
      const file = files.find((one) => one.path === path)
      if (file) return file.problem !== null
      const missedAt = since.get(path) ?? Date.now()
      missingSince.set(path, missedAt)
      const until = missedAt + 1000 * (files.length > 0 ? FILE_GRACE_SECONDS : FOLDER_GRACE_SECONDS)
      if (until > Date.now()) lookAgainAt = Math.min(lookAgainAt, until)
      return until > Date.now()
    })
  }

  async function compare(): Promise<void> {
    lookAgainAt = Infinity
    const version = await readVersion(core)
    await catalog.refresh()
    const snapshot = await catalog.current()
    const published = recordsIn(snapshot)
    const ids = new Set(published.map(({ id }) => id))

    const drafts = await db.$transaction(async (tx) => {
      await lockUntilCommit(tx, DRAFTS_LOCK)
      const stored = (await tx.fact.findUnique({ where: { key: KEY } }))?.value
      const seen = stored ? (JSON.parse(stored) as Seen) : { records: published, knowsFolder: true }
      const earlier = [
        ...seen.records,
        ...published.filter(({ path }) => path && !seen.knowsFolder),
      ]
      const absent = earlier.filter(({ id }) => !ids.has(id))
      const records = [...published, ...heldOver(absent, snapshot)]
      const knowsFolder = Boolean(config.docs) || (stored !== undefined && seen.knowsFolder)
      const value = JSON.stringify({ records, knowsFolder } satisfies Seen)
      if (value === stored) return []
      await tx.fact.upsert({ where: { key: KEY }, create: { key: KEY, value }, update: { value } })
      return gatherChanges(tx, earlier, records)
    })
    for (const { id: updateId, visibility } of drafts)
      await hooks.emit('update_drafted', { updateId, visibility })
    // Another node may have written a later state, which this one has just undone.
    if ((await readVersion(core)) !== version) look()
  }

  const look = coalesce(background, 'Drafting an update', async () => {
    if (closing.aborted) return
    await compare().catch((error: unknown) => {
      lookAgainAt = Date.now() + FILE_GRACE_SECONDS * 1000
      throw error
    })
  })

  await compare()
  hooks.listen('documents_loaded', look)
  // The folder may have changed during the first look.
  look()
  background.every(POLL_SECONDS, 'Drafting an update', () => {
    if (Date.now() >= lookAgainAt) look()
    return Promise.resolve()
  })
}

function recordsIn({ byId, files }: Snapshot): SeenRecord[] {
  const pathOf = new Map(
    files.flatMap(({ path, documentIds }) => documentIds.map((id) => [id, path] as const)),
  )
  return [...byId.values()].flatMap(({ id, record, isSample, visibility, groups }) => {
    const kind = WATCHED_KINDS.find((one) => one === record?.kind)
    if (!record || !kind || isSample) return []
    const readers = { visibility, groups: visibility === 'restricted' ? groups : [] }
    return { id, kind, fields: record.fields, ...readers, path: pathOf.get(id) }
  })
}
