// Imports a list of records: first as a preview, and then in one transaction.
import { createHash } from 'node:crypto'
import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { randomToken } from '../../core/crypto/crypto.js'
import type { Prisma } from '../../core/database/generated/client.js'
import { AnteroomError } from '../../core/errors.js'
import { createPause } from '../../core/runtime/slices.js'
import type { Catalog } from '../catalog.js'
import { UnreadableFile, type Visibility } from '../document.js'
import { approvalBy } from '../editor.js'
import { DOCUMENT_ID } from '../ids.js'
import type { FileParser } from '../readers/parser.js'
import { bumpVersion } from '../stored.js'
import { placeholdersIn } from '../uploads.js'
import { type Plan, planImport, type Planned } from './import-plan.js'
import type { ListReading, ListToRead } from './import-read.js'
import { type ManagedRecord, newRecordId, readHoldings, readRevisions } from './managed.js'
import { toRecordEntry, valuesOf } from './record.js'

export interface RecordImport extends Omit<ListToRead, 'name'> {
  file: { name: string; bytes: Uint8Array }
  /** Of the new records, unless the file is stricter. Default: public. */
  visibility?: Visibility | null
}

export interface ImportChoice {
  /** That of the preview, so that nothing is saved which was not seen. */
  fingerprint: string
  /** The numbers of rows to leave out. */
  skip?: number[] | null
  /** The ids of records to delete, of those that the file lacks. */
  remove?: string[] | null
}

export type RecordImportPreview = Plan & Omit<ListReading, 'rows'> & { fingerprint: string }

export interface ImportResult {
  added: number
  changed: number
  deleted: number
}

export interface RecordImporter {
  preview(input: RecordImport, caller: Caller): Promise<RecordImportPreview>
  import(input: RecordImport, choice: ImportChoice, caller: Caller): Promise<ImportResult>
}

type NewRow = Prisma.DocumentCreateManyInput & { visibility: Visibility; published: boolean }

const MAX_BYTES = 10 * 1024 * 1024
const ROWS_AT_ONCE = 200

const outdated = (): AnteroomError =>
  new AnteroomError(
    'conflict',
    'Nothing was imported, since the choices or the records have changed since the preview. Look at it again.',
  )

export function createRecordImporter(
  { db, hooks }: Core,
  { catalog, parser }: { catalog: Catalog; parser: FileParser },
): RecordImporter {
  async function plan(
    { file, kind, sheet, columns, visibility }: RecordImport,
    { viewer }: Caller,
  ): Promise<{ preview: RecordImportPreview; revisions: string }> {
    if (file.bytes.length > MAX_BYTES)
      throw new AnteroomError('payload_too_large', 'A file can have at most 10 MB.')
    const reading = await parser
      .readList(file.bytes, { name: file.name, kind, sheet, columns })
      .catch((error: unknown) => {
        if (!(error instanceof UnreadableFile)) throw error
        throw new AnteroomError(
          'invalid_input',
          `The file cannot be imported, since ${error.message}.`,
        )
      })
    const snapshot = await catalog.current()
    const { records, revisions, admits } = await readHoldings(db, snapshot, viewer)
    const named = reading.rows
      .flatMap((row) => ('entry' in row && row.entry.front.id?.normalize('NFC')) || [])
      .filter((id) => DOCUMENT_ID.test(id))
    const taken = await db.document.findMany({ where: { id: { in: named } }, select: { id: true } })
    const planned = planImport(reading, {
      records: records.filter(({ record }) => record.kind === kind),
      visibility: visibility ?? 'public',
      admits,
      isTaken: (id) => snapshot.byId.has(id) || taken.some((one) => one.id === id),
    })
    const fingerprint = createHash('sha256').update(JSON.stringify(planned)).digest('base64url')
    return { preview: { ...reading, ...planned, fingerprint }, revisions }
  }

  return {
    preview: async (input, caller) => (await plan(input, caller)).preview,

    async import(input, { fingerprint, skip, remove }, caller) {
      const { preview, revisions } = await plan(input, caller)
      if (preview.fingerprint !== fingerprint) throw outdated()
      const removed = [...new Set(remove)]
      if (!removed.every((id) => preview.missing.some((one) => one.id === id)))
        throw new AnteroomError(
          'invalid_input',
          'Only a record that the file lacks can be deleted by its import.',
        )

      const [added, changed, pause] = [[] as NewRow[], [] as NewRow[], createPause()]
      const [skipped, now] = [new Set(skip), Date.now()]
      for (const { number, before, after } of preview.rows) {
        if (!after || skipped.has(number)) continue
        // Records are listed by their age, so this keeps the order of the file.
        const row = await rowOf(after, before, caller, new Date(now + added.length))
        ;(before ? changed : added).push(row)
        await pause()
      }
      const result = { added: added.length, changed: changed.length, deleted: removed.length }
      if (added.length + changed.length + removed.length === 0) return result

      await db.$transaction(
        async (tx) => {
          await bumpVersion(tx)
          const clashes = await tx.document.count({
            where: { id: { in: added.map(({ id }) => id) } },
          })
          if (clashes > 0 || (await readRevisions(tx)) !== revisions) throw outdated()
          await tx.document.deleteMany({ where: { id: { in: removed } } })
          for (const row of changed)
            await tx.document.updateMany({
              where: { id: row.id },
              data: { ...row, createdAt: undefined },
            })
          for (let at = 0; at < added.length; at += ROWS_AT_ONCE)
            await tx.document.createMany({ data: added.slice(at, at + ROWS_AT_ONCE) })
        },
        { timeout: 60_000 },
      )
      await catalog.refresh()
      for (const { id: documentId, visibility, published } of [...changed, ...added])
        await hooks.emit('document_saved', { documentId, visibility, published }, caller)
      for (const documentId of removed) await hooks.emit('document_deleted', { documentId }, caller)
      return result
    },
  }
}

async function rowOf(
  { id, record, ...placement }: Planned,
  before: ManagedRecord | undefined,
  caller: Caller,
  createdAt: Date,
): Promise<NewRow> {
  const { name, front, blocks } = toRecordEntry(
    record.kind,
    new Map(Object.entries(valuesOf(record))),
  )
  const approval = record.kind === 'faq' ? approvalBy(caller, before?.record.approval) : undefined
  return {
    ...placement,
    id: id ?? newRecordId(record.kind, name),
    title: front.title ?? name,
    record: { ...record, approval } as unknown as Prisma.InputJsonValue,
    blocks: blocks as unknown as Prisma.InputJsonValue,
    placeholders: await placeholdersIn(blocks),
    revision: randomToken(12),
    createdAt,
    updatedAt: new Date(),
  }
}
