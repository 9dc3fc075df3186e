import { setTimeout as sleep } from 'node:timers/promises'
import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { randomToken } from '../core/crypto/crypto.js'
import type { Prisma } from '../core/database/generated/client.js'
import type { Transaction } from '../core/database/open.js'
import { type Page, type PageRequest, readPage } from '../core/database/paging.js'
import { AnteroomError } from '../core/errors.js'
import { createPause } from '../core/runtime/slices.js'
import { decodeText } from '../core/text/decode.js'
import { uploadBatch, type UploadChoices, type UploadOutcome } from './batch/upload.js'
import type { Catalog } from './catalog.js'
import { toStoredBlocks } from './chunks.js'
import type { NamedFile } from './controller.js'
import { byDisplayOrder, UNFILED } from './display.js'
import {
  type Approval,
  type RecordData,
  strictest,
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
import { isMoreOpen } from './folder/namesakes.js'
import type { FileReport } from './folder/report.js'
import { DOCUMENT_ID } from './ids.js'
import {
  BULK,
  type DocumentRow as Row,
  type ManagedDocument,
  ownLevelOf,
  toManaged,
} from './managed.js'
import { placeholderWarnings } from './placeholders.js'
import type { FileParser } from './readers/parser.js'
import type { RecordKind } from './records/kinds.js'
import { assertClosedEnough } from './sharing.js'
import { readSource, writeSource } from './source-bytes.js'
import { bumpVersion } from './stored.js'

export type { ManagedDocument }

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
  /** Saves many files, or what is in a zip. One that is refused stops no other. */
  upload(files: NamedFile[], choices: UploadChoices, caller?: Caller): Promise<UploadOutcome[]>
  /** All that are not records, without their content, in the order of the front page. */
  uploads(): Promise<ManagedDocument[]>
  /** Leaves as they are those whose own file or folder asks for a stricter level. */
  setVisibility(
    ids: string[],
    choice: { visibility: Visibility; listed?: boolean | null },
    caller?: Caller,
  ): Promise<{ changed: ManagedDocument[]; kept: ManagedDocument[] }>
  /** Changes its place with the upload before or after it in its category. */
  move(id: string, direction: 'up' | 'down', caller?: Caller): Promise<ManagedDocument>
  /** What became of each file in the folder. */
  files(): Promise<FileReport[]>
}

type Save = (draft: Draft, before: Row | null) => Promise<ManagedDocument>

// How long indexing waits for the next part of a batch.
const NEXT_PART_MS = 3000

