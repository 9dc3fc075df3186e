// What an import would do: which row is which record, and what it changes there.
import {
  type Audience,
  type RecordData,
  problemOf,
  strictest,
  UnreadableFile,
  type Visibility,
} from '../document.js'
import { readId } from '../ids.js'
import { assertClosedEnough, DEFAULT_SHARING } from '../sharing.js'
import type { ListReading, ListRow } from './import-read.js'
import { linkOf } from './kinds.js'
import { type ManagedRecord, nameOf } from './managed.js'
import { type RecordEntry, valuesOf } from './record.js'

export const IMPORT_OUTCOMES = ['bad', 'changed', 'new', 'in_file', 'unchanged'] as const
export type ImportOutcome = (typeof IMPORT_OUTCOMES)[number]

export interface Change {
  field: string
  from: string
  to: string
}

/** A record as the import would leave it. A new one has an id only if the file gives it one. */
export type Planned = Omit<ManagedRecord, 'id' | 'file' | 'isSample'> & { id?: string }

export interface PlannedRow {
  number: number
  name: string
  outcome: ImportOutcome
  /** Why a bad row cannot be imported. */
  problem?: string
  before?: ManagedRecord
  after?: Planned
  changes: Change[]
}

export interface Plan {
  rows: PlannedRow[]
  /** In the database, and not in the file. */
  missing: ManagedRecord[]
}

interface Setting {
  /** Of this kind. */
  records: ManagedRecord[]
  /** For new records. */
  visibility: Visibility
  admits: (audience: Audience) => boolean
  isTaken: (id: string) => boolean
}

type Entry = Omit<RecordEntry, 'blocks'>

// A row is compared with those that say the same, and with so many other namesakes.
const MAX_NAMESAKES = 50

const keyOf = (name: string): string => name.toLowerCase()

export function planImport({ rows, columns }: ListReading, setting: Setting): Plan {
  // The owner's own ISO 27001 is not the sample's.
  const records = setting.records.filter(({ isSample }) => !isSample)
  const given = columns.map(({ field }) => field)
  const afterOf = (entry: Entry, before?: ManagedRecord): Planned =>
    merged(entry, given, setting.visibility, before)
  const matches = matchRows(
    rows,
    records,
    given,
    (entry, one) => changesOf(one, afterOf(entry, one)).length,
  )
  const [ids, contents] = [new Set<string>(), new Map<string, number>()]

  function planRow(row: ListRow): Omit<PlannedRow, 'number' | 'name'> {
    if ('problem' in row) throw new UnreadableFile(row.problem)
    const { entry } = row
    const before = matches.get(row)
    const after = afterOf(entry, before)
    const content = JSON.stringify([entry.record, entry.front])
    const twin = contents.get(content)
    if (twin && !before) throw new UnreadableFile(`it repeats row ${twin}`)
    contents.set(content, row.number)
    if (after.id && !before && (ids.has(readId(after.id)) || setting.isTaken(readId(after.id))))
      throw new UnreadableFile(`its id "${after.id}" is already in use`)
    if (after.id) ids.add(readId(after.id))
    assertClosedEnough({ groups: after.groups, doubt: entry.front.doubt }, after.visibility)
    if (!setting.admits(after)) throw new UnreadableFile('you would not be allowed to read it')
    const added =
      before?.visibility === 'restricted' &&
      after.groups.find((one) => !before.groups.includes(one))
    if (added) throw new UnreadableFile(`it would open the record to the group "${added}"`)

    const changes = changesOf(before, after)
    if (!before) return { outcome: 'new', after, changes }
    if (changes.length === 0) return { outcome: 'unchanged', before, changes }
    return before.file
      ? { outcome: 'in_file', before, changes }
      : { outcome: 'changed', before, after, changes }
  }

  const planned = rows.map((row): PlannedRow => {
    const { number, name } = row
    try {
      return { number, name, ...planRow(row) }
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error
      return { number, name, outcome: 'bad', problem: problemOf(error), changes: [] }
    }
  })
  const matched = new Set(matches.values())
  // A record whose row is bad is still in the file.
  const unread = new Set(rows.flatMap((row) => ('problem' in row ? keyOf(row.name) : [])))
  const missing = records.filter(
    (one) => !one.file && !matched.has(one) && !unread.has(keyOf(nameOf(one.record))),
  )
  return { rows: planned, missing }
}

