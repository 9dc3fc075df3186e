import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { randomToken } from '../core/crypto/crypto.js'
import type { Document as DocumentRow, Prisma } from '../core/database/generated/client.js'
import type { Transaction } from '../core/database/open.js'
import { type Page, type PageRequest, readPage } from '../core/database/paging.js'
import { AnteroomError } from '../core/errors.js'
import { createPause } from '../core/runtime/slices.js'
import { decodeText } from '../core/text/decode.js'
import type { Catalog } from './catalog.js'
import { toStoredBlocks } from './chunks.js'
import {
  type Approval,
  type RecordData,
  type Sharing,
  UnreadableFile,
  type Visibility,
} from './document.js'
import {
  asInvalidInput,
  type DocumentInput,
  type Draft,
  draftOfDocument,
  draftOfRecord,
  type RecordInput,
} from './drafts.js'
import type { FileReport } from './folder/report.js'
import { DOCUMENT_ID } from './ids.js'
import { placeholderWarnings } from './placeholders.js'
import type { FileParser } from './readers/parser.js'
import type { RecordKind } from './records/kinds.js'
import { assertClosedEnough } from './sharing.js'
import { readSource, writeSource } from './source-bytes.js'
import { bumpVersion } from './stored.js'

/** A document or record that lives in the database, published or not. */
export interface ManagedDocument extends Sharing {
  id: string
  kind: RecordKind | 'document'
  title: string
  category: string | null
  visibility: Visibility
  published: boolean
  /** The text that it was made from. Null for a record, a PDF or a Word file. */
  content: string | null
  downloadOnly: boolean
  /** What was left out of its file, or is in doubt. */
  warnings: string[]
  updatedAt: Date
}

export interface Editor {
  /** A draft, unless `published` is true. `defaults` hold where neither the input nor the file says. */
  create(
    input: DocumentInput,
    caller?: Caller,
    defaults?: { published: boolean },
  ): Promise<ManagedDocument>
  update(id: string, changes: Omit<DocumentInput, 'id'>, caller?: Caller): Promise<ManagedDocument>
  /** Updates the record with this id, or else creates one. It is published unless told otherwise. */
  saveRecord(kind: RecordKind, input: RecordInput, caller?: Caller): Promise<ManagedDocument>
  delete(id: string, caller?: Caller): Promise<void>
  find(id: string): Promise<ManagedDocument | null>
  list(page: PageRequest): Promise<Page<ManagedDocument>>
  /** What became of each file in the folder. */
  files(): Promise<FileReport[]>
}

type Row = Omit<DocumentRow, keyof typeof BULK>
const BULK = { blocks: true, source: true } as const