export function createEditor(
  { config, db, hooks, query, log, background, closing }: Core,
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
    return managed(row, source && decodeText(Buffer.from(source)).text)
  }

  function managed(row: Row, content: string | null = null): ManagedDocument {
    const unfilled = placeholderWarnings(row.placeholders, config.placeholders, row.filename ?? '')
    return toManaged({ ...row, warnings: [...row.warnings, ...unfilled] }, content)
  }

  const uploadRows = (): Promise<Row[]> =>
    db.document.findMany({ where: { filename: { not: null } }, omit: BULK })

  const transact = <T>(change: (tx: Transaction) => Promise<T>): Promise<T> =>
    db.$transaction(async (tx) => {
      await bumpVersion(tx)
      return change(tx)
    })

  const announce = ({ id, visibility, published }: Row, caller?: Caller): Promise<void> =>
    hooks.emit('document_saved', { documentId: id, visibility, published }, caller)

  async function save(draft: Draft, before: Row | null, caller?: Caller): Promise<ManagedDocument> {
    const row = await store(draft, before, before ? new Set() : (await catalog.current()).byId)
    await catalog.refresh()
    await announce(row, caller)
    return withContent(row, draft.source)
  }

  let batches = 0
  /** Indexes once for many saves. Only what is new can wait longer: what was changed must stop being served. */
  async function inBatch<T>(
    { caller, hasMore }: { caller?: Caller; hasMore?: boolean },
    work: (save: Save, idsInUse: Set<string>) => Promise<T>,
  ): Promise<T> {
    const idsInUse = new Set((await catalog.current()).byId.keys())
    const saved: { row: Row; isNew: boolean }[] = []
    try {
      return await work(async (draft, before) => {
        const row = await store(draft, before, idsInUse)
        saved.push({ row, isNew: !before })
        return managed(row)
      }, idsInUse)
    } finally {
      const batch = ++batches
      if (hasMore && saved.every(({ isNew }) => isNew))
        background.run('Indexing uploads', async () => {
          await sleep(NEXT_PART_MS, undefined, { signal: closing }).catch(() => undefined)
          if (batch === batches && !closing.aborted) await catalog.refresh()
        })
      else await catalog.refresh()
      for (const { row } of saved) await announce(row, caller)
    }
  }

  async function versionOf(
    source: Uint8Array | undefined,
    before: Row | null,
  ): Promise<{ version?: number; versionAt?: Date }> {
    if (!source || (before && (await readSource(query, before.revision))?.equals(source))) return {}
    return { version: (before?.version ?? 0) + 1, versionAt: new Date() }
  }

  async function store(
    { id = '', doubt, source, ...draft }: Draft,
    before: Row | null,
    idsInUse: { has(id: string): boolean },
  ): Promise<Row> {
    delete draft.hasOwnId
    const taken = new AnteroomError(
      'document_exists',
      `The id "${id}" is already in use. Give another.`,
    )
    if (!before && idsInUse.has(id)) throw taken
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
      ...(await versionOf(source, before)),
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
    return transact(async (tx) => {
      const written = await write(tx)
      if (source) await writeSource(tx, written.revision, source)
      return written
    })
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
      const draft = await draftOfDocument(parser, { ...changes, file }, before)
      // What its folder in a zip asked for is not in the new file.
      draft.ownVisibility &&= strictest([draft.ownVisibility, ownLevelOf(before)])
      return save(draft, before, caller)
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
      await transact((tx) => tx.document.deleteMany({ where: { id: documentId } }))
      await catalog.refresh()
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
        const documents: ManagedDocument[] = []
        // Each text by itself, since a page of them can have hundreds of megabytes.
        for (const row of rows) {
          documents.push(await withContent(row))
          await pause()
        }
        return documents
      }),

    upload: (files, choices, caller) =>
      inBatch({ caller, hasMore: choices.hasMore }, async (saveOne, taken) => {
        for (const { id } of await db.document.findMany({ select: { id: true } })) taken.add(id)
        return uploadBatch(files, choices, {
          parser,
          taken,
          uploads: await uploadRows(),
          save: saveOne,
          onFault(error) {
            log.error({ err: error }, 'An upload could not be saved')
          },
        })
      }),

    uploads: async () =>
      (await uploadRows())
        .map((row) => managed(row))
        .sort((a, b) => categoryOf(a).localeCompare(categoryOf(b), 'en') || byDisplayOrder(a, b)),

    async setVisibility(ids, { visibility, listed }, caller) {
      if (ids.length === 0)
        throw new AnteroomError('invalid_input', 'Choose at least one document.')
      const rows: Row[] = []
      for (const id of new Set(ids)) rows.push(await requireRow(id))
      const isHeld = (row: Row): boolean =>
        isMoreOpen(visibility, ownLevelOf(row)) &&
        isMoreOpen(visibility, row.visibility as Visibility)
      // Only a restricted document has groups, and only a locked one is listed.
      const groups = isMoreOpen(visibility, 'restricted') ? [] : undefined
      const isLocked = visibility === 'members' || visibility === 'restricted'
      const draft = { visibility, groups, listed: isLocked ? (listed ?? undefined) : undefined }
      return inBatch({ caller }, async (saveOne) => {
        const changed: ManagedDocument[] = []
        for (const row of rows) if (!isHeld(row)) changed.push(await saveOne(draft, row))
        return { changed, kept: rows.filter(isHeld).map((row) => managed(row)) }
      })
    },

    async move(id, direction, caller) {
      const moved = await requireRow(id)
      const rows = (await uploadRows())
        .filter((row) => categoryOf(row) === categoryOf(moved))
        .sort((a, b) => byDisplayOrder(toManaged(a, null), toManaged(b, null)))
      const from = rows.findIndex((row) => row.id === moved.id)
      const to = from + (direction === 'up' ? -1 : 1)
      if (from < 0 || !rows[to]) return managed(moved)
      rows.splice(to, 0, ...rows.splice(from, 1))
      // Those further down need no number while they have none, and so are not saved again.
      const last = Math.max(
        from,
        to,
        rows.findLastIndex(({ order }) => order !== null),
      )
      await inBatch({ caller }, async (saveOne) => {
        for (const [index, row] of rows.slice(0, last + 1).entries())
          if (row.order !== index + 1) await saveOne({ order: index + 1 }, row)
      })
      return managed(await requireRow(id))
    },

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

function categoryOf({ category }: { category: string | null }): string {
  return category ?? UNFILED
}
