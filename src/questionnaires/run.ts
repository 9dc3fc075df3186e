import type { Chat } from '../chat/chat.js'
import { ANONYMOUS, type Caller, type Viewer } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { AnteroomError, hasCode } from '../core/errors.js'
import { secondsFromNow } from '../core/runtime/clock.js'
import { toUser } from '../identity/accounts/users.js'
import { requirePermission } from '../identity/authorization.js'
import type { QuestionnaireForm } from './form.js'
import { needsPerson, type Reply, replyTo } from './replies.js'
import { type Source, toSource } from './sources.js'

export interface Questionnaire {
  id: string
  filename: string
  findings: string[]
  total: number
  /** With those that were left to a person. */
  done: number
  needsPerson: number
  createdAt: Date
}

interface Run {
  form: QuestionnaireForm
  state: Questionnaire
  caller: Caller
  signal: AbortSignal
  includeGated: boolean
}

export const ANSWER_QUESTIONNAIRES = 'questionnaires:answer'
// The lease only spares tokens: without it, no answer would be stored twice either.
const LEASE_SECONDS = 120
// A model takes longer than this for each question. Quotes are quicker than the database.
const CHECKPOINT_MS = 250
const MISSING_PARENT = 'P2003'

/** Runs for as long as someone listens. */
export async function* runQuestionnaire(
  core: Core,
  chat: Chat,
  run: Run,
): AsyncGenerator<Questionnaire> {
  const { db } = core
  const { form, caller, signal, includeGated } = run
  const { id } = run.state
  const unsaved: (Reply & { questionnaireId: string; place: string; drawnOn: Source[] })[] = []

  async function hold(seconds: number, where = {}): Promise<boolean> {
    const data = { busyUntil: secondsFromNow(seconds) }
    return (await db.questionnaire.updateMany({ where: { id, ...where }, data })).count > 0
  }

  async function save(): Promise<void> {
    if (unsaved.length === 0) return
    await db.questionnaireAnswer
      .createMany({ data: unsaved.splice(0), skipDuplicates: true })
      .catch((error: unknown) => {
        throw hasCode(error, MISSING_PARENT)
          ? new AnteroomError('not_found', 'This questionnaire has been deleted.')
          : error
      })
  }

  if (!(await hold(LEASE_SECONDS, { busyUntil: { lte: new Date() } })))
    throw new AnteroomError('conflict', 'This questionnaire is being answered already.')
  try {
    const stored = await db.questionnaireAnswer.findMany({
      where: { questionnaireId: id },
      select: { place: true, mark: true },
    })
    const answered = new Set(stored.map(({ place }) => place))
    const open = form.questions.filter(({ isDone, place }) => !isDone && !answered.has(place))
    let state = {
      ...run.state,
      done: stored.length,
      needsPerson: stored.filter(needsPerson).length,
    }
    let [owner, checkedAt] = [caller.viewer, performance.now()]
    yield state

    for (const question of open) {
      const viewer = includeGated ? owner : ANONYMOUS
      const { reply, drawnOn } = await replyWithSources(
        chat,
        question.text,
        { ...caller, viewer },
        signal,
      )
      unsaved.push({ questionnaireId: id, place: question.place, ...reply, drawnOn })
      if (question === open.at(-1) || performance.now() - checkedAt > CHECKPOINT_MS) {
        await save()
        await hold(LEASE_SECONDS)
        owner = await currentViewer(core, owner)
        checkedAt = performance.now()
      }
      state = {
        ...state,
        done: state.done + 1,
        needsPerson: state.needsPerson + Number(needsPerson(reply)),
      }
      yield state
    }
  } finally {
    await save().finally(() => hold(0))
  }
}

async function replyWithSources(
  chat: Chat,
  question: string,
  caller: Caller,
  signal: AbortSignal,
): Promise<{ reply: Reply; drawnOn: Source[] }> {
  let drawnOn: Source[] = []
  const reply = await replyTo(question, async () => {
    const { answer, retrieved } = await chat.draft(caller, question, { signal })
    const cited = answer.citations.map(({ documentId }) => documentId)
    // A model may put in its own words what it was shown and does not cite.
    const mayRetell = answer.kind === 'model'
    drawnOn = retrieved
      .filter(({ id, visibility }) => cited.includes(id) || (mayRetell && visibility !== 'public'))
      .map(toSource)
    return answer
  })
  return { reply, drawnOn: reply.answer ? drawnOn : [] }
}

/** A run can take an hour, and a logout, a ban or a lost role must end it sooner. */
async function currentViewer({ config, db }: Core, viewer: Viewer): Promise<Viewer> {
  const { user, session, apiKey } = viewer
  const credential = apiKey
    ? { apiKeys: { some: { id: apiKey.id } } }
    : { sessions: { some: { id: session?.id ?? '' } } }
  const account = await db.user.findUnique({ where: { id: user?.id ?? '', ...credential } })
  const current = { ...viewer, user: account && toUser(account, config) }
  requirePermission(current, ANSWER_QUESTIONNAIRES)
  return current
}
