import type { Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import type { Page } from '../core/database/paging.js'
import { requirePermission } from '../identity/authorization.js'
import { listQuestions, type LoggedQuestion, type QuestionQuery } from './question-log.js'
import { reportUsage, type UsageReport } from './usage.js'

/** How the chat is used, for those who may know. */
export interface ChatReportsController {
  usage(days: number, caller: Caller): Promise<UsageReport>
  questions(query: QuestionQuery, caller: Caller): Promise<Page<LoggedQuestion>>
}

export function createChatReportsController(core: Core): ChatReportsController {
  return {
    usage(days, { viewer }) {
      requirePermission(viewer, 'chat:read')
      return reportUsage(core, days)
    },
    questions(query, { viewer }) {
      requirePermission(viewer, 'chat:read')
      return listQuestions(core, query)
    },
  }
}