/** By id, or else by name. Of namesakes, the most alike are paired first, so their order does not matter. */
function matchRows(
  rows: ListRow[],
  records: ManagedRecord[],
  given: string[],
  distance: (entry: Entry, record: ManagedRecord) => number,
): Map<ListRow, ManagedRecord> {
  const byId = new Map(records.map((one) => [one.id, one]))
  const keysOf = (record: RecordData): string[] => [
    JSON.stringify(given.map((field) => record.fields[field])),
    keyOf(nameOf(record)),
  ]
  const alike = new Map<string, ManagedRecord[]>()
  for (const one of records)
    for (const key of keysOf(one.record)) if (!alike.get(key)?.push(one)) alike.set(key, [one])
  const pairs = rows.flatMap((row) => {
    if ('problem' in row) return []
    const id = row.entry.front.id?.normalize('NFC')
    const named = id && byId.get(id)
    if (named) return [{ row, record: named, cost: -1 }]
    const namesakes = (id ? [] : keysOf(row.entry.record)).flatMap(
      (key) => alike.get(key)?.slice(0, MAX_NAMESAKES) ?? [],
    )
    return [...new Set(namesakes)].map((record) => ({
      row,
      record,
      cost: distance(row.entry, record),
    }))
  })
  const [matches, taken] = [new Map<ListRow, ManagedRecord>(), new Set<ManagedRecord>()]
  for (const { row, record } of pairs.sort((a, b) => a.cost - b.cost)) {
    if (matches.has(row) || taken.has(record)) continue
    matches.set(row, record)
    taken.add(record)
  }
  return matches
}

/** An empty cell clears its field, and a field without a column stays. A file can close a record, but not open it. */
function merged(
  { record, front }: Entry,
  given: string[],
  level: Visibility,
  before?: ManagedRecord,
): Planned {
  const kept = Object.entries(before?.record.fields ?? {}).filter(
    ([field]) => !given.includes(field),
  )
  const fields = { ...Object.fromEntries(kept), ...record.fields }
  const link = given.some((field) => field === linkOf(record.kind)?.name)
    ? record.link
    : before?.record.link
  const sharing = { ...DEFAULT_SHARING, ...front.sharing }
  const switchOf = (name: 'listed' | 'sendToModel' | 'downloadable'): boolean =>
    before ? before[name] && front.sharing?.[name] !== false : sharing[name]
  return {
    id: before?.id ?? front.id?.normalize('NFC'),
    record: { kind: record.kind, fields, ...(link && { link }) },
    url: front.url ?? before?.url,
    visibility: strictest([front.visibility, before?.visibility ?? level]),
    published: !front.isDraft && (before?.published ?? true),
    groups: front.sharing?.groups ?? before?.groups ?? [],
    listed: switchOf('listed'),
    sendToModel: switchOf('sendToModel'),
    downloadable: switchOf('downloadable'),
  }
}

function changesOf(before: Planned | undefined, after: Planned): Change[] {
  const flat = (one: Planned): Record<string, string> => ({
    ...valuesOf(one.record),
    url: one.url ?? '',
    visibility: one.visibility,
    groups: one.groups.join(', '),
    draft: one.published ? '' : 'yes',
    listed: one.listed ? 'yes' : '',
    sendToModel: one.sendToModel ? '' : 'no',
    downloadable: one.downloadable ? '' : 'no',
  })
  const [from, to] = [before ? flat(before) : {}, flat(after)]
  return Object.keys({ ...to, ...from })
    .map((field) => ({ field, from: from[field] ?? '', to: to[field] ?? '' }))
    .filter((change) => change.from !== change.to)
}
