import type { Caller } from '../../core/caller.js'
import type { Core } from '../../core/core.js'
import { AnteroomError } from '../../core/errors.js'
import { requirePermission } from '../../identity/authorization.js'
import type { Catalog } from '../catalog.js'
import { auditViews } from '../controller.js'
import type { RecordInput } from '../drafts.js'
import type { Editor, ManagedDocument } from '../editor.js'
import type { FileParser } from '../readers/parser.js'
import { createRecordImporter, type RecordImporter } from './import.js'
import type { RecordKind } from './kinds.js'
import { type ManagedRecord, newRecordId, readHoldings } from './managed.js'

/** For those with `documents:write`. They see and change only the records that they may read. */
export interface RecordsController extends RecordImporter {
  /** Those of the database, drafts too, and then those of the folder. */
  list(kind: RecordKind, caller: Caller): Promise<ManagedRecord[]>
  /** Changes the record with the input's id. Without an id it adds one, whatever its name. */
  save(kind: RecordKind, input: RecordInput, caller: Caller): Promise<ManagedDocument>
  delete(id: string, caller: Caller): Promise<void>
}

const WRITE = 'documents:write'

export function createRecordsController(
  core: Core,
  parts: { catalog: Catalog; parser: FileParser; editor: Editor },
): RecordsController {
  const { catalog, editor } = parts
  const importer = createRecordImporter(core, parts)

  async function recordsFor({ viewer }: Caller): Promise<ManagedRecord[]> {
    requirePermission(viewer, WRITE)
    return (await readHoldings(core.db, await catalog.current(), viewer)).records
  }

  async function assertEditable(id: string, caller: Caller): Promise<void> {
    if (!(await recordsFor(caller)).some((one) => one.id === id && !one.file))
      throw new AnteroomError(
        'not_found',
        'There is no such record. One that is in a file is changed there.',
      )
  }

  /** An FAQ can be stricter by its sources than it was set. */
  async function audit(records: ManagedRecord[], caller: Caller): Promise<void> {
    const { byId } = await catalog.current()
    await auditViews(
      core,
      caller,
      records.map((one) => (one.record.approval && byId.get(one.id)) ?? one),
      'read',
    )
  }

  return {
    async list(kind, caller) {
      const records = (await recordsFor(caller)).filter(({ record }) => record.kind === kind)
      await audit(records, caller)
      return records
    },

    async save(kind, input, caller) {
      requirePermission(caller.viewer, WRITE)
      if (input.id) await assertEditable(input.id, caller)
      const id = input.id ?? newRecordId(kind, String(input.name ?? input.question ?? ''))
      return editor.saveRecord(kind, { ...input, id }, caller)
    },

    async delete(id, caller) {
      await assertEditable(id, caller)
      await editor.delete(id, caller)
    },

    async preview(input, caller) {
      requirePermission(caller.viewer, WRITE)
      const preview = await importer.preview(input, caller)
      await audit(
        [...preview.rows.flatMap(({ before }) => before ?? []), ...preview.missing],
        caller,
      )
      return preview
    },

    async import(input, choice, caller) {
      requirePermission(caller.viewer, WRITE)
      return importer.import(input, choice, caller)
    },
  }
}
