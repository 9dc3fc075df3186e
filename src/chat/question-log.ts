import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { networkOf } from '../core/ip.js'
import { type Page, type PageRequest, readPage } from '../core/paging.js'
import { visitorHash } from '../core/visitors.js'
import type { Usage } from './types.js'
import { addToDay, dayOf } from './usage.js'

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
export async function recordQuestion(
  { config, db, keyring, log }: Core,
  { viewer, ip }: Caller,
  entry: Entry,
): Promise<void> {
  const createdAt = new Date()
  try {
    await addToDay(db, dayOf(createdAt), { questions: 1, refused: Number(entry.refused) })
    if (config.chat.logRetentionDays === 0) return
    const text = entry.text.replace(/[\0\p{Cs}]/gu, '')
    const visitor = visitorHash(keyring, viewer.user?.id ?? networkOf(ip))
    await db.question.createMany({ data: { ...entry, text, visitorHash: visitor, createdAt } })
  } catch (error) {
    log.error({ err: error }, 'A question could not be recorded')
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
