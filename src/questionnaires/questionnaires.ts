import { parse } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { ANONYMOUS, type Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { Prisma } from '../core/database/generated/client.js'
import { type Page, type PageRequest, readPage, UUID } from '../core/database/paging.js'
import { AnteroomError } from '../core/errors.js'
import { DAY_SECONDS, secondsFromNow } from '../core/runtime/clock.js'
import { auditViews, type NamedFile } from '../documents/controller.js'
import type { ReadableBy } from '../documents/readable.js'
import { readLine } from '../identity/accounts/profile.js'
import { findUser, toUser } from '../identity/accounts/users.js'
import { requirePermission } from '../identity/authorization.js'
import { delegationOf } from '../identity/delegations.js'
import { can } from '../identity/roles/checks.js'
import type { Drafter } from './drafter.js'
import { type FormOptions, openForm } from './form/form.js'
import { needsPerson } from './replies.js'
import { readAnswer } from './rows.js'
import type { StartedWith } from './run.js'
import type { Runner } from './runner.js'
import { readerOf } from './sources.js'
import {
  ANSWER_QUESTIONNAIRES,
  formOf,
  notFound,
  openQuestionsOf,
  type Problem,
  questionsOf,
  storable,
  type StoredOptions,
  toJson,
  UNDER_WAY,
  whereVisible,
} from './stored.js'
import {
  answersOf,
  type Questionnaire,
  SUMMARY,
  type SummaryRow,
  toQuestionnaire,
} from './summary.js'

export interface RunOptions {
  /** The most tokens that it may use in all. 0 takes the limit off, and without it the limit stays. */
  tokenBudget?: number | null
}

/** Each is seen by its owner and by those who were given it. Only the owner runs, shares and deletes it. */
export interface Questionnaires {
  create(
    file: NamedFile,
    options: StoredOptions & RunOptions,
    caller: Caller,
  ): Promise<Questionnaire>
  find(id: string, caller: Caller): Promise<Questionnaire | null>
  list(page: PageRequest, caller: Caller): Promise<Page<Questionnaire>>
  /** The tokens that the questions which are left would probably take. */
  estimate(id: string, caller: Caller): Promise<number>
  /** Has what is left answered in the background. */
  start(id: string, options: RunOptions, caller: Caller): Promise<Questionnaire>
  pause(id: string, caller: Caller): Promise<Questionnaire>
  /** Starts it, and gives the state before that and after each question. Throws what holds it up. */
  answer(id: string, caller: Caller, signal: AbortSignal): Promise<AsyncGenerator<Questionnaire>>
  share(id: string, to: { email: string; shared: boolean }, caller: Caller): Promise<Questionnaire>
  /** With the answers so far, but for those whose sources the caller may not read now. */
  file(id: string, caller: Caller, options?: { clean?: boolean }): Promise<NamedFile>
  delete(id: string, caller: Caller): Promise<void>
}

const KEPT_DAYS = 30
const MAX_TOKEN_BUDGET = 1_000_000_000
const FOLLOW_MS = { least: 50, most: 1000 }

export function createQuestionnaires(
  core: Core,
  { drafter, runner, readableBy }: { drafter: Drafter; runner: Runner; readableBy: ReadableBy },
): Questionnaires {
  const { config, db, hooks, closing } = core

  const findRow = (id: string, caller: Caller): Promise<SummaryRow | null> =>
    db.questionnaire.findFirst({ where: whereVisible(caller, id), select: SUMMARY })

  async function visible(id: string, caller: Caller): Promise<SummaryRow> {
    const row = await findRow(id, caller)
    if (!row) throw notFound()
    return row
  }

  async function owned(id: string, caller: Caller): Promise<SummaryRow> {
    const row = await visible(id, caller)
    if (row.user.id === caller.viewer.user?.id) return row
    throw new AnteroomError('forbidden', 'Only whoever uploaded this questionnaire may do this.')
  }

  const current = async (id: string, caller: Caller): Promise<Questionnaire> =>
    toQuestionnaire(await visible(id, caller), caller)

  /** Resolves to how it stands before the run has answered anything. */
  async function start(id: string, options: RunOptions, caller: Caller): Promise<SummaryRow> {
    await questionsOf(db, await owned(id, caller))
    const startedWith: StartedWith = {
      apiKeyId: caller.viewer.apiKey?.id ?? null,
      delegationId: await delegationOf(core, caller.viewer),
    }
    await db.questionnaire.updateMany({
      where: { id },
      data: { tokenBudget: readTokenBudget(options), startedWith: toJson(startedWith) },
    })
    const before = await visible(id, caller)
    // One that a node has is left to it.
    await db.questionnaire.updateMany({
      where: { id, OR: [{ leaseId: null }, { busyUntil: { lte: new Date() } }] },
      data: { state: 'running', problem: Prisma.DbNull, leaseId: null, busyUntil: new Date() },
    })
    runner.wake()
    return { ...before, state: 'running', problem: null }
  }

  /** Reads the database, since the run may be on another node. */
  async function* follow(
    first: SummaryRow,
    caller: Caller,
    signal: AbortSignal,
  ): AsyncGenerator<Questionnaire> {
    const seen = new Set(answersOf(first).map(({ place }) => place))
    let last = toQuestionnaire(first, caller)
    yield last
    for (
      let ms = FOLLOW_MS.least;
      last.done < last.total;
      ms = Math.min(ms * 1.3, FOLLOW_MS.most)
    ) {
      await sleep(ms)
      if (signal.aborted) return
      if (closing.aborted) throw new AnteroomError('service_unavailable', 'The server is stopping.')
      const row = await visible(first.id, caller)
      const now = toQuestionnaire(row, caller)
      for (const answer of answersOf(row).filter(({ place }) => !seen.has(place))) {
        seen.add(answer.place)
        last = {
          ...now,
          ...(seen.size < now.done && { state: 'running', note: null }),
          done: seen.size,
          needsPerson: last.needsPerson + Number(needsPerson(answer)),
        }
        yield last
      }
      if (now.state !== last.state) yield (last = now)
      const problem = row.problem as Problem | null
      // Its answers are read after it, so those of a run that has ended are all here.
      if (problem?.code && now.state !== 'done')
        throw new AnteroomError(problem.code, problem.message, { retryAfter: problem.retryAfter })
      if (!UNDER_WAY.includes(now.state)) return
    }
  }

  return {
    async create({ name, bytes }, given, caller) {
      requirePermission(caller.viewer, ANSWER_QUESTIONNAIRES)
      const userId = caller.viewer.user?.id ?? ''
      const filename = readLine('file.name', name, 255) ?? ''
      const line = (field: 'column' | 'sheet' | 'encoding'): FormOptions[typeof field] =>
        readLine(field, given[field], 200) ?? undefined
      const options = {
        column: line('column'),
        sheet: line('sheet'),
        encoding: line('encoding'),
        includeGated: given.includeGated ?? false,
      }
      const tokenBudget = readTokenBudget(given)
      const form = await openForm({ name: filename, bytes }, options)
      const questions = openQuestionsOf(form)
      const now = new Date()
      const row = await db.questionnaire.create({
        data: {
          userId,
          filename,
          options,
          tokenBudget,
          findings: form.findings.map(storable),
          source: new Uint8Array(bytes),
          questions: toJson(questions),
          total: questions.length,
          busyUntil: now,
          createdAt: now,
          expiresAt: secondsFromNow(KEPT_DAYS * DAY_SECONDS),
        },
        select: { id: true },
      })
      await hooks.emit(
        'questionnaire_created',
        { userId, questionnaireId: row.id, includeGated: options.includeGated },
        caller,
      )
      return current(row.id, caller)
    },

    async find(id, caller) {
      const row = await findRow(id, caller)
      return row && toQuestionnaire(row, caller)
    },

    list: (page, caller) =>
      readPage(page, UUID, async (take, after) => {
        const where = { ...whereVisible(caller), id: after ? { lt: after } : undefined }
        return (
          await db.questionnaire.findMany({ where, take, orderBy: { id: 'desc' }, select: SUMMARY })
        ).map((row) => toQuestionnaire(row, caller))
      }),

    async estimate(id, caller) {
      const row = await visible(id, caller)
      const answered = new Set(row.answers.map(({ place }) => place))
      const open = (await questionsOf(db, row)).filter(({ place }) => !answered.has(place))
      return drafter.estimate(
        (row.options as StoredOptions).includeGated ? caller.viewer : ANONYMOUS,
        open.map(({ text }) => text),
      )
    },

    async start(id, options, caller) {
      await start(id, options, caller)
      return current(id, caller)
    },

    async pause(id, caller) {
      await owned(id, caller)
      await db.questionnaire.updateMany({
        where: { id, state: { in: UNDER_WAY } },
        data: { state: 'paused', problem: Prisma.DbNull, leaseId: null },
      })
      runner.drop(id)
      return current(id, caller)
    },

    answer: async (id, caller, signal) => follow(await start(id, {}, caller), caller, signal),

    async share(id, { email, shared }, caller) {
      const { user: owner } = await owned(id, caller)
      const user = await findUser(db, { email })
      if (user?.id === owner.id)
        throw new AnteroomError('invalid_input', 'This questionnaire is yours already.')
      // One refusal for both, so that it does not tell who has an account.
      if (shared && !(user && can({ user: toUser(user, config) }, ANSWER_QUESTIONNAIRES)))
        throw new AnteroomError(
          'invalid_input',
          `Nobody with this address has the permission ${ANSWER_QUESTIONNAIRES}.`,
        )
      const reviewer = { questionnaireId: id, userId: user?.id ?? '' }
      const { count } = await (shared
        ? db.questionnaireReviewer.createMany({ data: reviewer, skipDuplicates: true })
        : db.questionnaireReviewer.deleteMany({ where: reviewer }))
      if (count > 0) await hooks.emit('questionnaire_shared', { ...reviewer, shared }, caller)
      return current(id, caller)
    },

    async file(id, caller, { clean = false } = {}) {
      const { filename } = await visible(id, caller)
      const form = await formOf(db, id)
      const stored = await db.questionnaireAnswer.findMany({ where: { questionnaireId: id } })
      const reader = await readerOf(db, readableBy, caller.viewer)
      const answers = stored.map((one) => ({ place: one.place, ...readAnswer(reader, one) }))
      const bytes = await form.fill(new Map(answers.map(({ place, reply }) => [place, reply])), {
        clean,
      })
      await auditViews(core, caller, [...new Set(answers.flatMap((one) => one.documents))], 'read')
      const { name, ext } = parse(filename)
      return { name: `${name}-${clean ? 'completed' : 'answered'}${ext}`, bytes }
    },

    async delete(id, caller) {
      await owned(id, caller)
      await db.questionnaire.deleteMany({ where: { id } })
      runner.drop(id)
    },
  }
}

function readTokenBudget({ tokenBudget }: RunOptions): number | null | undefined {
  if (tokenBudget == null) return undefined
  if (Number.isInteger(tokenBudget) && tokenBudget >= 0 && tokenBudget <= MAX_TOKEN_BUDGET)
    return tokenBudget === 0 ? null : tokenBudget
  throw new AnteroomError(
    'invalid_input',
    'The budget must be a whole number of tokens, up to 1,000,000,000.',
  )
}
