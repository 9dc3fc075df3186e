import { ANONYMOUS, type Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { Prisma } from '../core/database/generated/client.js'
import { AnteroomError } from '../core/errors.js'
import { LIMITS } from '../documents/answers/input.js'
import { type AnswerLibrary, WRITE_ANSWERS } from '../documents/answers/library.js'
import { auditViews } from '../documents/controller.js'
import type { Verdict, Visibility } from '../documents/document.js'
import type { ReadableBy, ReadableDocuments } from '../documents/readable.js'
import { requirePermission } from '../identity/authorization.js'
import { can } from '../identity/roles/checks.js'
import { flagsOf, forDrafts, type Origin } from './drafter.js'
import { leadsFor } from './leads.js'
import { audienceFor, entryFor, type Scope, type Sharing } from './remember.js'
import { approvedAnswerOf } from './replies.js'
import { changed, type RowChange, standing } from './row-change.js'
import { type Counts, countsOf, passes, readRow, type Row, type RowStatus, textOf } from './rows.js'
import { inContext, readerOf, type SourceInContext } from './sources.js'
import { columnsOf, notFound, questionsOf, type StoredOptions, whereVisible } from './stored.js'

export interface Suggestion {
  entryId: string
  question: string
  answer: string
  verdict: Verdict | null
  visibility: Visibility
  /** It is flagged for review. */
  isFlagged: boolean
}

export interface ReviewRow {
  /** The questionnaire's id and the row's number. */
  id: string
  number: number
  question: string
  status: RowStatus
  origin: Origin | null
  answer: string
  verdict: Verdict | null
  /** Why it needs a person or a second look. */
  note: string | null
  isWithheld: boolean
  version: number
  sources: SourceInContext[]
  /** Who would be given it from the library, unless its approver says otherwise. */
  visibility: Visibility
  /** Why the caller cannot save it to the library. */
  whyNotSaved: string | null
  leads(): Promise<{ suggestions: Suggestion[]; passages: SourceInContext[] }>
}

/** A questionnaire as one person may see it. */
export interface Overview {
  counts: Counts
  /** How many rows `approveDrafts` would take. */
  approvable: number
  /** The numbers of the rows that pass a filter. */
  numbers(filter?: RowStatus | null): number[]
  /** Audits the gated documents behind them. */
  show(numbers: number[]): Promise<ReviewRow[]>
}

export interface ReviewInput extends RowChange, Sharing {
  number: number
  /** The one that the reviewer saw. */
  version: number
  /** Default: whenever the caller can. */
  saveToLibrary?: boolean | null
}

/** For a questionnaire's owner and its reviewers. Nobody is given words from a document that they may not read. */
export interface Review {
  open(id: string, caller: Caller): Promise<Overview>
  change(id: string, input: ReviewInput, caller: Caller): Promise<void>
  /** Approves the untouched drafts from the library or a model, and resolves to their number. */
  approveDrafts(
    id: string,
    options: Pick<ReviewInput, 'saveToLibrary'>,
    caller: Caller,
  ): Promise<number>
}

interface Opened extends Scope {
  rows: Row[]
  isOwn: boolean
  /** What may be added to an answer: a run on public documents stays on them. */
  offered: ReadableDocuments
}

const AS_DRAFTED = 1

export function createReview(
  core: Core,
  { readableBy, answers }: { readableBy: ReadableBy; answers: AnswerLibrary },
): Review {
  const { config, db } = core

  async function open(id: string, caller: Caller): Promise<Opened> {
    const found = await db.questionnaire.findFirst({
      where: whereVisible(caller, id),
      select: { id: true, userId: true, options: true, questions: true, answers: true },
    })
    if (!found) throw notFound()
    const includeGated = (found.options as StoredOptions).includeGated === true
    const reader = await readerOf(db, readableBy, caller.viewer)
    const stored = new Map(found.answers.map((one) => [one.place, one]))
    return {
      includeGated,
      isOwn: found.userId === caller.viewer.user?.id,
      readable: reader.readable,
      offered: forDrafts(config, includeGated ? reader.readable : await readableBy(ANONYMOUS)),
      rows: (await questionsOf(db, found)).map((question, at) =>
        readRow(reader, question, at + 1, stored.get(question.place)),
      ),
    }
  }

  function toReviewRow(id: string, row: Row, opened: Opened, caller: Caller): ReviewRow {
    const { number, question, status, origin, isWithheld, version } = row
    const { text: answer, verdict } = textOf(row)
    let leads: ReturnType<ReviewRow['leads']> | undefined

    async function findLeads(): ReturnType<ReviewRow['leads']> {
      const { entries, passages, documents } = await leadsFor(row, opened.offered)
      await auditViews(core, caller, documents, 'read')
      const suggestions = entries.map((entry) => {
        const own = approvedAnswerOf(entry)
        return {
          entryId: entry.id,
          question: entry.title,
          answer: own.text,
          verdict: own.verdict,
          visibility: entry.visibility,
          isFlagged: flagsOf(entry, opened.readable).length > 0,
        }
      })
      return { suggestions, passages }
    }

    return {
      id: `${id}:${number}`,
      number,
      question,
      status,
      origin,
      answer,
      verdict,
      isWithheld,
      version,
      note: /: (.+)/.exec(row.reply.mark)?.[1] ?? null,
      sources: row.cited.flatMap(({ documentId, quote }) => {
        const document = opened.readable.find(documentId)
        return document ? inContext(document, quote) : []
      }),
      visibility: audienceFor(row, opened, sharingOf(row, opened)).visibility,
      whyNotSaved: whyNotSaved(row, caller),
      leads: () => (leads ??= findLeads()),
    }
  }

  return {
    async open(id, caller) {
      const opened = await open(id, caller)
      const { rows } = opened
      return {
        counts: countsOf(rows),
        get approvable() {
          return rows.filter((row) => isSoundDraft(row, opened)).length
        },
        numbers: (filter) => rows.filter((row) => passes(row, filter)).map(({ number }) => number),
        async show(numbers) {
          const shown = numbers.map((number) => rowAt(rows, number))
          await auditViews(
            core,
            caller,
            [...new Set(shown.flatMap((row) => row.documents))],
            'read',
          )
          return shown.map((row) => toReviewRow(id, row, opened, caller))
        },
      }
    },

    async change(id, input, caller) {
      const opened = await open(id, caller)
      const row = rowAt(opened.rows, input.number)
      if (input.version !== row.version) throw conflict()
      if (row.isWithheld && !opened.isOwn)
        throw new AnteroomError(
          'forbidden',
          'This answer draws on a document that you may not read, so only the questionnaire’s owner can replace it.',
        )
      const approved = input.approve === true
      const obstacle = whyNotSaved(row, caller)
      if (approved && input.saveToLibrary && obstacle) {
        requirePermission(caller.viewer, WRITE_ANSWERS)
        throw new AnteroomError('invalid_input', obstacle)
      }
      const answer = await changed(row, input, opened)
      const entry =
        approved &&
        (input.saveToLibrary ?? !obstacle) &&
        entryFor(row.question, answer, opened, {
          ...sharingOf(row, opened, input),
          isTaken: input.entryId != null,
        })

      // The row first, so that of two reviewers only one reaches the library.
      const key = { questionnaireId: id, place: row.place }
      const version = Math.max(row.version, AS_DRAFTED) + 1
      const data = { ...columnsOf(answer), approved, version }
      const { count } = await (row.stored
        ? db.questionnaireAnswer.updateMany({ where: { ...key, version: row.version }, data })
        : db.questionnaireAnswer.createMany({ data: { ...key, ...data }, skipDuplicates: true }))
      if (count === 0) throw conflict()
      if (!entry) return
      await answers.approve([entry], caller).catch(async (error: unknown) => {
        const [where, before] = [{ ...key, version }, row.stored]
        await (before
          ? db.questionnaireAnswer.updateMany({
              where,
              data: {
                ...before,
                drawnOn: before.drawnOn ?? Prisma.DbNull,
                details: before.details ?? Prisma.DbNull,
              },
            })
          : db.questionnaireAnswer.deleteMany({ where }))
        throw error
      })
    },

    async approveDrafts(id, { saveToLibrary }, caller) {
      const opened = await open(id, caller)
      if (saveToLibrary) requirePermission(caller.viewer, WRITE_ANSWERS)
      const drafts = opened.rows.filter((row) => isSoundDraft(row, opened))
      const among = (
        rows: { place: string }[],
        version: number,
      ): Prisma.QuestionnaireAnswerWhereInput => ({
        questionnaireId: id,
        place: { in: rows.map(({ place }) => place) },
        version,
      })
      const approved = await db.questionnaireAnswer.updateManyAndReturn({
        where: among(drafts, AS_DRAFTED),
        data: { approved: true, version: AS_DRAFTED + 1 },
        select: { place: true },
      })
      const places = new Set(approved.map(({ place }) => place))
      const entries = drafts
        .filter(
          (row) => saveToLibrary !== false && places.has(row.place) && !whyNotSaved(row, caller),
        )
        .flatMap((row) => entryFor(row.question, row, opened, sharingOf(row, opened)) ?? [])
      if (entries.length > 0)
        await answers.approve(entries, caller).catch(async (error: unknown) => {
          await db.questionnaireAnswer.updateMany({
            where: among(approved, AS_DRAFTED + 1),
            data: { approved: false, version: AS_DRAFTED },
          })
          throw error
        })
      return approved.length
    },
  }
}

function rowAt(rows: Row[], number: number): Row {
  const row = rows[number - 1]
  if (!row) throw new AnteroomError('not_found', 'The questionnaire has no such row.')
  return row
}

function conflict(): AnteroomError {
  return new AnteroomError(
    'conflict',
    'This row has been changed since you opened it. Look at what it has now, and send yours again to replace that.',
  )
}

function whyNotSaved({ question }: Row, { viewer }: Caller): string | null {
  if (!can(viewer, WRITE_ANSWERS))
    return `Saving to the library needs the permission ${WRITE_ANSWERS}.`
  return question.length > LIMITS.question
    ? `The library takes questions of at most ${LIMITS.question.toLocaleString('en')} characters.`
    : null
}

/** 0.1.0 did not note what a model was shown, so in a gated run that may have been anything. */
function sharingOf(row: Row, { includeGated }: Scope, given: Sharing = {}): Sharing {
  const isUnknown = includeGated && row.origin === 'model' && row.stored?.drawnOn === null
  return {
    visibility: given.visibility ?? (isUnknown ? 'staff' : null),
    openBeyondSources: given.openBeyondSources,
  }
}

/** Not one that is flagged, or whose entry or sources have changed since: a person should see those. */
function isSoundDraft(row: Row, { readable }: Scope): boolean {
  const { origin, version, reply, cited, entryId } = row
  const written = reply.own?.text ?? ''
  const fitsLibrary = /[\p{L}\p{N}]/u.test(written) && written.length <= LIMITS.answer
  if (version !== AS_DRAFTED || reply.mark !== 'No' || !fitsLibrary) return false
  if (origin === 'model') return standing(cited, readable).length === cited.length
  const entry = entryId === undefined ? null : readable.find(entryId)
  if (!entry || flagsOf(entry, readable).length > 0) return false
  const { text, verdict } = approvedAnswerOf(entry)
  return text === reply.own?.text && verdict === reply.own.verdict
}
