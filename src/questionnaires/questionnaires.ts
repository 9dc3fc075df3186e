import { parse } from 'node:path'
import type { Chat } from '../chat/chat.js'
import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { type Page, type PageRequest, readPage, UUID } from '../core/database/paging.js'
import { AnteroomError } from '../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../core/runtime/clock.js'
import { auditViews, type NamedFile } from '../documents/controller.js'
import { grantsOf } from '../documents/may-read.js'
import type { ReadableBy } from '../documents/readable.js'
import { readLine } from '../identity/accounts/profile.js'
import { requirePermission } from '../identity/authorization.js'
import { type QuestionnaireForm, type FormOptions, openForm } from './form.js'
import { needsPerson, WITHHELD } from './replies.js'
import { ANSWER_QUESTIONNAIRES, type Questionnaire, runQuestionnaire } from './run.js'
import { readableSources } from './sources.js'

export interface QuestionnaireOptions extends FormOptions {
  /** Draws on all that the owner may read, and not only on what is public. */
  includeGated?: boolean | null
}

/** Each is seen by its owner alone, since its answers may hold what only they may read. */
export interface Questionnaires {
  create(file: NamedFile, options: QuestionnaireOptions, caller: Caller): Promise<Questionnaire>
  find(id: string, caller: Caller): Promise<Questionnaire | null>
  list(page: PageRequest, caller: Caller): Promise<Page<Questionnaire>>
  /** Answers what is left, and gives the state before that and after each question. */
  answer(id: string, caller: Caller, signal: AbortSignal): Promise<AsyncGenerator<Questionnaire>>
  /** With the answers so far, but for those whose sources the caller may not read now. */
  file(id: string, caller: Caller): Promise<NamedFile>
  delete(id: string, caller: Caller): Promise<void>
}

interface Kept {
  userId: string
  expiresAt: { gt: Date }
}

const KEPT_DAYS = 30
const SUMMARY = {
  id: true,
  filename: true,
  total: true,
  findings: true,
  createdAt: true,
  answers: { select: { mark: true } },
} as const

export function createQuestionnaires(
  core: Core,
  chat: Chat,
  readableBy: ReadableBy,
): Questionnaires {
  const { db, hooks } = core

  function ownerOf({ viewer }: Caller): { userId: string } {
    requirePermission(viewer, ANSWER_QUESTIONNAIRES)
    return { userId: viewer.user?.id ?? '' }
  }

  // The daily clean-up deletes an expired one, but may be a day away.
  const whereKept = (caller: Caller): Kept => ({
    ...ownerOf(caller),
    expiresAt: { gt: new Date() },
  })
  const whereOwn = (id: string, caller: Caller): Kept & { id: string } => ({
    ...whereKept(caller),
    id: UUID.test(id) ? id : '',
  })

  async function open(
    id: string,
    caller: Caller,
  ): Promise<{ form: QuestionnaireForm; options: QuestionnaireOptions; state: Questionnaire }> {
    const row = await db.questionnaire.findUnique({
      where: whereOwn(id, caller),
      select: { ...SUMMARY, source: true, options: true },
    })
    if (!row) throw notFound()
    const { source, options, ...summary } = row as typeof row & { options: QuestionnaireOptions }
    return {
      form: await openForm({ name: row.filename, bytes: source }, options),
      options,
      state: toQuestionnaire(summary),
    }
  }

  return {
    async create({ name, bytes }, given, caller) {
      const owner = ownerOf(caller)
      const filename = readLine('file.name', name, 255) ?? ''
      const line = (field: keyof FormOptions): string | undefined =>
        readLine(field, given[field], 200) ?? undefined
      const options = {
        column: line('column'),
        sheet: line('sheet'),
        encoding: line('encoding'),
        includeGated: given.includeGated ?? false,
      }
      const { questions, findings } = await openForm({ name: filename, bytes }, options)
      const now = new Date()
      const row = await db.questionnaire.create({
        data: {
          ...owner,
          filename,
          options,
          findings: findings.map((text) => text.replace(/[\0\p{Cs}]/gu, '')),
          source: new Uint8Array(bytes),
          total: questions.filter(({ isDone }) => !isDone).length,
          busyUntil: now,
          createdAt: now,
          expiresAt: secondsFromNow(KEPT_DAYS * DAY_SECONDS),
        },
        select: SUMMARY,
      })
      await hooks.emit(
        'questionnaire_created',
        { ...owner, questionnaireId: row.id, includeGated: options.includeGated },
        caller,
      )
      return toQuestionnaire(row)
    },

    async find(id, caller) {
      const row = await db.questionnaire.findUnique({
        where: whereOwn(id, caller),
        select: SUMMARY,
      })
      return row && toQuestionnaire(row)
    },

    list: (page, caller) =>
      readPage(page, UUID, async (take, after) => {
        const where = { ...whereKept(caller), id: after ? { lt: after } : undefined }
        return (
          await db.questionnaire.findMany({ where, take, orderBy: { id: 'desc' }, select: SUMMARY })
        ).map(toQuestionnaire)
      }),

    async answer(id, caller, signal) {
      const { form, options, state } = await open(id, caller)
      return runQuestionnaire(core, chat, {
        form,
        state,
        caller,
        signal,
        includeGated: options.includeGated === true,
      })
    },

    async file(id, caller) {
      const { form, state } = await open(id, caller)
      const answers = await db.questionnaireAnswer.findMany({ where: { questionnaireId: id } })
      const { viewer } = caller
      const reader = {
        viewer,
        grants: await grantsOf(db, viewer),
        readable: await readableBy(viewer),
      }
      const checked = answers.map((reply) => ({ reply, sources: readableSources(reader, reply) }))
      const bytes = await form.fill(
        new Map(checked.map(({ reply, sources }) => [reply.place, sources ? reply : WITHHELD])),
      )
      await auditViews(
        core,
        caller,
        [...new Set(checked.flatMap(({ sources }) => sources ?? []))],
        'read',
      )
      const { name, ext } = parse(state.filename)
      return { name: `${name}-answered${ext}`, bytes }
    },

    async delete(id, caller) {
      if ((await db.questionnaire.deleteMany({ where: whereOwn(id, caller) })).count === 0)
        throw notFound()
    },
  }
}

function toQuestionnaire({
  answers,
  ...rest
}: Omit<Questionnaire, 'done' | 'needsPerson'> & { answers: { mark: string }[] }): Questionnaire {
  return { ...rest, done: answers.length, needsPerson: answers.filter(needsPerson).length }
}

function notFound(): AnteroomError {
  return new AnteroomError('not_found', 'You have no such questionnaire.')
}
