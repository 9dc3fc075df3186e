import type { Caller } from '../core/caller.js'
import type { Prisma } from '../core/database/generated/client.js'
import { needsPerson } from './replies.js'
import type { Problem, RunState, StoredOptions, StoredQuestion } from './stored.js'

export interface Questionnaire {
  id: string
  filename: string
  findings: string[]
  total: number
  /** With those that were left to a person. */
  done: number
  needsPerson: number
  createdAt: Date
  state: RunState
  /** Why it waits or has stopped. */
  note: string | null
  tokenBudget: number | null
  tokensUsed: number
  includeGated: boolean
  isOwn: boolean
  /** Email addresses. */
  owner: string
  reviewers: string[]
}

export const SUMMARY = {
  id: true,
  filename: true,
  total: true,
  findings: true,
  createdAt: true,
  state: true,
  problem: true,
  options: true,
  questions: true,
  tokenBudget: true,
  tokensUsed: true,
  user: { select: { id: true, email: true } },
  reviewers: { select: { user: { select: { email: true } } } },
  answers: { select: { place: true, mark: true } },
} as const

export type SummaryRow = Prisma.QuestionnaireGetPayload<{ select: typeof SUMMARY }>

/** In the form's order, and without those to a question that only an earlier release found. */
export function answersOf({ questions, answers }: SummaryRow): SummaryRow['answers'] {
  const byPlace = new Map(answers.map((one) => [one.place, one]))
  return (
    (questions as StoredQuestion[] | null)?.flatMap(({ place }) => byPlace.get(place) ?? []) ??
    answers
  )
}

export function toQuestionnaire(row: SummaryRow, { viewer }: Caller): Questionnaire {
  const { id, filename, findings, total, createdAt, tokenBudget, tokensUsed, user } = row
  const answers = answersOf(row)
  const isDone = answers.length >= total
  return {
    id,
    filename,
    findings,
    total,
    createdAt,
    tokenBudget,
    tokensUsed,
    done: answers.length,
    needsPerson: answers.filter(needsPerson).length,
    state: isDone ? 'done' : (row.state as RunState),
    note: isDone ? null : ((row.problem as Problem | null)?.message ?? null),
    includeGated: (row.options as StoredOptions).includeGated === true,
    isOwn: user.id === viewer.user?.id,
    owner: user.email,
    reviewers: row.reviewers.map((one) => one.user.email).sort(),
  }
}
