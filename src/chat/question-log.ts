import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { visitorHash } from '../core/crypto/visitor-hash.js'
import { inBatches } from '../core/database/batches.js'
import { type Page, type PageRequest, readPage } from '../core/database/paging.js'
import { networkOf } from '../core/limits/ip.js'
import type { Usage } from './types.js'
import { countQuestions, dayOf } from './usage.js'

export interface LoggedQuestion extends Usage {
  id: string
  text: string
  visitorHash: string
  refused: boolean
  errorCode: string | null
  documentIds: string[]
  createdAt: Date
}

export interface QuestionQuery extends PageRequest {
  refused?: boolean | null
}

type Entry = Pick<LoggedQuestion, 'text' | 'refused' | 'documentIds' | keyof Usage> & {
  errorCode?: string
}

/** Never fails: the visitor has their answer, whether or not it could be noted. */
export function createQuestionRecorder({
  config,
  db,
  keyring,
  log,
}: Core): (caller: Caller, entry: Entry) => Promise<void> {
  // Together, since all of them count on the one row of their day.
  const record = inBatches(async (entries: (Entry & { visitorHash: string })[]) => {
    const createdAt = new Date()
    const refused = entries.filter((entry) => entry.refused).length
    await countQuestions(db, dayOf(createdAt), { questions: entries.length, refused })
    if (config.chat.logRetentionDays > 0)
      await db.question.createMany({ data: entries.map((entry) => ({ ...entry, createdAt })) })
    return []
  })

  return async ({ viewer, ip }, entry) => {
    const text = entry.text.replace(/[\0\p{Cs}]/gu, '')
    const visitor = visitorHash(keyring, viewer.user?.id ?? networkOf(ip))
    await record({ ...entry, text, visitorHash: visitor }).catch((error: unknown) => {
      log.error({ err: error }, 'A question could not be recorded')
    })
  }
}

/** Newest first. */
export function listQuestions({ db }: Core, query: QuestionQuery): Promise<Page<LoggedQuestion>> {
  return readPage(query, /^\d{1,18}$/, async (take, after) => {
    const where = {
      refused: query.refused ?? undefined,
      id: after ? { lt: BigInt(after) } : undefined,
    }
    const rows = await db.question.findMany({ where, take, orderBy: { id: 'desc' } })
    return rows.map((row) => ({ ...row, id: String(row.id) }))
  })
}
