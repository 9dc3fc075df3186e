import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { randomToken } from '../core/crypto/crypto.js'
import { visitorHash } from '../core/crypto/visitor-hash.js'
import { inBatches } from '../core/database/batches.js'
import { type Page, type PageRequest, readPage } from '../core/database/paging.js'
import { networkOf } from '../core/limits/ip.js'
import { hashFeedbackToken } from './feedback.js'
import type { Usage } from './types.js'
import { countQuestions, dayOf } from './usage.js'

export interface LoggedQuestion extends Usage {
  id: string
  text: string
  visitorHash: string
  refused: boolean
  /** It was given an approved answer. */
  approved: boolean
  /** What its asker said of the answer, if anything. */
  helpful: boolean | null
  errorCode: string | null
  documentIds: string[]
  createdAt: Date
}

export interface QuestionQuery extends PageRequest {
  refused?: boolean | null
}

type Entry = Pick<LoggedQuestion, 'text' | 'refused' | 'approved' | 'documentIds' | keyof Usage> & {
  errorCode?: string
}

/**
 * Resolves to the token for feedback, if there is an answer and a row to keep that in.
 * Never fails: the visitor has their answer, whether or not it could be noted.
 */
export function createQuestionRecorder({
  config,
  db,
  keyring,
  log,
}: Core): (caller: Caller, entry: Entry) => Promise<string | null> {
  const isKept = config.chat.logRetentionDays > 0
  // Together, since all of them count on the one row of their day.
  const record = inBatches(
    async (entries: (Entry & { visitorHash: string; feedbackHash: string | null })[]) => {
      const createdAt = new Date()
      const refused = entries.filter((entry) => entry.refused).length
      await countQuestions(db, dayOf(createdAt), { questions: entries.length, refused })
      if (isKept)
        await db.question.createMany({ data: entries.map((entry) => ({ ...entry, createdAt })) })
      return []
    },
  )

  return async ({ viewer, ip }, entry) => {
    const text = entry.text.replace(/[\0\p{Cs}]/gu, '')
    const visitor = visitorHash(keyring, viewer.user?.id ?? networkOf(ip))
    const token = isKept && !entry.errorCode ? randomToken(24) : null
    const feedbackHash = token && hashFeedbackToken(token)
    try {
      await record({ ...entry, text, visitorHash: visitor, feedbackHash })
      return token
    } catch (error) {
      log.error({ err: error }, 'A question could not be recorded')
      return null
    }
  }
}

/** Newest first. */
export function listQuestions({ db }: Core, query: QuestionQuery): Promise<Page<LoggedQuestion>> {
  return readPage(query, /^\d{1,18}$/, async (take, after) => {
    const where = {
      refused: query.refused ?? undefined,
      id: after ? { lt: BigInt(after) } : undefined,
    }
    const rows = await db.question.findMany({
      where,
      take,
      orderBy: { id: 'desc' },
      omit: { feedbackHash: true },
    })
    return rows.map((row) => ({ ...row, id: String(row.id) }))
  })
}
