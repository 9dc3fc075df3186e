import { isDeepStrictEqual } from 'node:util'
import type { Transaction } from '../core/database/open.js'
import { type Change, describeChanges, netChanges, type WatchedKind } from './changes.js'
import type { UpdateRow } from './update.js'

interface Readers {
  visibility: string
  groups: string[]
}

/** A published record, as it was when it was last looked at. */
export interface SeenRecord extends Readers {
  id: string
  kind: WatchedKind
  fields: Record<string, string>
  /** Of its file, if it is in the folder. */
  path?: string
}

interface Draft extends Readers {
  row?: UpdateRow
  changes: Map<string, Change>
}

const keyOf = ({ visibility, groups }: Readers): string => [visibility, ...groups].join()

/** Whether every reader of `next` could read `last`. */
function isWithin(next: Readers, last: Readers): boolean {
  return (
    last.visibility === 'public' || (last.visibility === 'members' && next.visibility !== 'public')
  )
}

/** Adds the differences to one draft for each audience. Returns the drafts that it wrote. */
export async function gatherChanges(
  tx: Transaction,
  earlier: SeenRecord[],
  current: SeenRecord[],
): Promise<UpdateRow[]> {
  const drafts = new Map<string, Draft>()
  for (const row of await tx.update.findMany({ where: { gathered: { not: null } } })) {
    const changes = JSON.parse(row.gathered ?? '[]') as Change[]
    const { visibility, groups } = row
    drafts.set(keyOf(row), { visibility, groups, row, changes: byId(changes) })
  }

  function changesFor({ visibility, groups }: Readers): Draft['changes'] {
    const key = keyOf({ visibility, groups })
    const draft = drafts.get(key) ?? { visibility, groups, changes: new Map<string, Change>() }
    drafts.set(key, draft)
    return draft.changes
  }

  const [was, is] = [byId(earlier), byId(current)]
  for (const [key, { id, kind }] of new Map([...was, ...is])) {
    const [last, next] = [was.get(key), is.get(key)]
    const home = next ?? last
    const hasMoved = last && next && keyOf(last) !== keyOf(next)
    if (!home || (!hasMoved && isDeepStrictEqual(last?.fields, next?.fields))) continue

    const pending = changesFor(last ?? home).get(key)
    let before = pending ? pending.before : (last?.fields ?? null)
    if (hasMoved) {
      changesFor(last).delete(key)
      // To new readers it is new, and what it used to say is not theirs to know.
      if (!isWithin(next, last)) before = null
    }
    changesFor(home).set(key, { id, kind, before, after: next?.fields ?? null })
  }

  const written: UpdateRow[] = []
  for (const { row, changes, ...readers } of drafts.values()) {
    const net = netChanges([...changes.values()])
    const gathered = JSON.stringify(net)
    if (net.length === 0) {
      if (row) await tx.update.delete({ where: { id: row.id } })
    } else if (gathered !== row?.gathered) {
      const revision = (row?.revision ?? 0) + 1
      const data = {
        ...describeChanges(net),
        ...readers,
        gathered,
        revision,
        updatedAt: new Date(),
      }
      written.push(
        await (row
          ? tx.update.update({ where: { id: row.id }, data })
          : tx.update.create({ data })),
      )
    }
  }
  return written
}

function byId<T extends { id: string; kind: string }>(items: T[]): Map<string, T> {
  return new Map(items.map((one) => [`${one.kind} ${one.id}`, one]))
}