export function createEditor(
  { config, db, hooks, query }: Core,
  { catalog, parser }: { catalog: Catalog; parser: FileParser },
): Editor {
  const findRow = async (id: string): Promise<Row | null> =>
    DOCUMENT_ID.test(id)
      ? db.document.findUnique({ where: { id: id.normalize('NFC') }, omit: BULK })
      : null

  async function requireRow(id: string): Promise<Row> {
    const row = await findRow(id)
    if (row) return row
    throw new AnteroomError(
      'not_found',
      'No mutation made a document with this id. A file is changed in its folder.',
    )
  }

  async function withContent(row: Row, known?: Uint8Array): Promise<ManagedDocument> {
    const hasText =
      row.filename !== null && !row.downloadOnly && !/\.(pdf|docx)$/i.test(row.filename)
    const source = hasText ? (known ?? (await readSource(query, row.revision))) : null
    const unfilled = placeholderWarnings(row.placeholders, config.placeholders, row.filename ?? '')
    return toManaged(
      { ...row, warnings: [...row.warnings, ...unfilled] },
      source && decodeText(Buffer.from(source)).text,
    )
  }

  async function commit<T>(change: (tx: Transaction) => Promise<T>): Promise<T> {
    const result = await db.$transaction(async (tx) => {
      await bumpVersion(tx)
      return change(tx)
    })
    await catalog.refresh()
    return result
  }

  async function save(
    { id = '', doubt, source, ...draft }: Draft,
    before: Row | null,
    caller?: Caller,
  ): Promise<ManagedDocument> {
    const taken = new AnteroomError(
      'document_exists',
      `The id "${id}" is already in use. Give another.`,
    )
    if (!before && (await catalog.current()).byId.has(id)) throw taken
    await asInvalidInput(() => {
      if (
        (draft.downloadOnly ?? before?.downloadOnly) &&
        (draft.downloadable ?? before?.downloadable) === false
      )
        throw new UnreadableFile('it is for download only, but not downloadable')
      assertClosedEnough(
        { groups: draft.groups ?? before?.groups, doubt },
        draft.visibility ?? (before?.visibility as Visibility | undefined) ?? 'public',
      )
    })
    const data = {
      ...draft,
      blocks: (draft.blocks && (await toStoredBlocks(draft.blocks))) as
        Prisma.InputJsonValue | undefined,
      record: draft.record as Prisma.InputJsonValue | undefined,
      revision: randomToken(12),
      updatedAt: new Date(),
    }

    async function write(tx: Transaction): Promise<Row> {
      if (!before) {
        if (await tx.document.count({ where: { id } })) throw taken
        const { title = '', blocks = [], visibility = 'public' } = data
        return tx.document.create({
          data: { ...data, id, title, blocks, visibility, createdAt: data.updatedAt },
          omit: BULK,
        })
      }
      // What was read before is part of the draft, so it must still be true.
      const [updated] = await tx.document.updateManyAndReturn({
        where: { id: before.id, revision: before.revision },
        data,
        omit: BULK,
      })
      if (!updated)
        throw new AnteroomError(
          'conflict',
          'Someone else changed this document at the same moment. Try again.',
        )
      return updated
    }
    const row = await commit(async (tx) => {
      const written = await write(tx)
      if (source) await writeSource(tx, written.revision, source)
      return written
    })
    const { visibility, published } = row
    await hooks.emit('document_saved', { documentId: row.id, visibility, published }, caller)
    return withContent(row, source)
  }

  return {
    async create(input, caller, defaults) {
      const draft = await draftOfDocument(parser, input)
      return save({ ...draft, published: draft.published ?? defaults?.published }, null, caller)
    },

    async update(id, changes, caller) {
      const before = await requireRow(id)
      if (before.record && (changes.content ?? changes.file) != null) {
        throw new AnteroomError(
          'invalid_input',
          'This is a record. Change its fields with its own mutation.',
        )
      }
      // Reading a file, or no longer reading it, is like being given it again.
      const switches = (changes.downloadOnly ?? before.downloadOnly) !== before.downloadOnly
      const bytes =
        switches &&
        (changes.content ?? changes.file) == null &&
        (await readSource(query, before.revision))
      const file = bytes ? { name: before.filename ?? '', bytes } : changes.file
      return save(await draftOfDocument(parser, { ...changes, file }, before), before, caller)
    },

    async saveRecord(kind, input, caller) {
      const before = input.id == null ? null : await findRow(input.id)
      const earlier = before?.record as RecordData | null | undefined
      if (before && earlier?.kind !== kind)
        throw new AnteroomError('document_exists', 'This id belongs to something of another kind.')
      const draft = await draftOfRecord(kind, input, earlier ?? undefined)
      if (draft.record && kind === 'faq')
        draft.record.approval = approvalBy(caller, earlier?.approval)
      return save(
        { ...draft, published: draft.published ?? before?.published ?? true },
        before,
        caller,
      )
    },

    async delete(id, caller) {
      const { id: documentId } = await requireRow(id)
      await commit((tx) => tx.document.deleteMany({ where: { id: documentId } }))
      await hooks.emit('document_deleted', { documentId }, caller)
    },

    async find(id) {
      const row = await findRow(id)
      return row && withContent(row)
    },

    list: (page) =>
      readPage(page, DOCUMENT_ID, async (take, after) => {
        const pause = createPause()
        const rows = await db.document.findMany({
          where: { id: { gt: after }, libraryOnly: false },
          take,
          orderBy: { id: 'asc' },
          omit: BULK,
        })
        const managed: ManagedDocument[] = []
        // Each text by itself, since a page of them can have hundreds of megabytes.
        for (const row of rows) {
          managed.push(await withContent(row))
          await pause()
        }
        return managed
      }),

    files: async () => (await catalog.current()).files,
  }
}

/** Whoever saves an FAQ approves it. What it rests on stays as it was. */
export function approvalBy(caller?: Caller, earlier?: Approval): Approval {
  const first = { wordings: [], verdict: null, sources: [], topic: null, isPlainText: false }
  return {
    ...first,
    ...earlier,
    openBeyondSources: false,
    userId: caller?.viewer.user?.id ?? null,
    at: new Date().toISOString(),
  }
}

function toManaged(
  { id, title, published, updatedAt, ...row }: Row,
  content: string | null,
): ManagedDocument {
  const kind = (row.record as RecordData | null)?.kind ?? 'document'
  return {
    id,
    kind,
    title,
    published,
    content,
    updatedAt,
    visibility: row.visibility as Visibility,
    category: row.category,
    groups: row.groups,
    listed: row.listed,
    sendToModel: row.sendToModel,
    downloadable: row.downloadable,
    downloadOnly: row.downloadOnly,
    warnings: row.warnings,
  }
}
