import { setTimeout as sleep } from 'node:timers/promises'
import type { Budget } from '../chat/budget.js'
import { callsModel } from '../chat/providers/select.js'
import { ANONYMOUS, type Viewer } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { Prisma } from '../core/database/generated/client.js'
import { AnteroomError, hasCode } from '../core/errors.js'
import { toUser } from '../identity/accounts/users.js'
import { delegationHolds } from '../identity/delegations.js'
import { can } from '../identity/roles/checks.js'
import type { SearchStatus } from '../search/meaning/indexer.js'
import type { Drafter } from './drafter.js'
import {
  ANSWER_QUESTIONNAIRES,
  columnsOf,
  questionsOf,
  type StoredOptions,
  type StoredQuestion,
} from './stored.js'

export interface RunParts {
  drafter: Drafter
  searchStatus: () => SearchStatus
}

export interface Lease {
  id: string
  leaseId: string
}

/** What a run rests on beside its owner's account. A session is not among it, so a logout ends no run. */
export interface StartedWith {
  apiKeyId: string | null
  delegationId: string | null
}

/** The run has used the tokens that it was given. */
export class OwnBudgetSpent extends AnteroomError {
  constructor() {
    super(
      'ai_budget_exhausted',
      'What is left of this run’s own budget does not cover the next question. Raise it to go on.',
    )
  }
}

const MAX_SEARCH_WAIT_MS = 5 * 60_000
const SEARCH_POLL_MS = 200
// Quotes are quicker than the database, so without a model it is gone to only this often.
const CHECKPOINT_MS = 250

/** Answers what is left, for as long as the lease is its own. Throws what stops it. */
export async function runQuestionnaire(
  core: Core,
  { drafter, searchStatus }: RunParts,
  lease: Lease,
  signal: AbortSignal,
): Promise<void> {
  const { db } = core
  const { id } = lease
  const row = await db.questionnaire.findFirst({ where: lease, omit: { source: true } })
  if (!row) return
  const { includeGated } = row.options as StoredOptions
  const stored = await db.questionnaireAnswer.findMany({
    where: { questionnaireId: id },
    select: { place: true },
  })
  const answered = new Set(stored.map(({ place }) => place))
  const open = (await questionsOf(db, row)).filter(({ place }) => !answered.has(place))
  let isWaiting = row.state === 'waiting'
  const unsaved: Prisma.QuestionnaireAnswerCreateManyInput[] = []
  let checked: { viewer: Viewer; until: number } | undefined

  /** Never over what a person, or a node that took over, has stored. */
  async function save(): Promise<void> {
    if (unsaved.length > 0)
      await db.questionnaireAnswer.createMany({ data: unsaved.splice(0), skipDuplicates: true })
  }

  async function goOn(): Promise<void> {
    const data = { state: 'running', problem: Prisma.DbNull }
    if (isWaiting) await db.questionnaire.updateMany({ where: lease, data })
    isWaiting = false
  }

  async function waitForSearchModel(): Promise<void> {
    if (open.length === 0 || searchStatus().mode !== 'warming') return
    const problem = { message: 'It waits until the search model has read the documents.' }
    await db.questionnaire.updateMany({ where: lease, data: { state: 'waiting', problem } })
    isWaiting = true
    const until = performance.now() + MAX_SEARCH_WAIT_MS
    while (searchStatus().mode === 'warming' && performance.now() < until)
      await sleep(SEARCH_POLL_MS, undefined, { signal })
    await goOn()
  }

  /** Null if a person has answered it meanwhile. */
  async function viewerFor({ place }: StoredQuestion): Promise<Viewer | null> {
    signal.throwIfAborted()
    if (checked && performance.now() < checked.until) return checked.viewer
    await save()
    const now = await db.questionnaire.findFirst({
      where: lease,
      select: {
        user: true,
        startedWith: true,
        answers: { where: { place }, select: { place: true } },
      },
    })
    if (!now) throw new AnteroomError('cancelled', 'The run was paused, or taken over.')
    const starter = await starterOf(core, toUser(now.user, core.config), now.startedWith)
    const viewer = includeGated ? starter : ANONYMOUS
    if (!callsModel(core.config.ai.provider))
      checked = { viewer, until: performance.now() + CHECKPOINT_MS }
    return now.answers.length > 0 ? null : viewer
  }

  async function answer({ place, text }: StoredQuestion, viewer: Viewer): Promise<void> {
    const limit = (budget: Budget): Budget => withOwnBudget(core, id, budget)
    const drafted = await drafter.draft({ viewer, ip: null }, text, { signal, limit })
    unsaved.push({ questionnaireId: id, place, ...columnsOf(drafted) })
  }

  /** These cost nothing, so they need not wait for tokens. */
  async function answerFromLibrary(questions: StoredQuestion[]): Promise<void> {
    for (const question of questions) {
      const viewer = await viewerFor(question)
      if (viewer && (await drafter.notInLibrary(viewer, [question.text])).length === 0)
        await answer(question, viewer)
    }
  }

  async function answerAll(): Promise<void> {
    for (const [at, question] of open.entries()) {
      const viewer = await viewerFor(question)
      try {
        if (viewer) await answer(question, viewer)
      } catch (error) {
        if (!isWaiting && hasCode(error, 'ai_budget_exhausted'))
          await answerFromLibrary(open.slice(at + 1))
        throw error
      }
      await goOn()
    }
  }

  await waitForSearchModel()
  await answerAll().finally(save)
}

/** With the rights that they have now. */
async function starterOf(core: Core, user: Viewer['user'], startedWith: unknown): Promise<Viewer> {
  const { apiKeyId, delegationId } = startedWith as StartedWith
  const key = apiKeyId ? await core.db.apiKey.findUnique({ where: { id: apiKeyId } }) : null
  const viewer = { user, ...(key && { apiKey: { id: key.id, scopes: key.scopes } }) }
  const keyHolds = !apiKeyId || (key && !(key.expiresAt && key.expiresAt <= new Date()))
  if (keyHolds && can(viewer, ANSWER_QUESTIONNAIRES) && (await delegationHolds(core, delegationId)))
    return viewer
  throw new AnteroomError(
    'forbidden',
    'The account or API key that started this run may no longer answer questionnaires.',
  )
}

/** A call is charged before it is made, so that a node which dies cannot overspend. */
function withOwnBudget({ db }: Core, id: string, budget: Budget): Budget {
  const charge = (tokens: number): Promise<unknown> =>
    db.questionnaire.updateMany({ where: { id }, data: { tokensUsed: { increment: tokens } } })
  return {
    async reserve(wanted) {
      const held = wanted.tokensIn + wanted.tokensOut
      const charged = await db.$executeRaw`
        UPDATE questionnaires SET "tokensUsed" = "tokensUsed" + ${held}::int
        WHERE id = ${id} AND ("tokenBudget" IS NULL OR "tokensUsed" + ${held}::int <= "tokenBudget")`
      if (charged === 0) throw new OwnBudgetSpent()
      const reservation = await budget.reserve(wanted).catch(async (error: unknown) => {
        await charge(-held)
        throw error
      })
      return {
        tokensOut: reservation.tokensOut,
        async settle(used) {
          await reservation.settle(used)
          await charge(used.tokensIn + used.tokensOut - held)
        },
      }
    },
  }
}
