import type { Caller } from '../core/caller.js'
import type { Prisma } from '../core/database/generated/client.js'
import type { Db } from '../core/database/open.js'
import { UUID } from '../core/database/paging.js'
import { AnteroomError, type ErrorCode } from '../core/errors.js'
import { requirePermission } from '../identity/authorization.js'
import type { Drafted } from './drafter.js'
import { type FormOptions, openForm, type QuestionnaireForm } from './form/form.js'
import type { OwnAnswer } from './replies.js'

export const ANSWER_QUESTIONNAIRES = 'questionnaires:answer'

export const RUN_STATES = [
  'ready',
  'running',
  'waiting',
  'paused',
  'out_of_budget',
  'stopped',
  'done',
] as const
export type RunState = (typeof RUN_STATES)[number]
/** The states in which some node goes on with it. */
export const UNDER_WAY: RunState[] = ['running', 'waiting']

export interface StoredOptions extends FormOptions {
  /** Draws on all that the owner may read, and not only on what is public. */
  includeGated?: boolean | null
}

export interface StoredQuestion {
  place: string
  text: string
}

/** Why a run waits or has stopped. Waiting for the search model has no code. */
export interface Problem {
  message: string
  code?: ErrorCode
  retryAfter?: number
}

export type Details = Pick<Drafted, 'origin' | 'cited' | 'entryId'> & { own?: OwnAnswer }

export function notFound(): AnteroomError {
  return new AnteroomError('not_found', 'You have no such questionnaire.')
}

/** Those that the caller uploaded, or was given to review. */
export function whereVisible({ viewer }: Caller, id?: string): Prisma.QuestionnaireWhereInput {
  requirePermission(viewer, ANSWER_QUESTIONNAIRES)
  const userId = viewer.user?.id ?? ''
  return {
    id: id === undefined || UUID.test(id) ? id : '',
    OR: [{ userId }, { reviewers: { some: { userId } } }],
    // The daily clean-up deletes an expired one, but may be a day away.
    expiresAt: { gt: new Date() },
  }
}

export async function formOf(db: Db, id: string): Promise<QuestionnaireForm> {
  const row = await db.questionnaire.findUnique({
    where: { id },
    select: { filename: true, source: true, options: true },
  })
  if (!row) throw notFound()
  return openForm({ name: row.filename, bytes: row.source }, row.options as StoredOptions)
}

/** PostgreSQL's JSON holds no NUL, and no half of a surrogate pair. */
export function storable(text: string): string {
  return text.replace(/[\0\p{Cs}]/gu, '')
}

export function toJson(value: object): Prisma.InputJsonValue {
  return value
}

export function openQuestionsOf({ questions }: QuestionnaireForm): StoredQuestion[] {
  return questions
    .filter(({ isDone }) => !isDone)
    .map(({ place, text }) => ({ place, text: storable(text) }))
}

/** They are kept beside the file, which takes too long to read for each page. */
export async function questionsOf(
  db: Db,
  { id, questions }: { id: string; questions: unknown },
): Promise<StoredQuestion[]> {
  if (questions) return questions as StoredQuestion[]
  const found = openQuestionsOf(await formOf(db, id))
  await db.questionnaire.updateMany({
    where: { id },
    data: { questions: toJson(found), total: found.length },
  })
  return found
}

/** The columns of a stored answer. */
export function columnsOf({
  reply,
  drawnOn,
  ...details
}: Drafted): Pick<
  Prisma.QuestionnaireAnswerCreateManyInput,
  'answer' | 'source' | 'quote' | 'mark' | 'drawnOn' | 'details'
> {
  const { own, ...cells } = reply
  return { ...cells, drawnOn: toJson(drawnOn), details: toJson({ ...details, own }) }
}
