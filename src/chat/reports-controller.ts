import { ANONYMOUS, type Caller } from '../core/caller.js'
import type { Core } from '../core/core.js'
import { type Page, type PageRequest, readPage } from '../core/database/paging.js'
import { AnteroomError } from '../core/errors.js'
import { WRITE_ANSWERS } from '../documents/answers/library.js'
import type { ReadableBy, ReadableDocuments } from '../documents/readable.js'
import { requirePermission } from '../identity/authorization.js'
import { readConversation } from './conversation.js'
import { findLeads, type Leads } from './leads.js'
import {
  type AskedAlike,
  groupLoggedQuestions,
  type GroupTexts,
  type QuestionFilter,
  wordingKey,
} from './question-groups.js'
import { listQuestions, type LoggedQuestion, type QuestionQuery } from './question-log.js'
import { reportUsage, type UsageReport } from './usage.js'

/** Whom the library answers a question, going by the entries that the caller may read. */
export type LibraryCoverage = 'public' | 'gated' | 'none'

export interface QuestionGroup extends AskedAlike {
  /** Its place in the list. */
  id: string
  inLibrary: LibraryCoverage
}

/** How the chat is used, for those who may know. */
export interface ChatReportsController {
  usage(days: number, caller: Caller): Promise<UsageReport>
  questions(query: QuestionQuery, caller: Caller): Promise<Page<LoggedQuestion>>
  groups(
    query: PageRequest & { filter: QuestionFilter },
    caller: Caller,
  ): Promise<Page<QuestionGroup>>
  /** A logged question, with the other wordings of its group. */
  wordingsOf(
    questionId: string,
    filter: QuestionFilter,
    caller: Caller,
  ): Promise<Pick<AskedAlike, 'question' | 'otherWordings'>>
  /** What the documents say to a question now. It takes `answers:write`. */
  leads(question: string, caller: Caller): Promise<Leads>
}

export function createChatReportsController(
  core: Core,
  { readableBy, groupQuestions }: { readableBy: ReadableBy; groupQuestions: GroupTexts },
): ChatReportsController {
  const { db, config } = core

  async function coverageOf(question: string, own: ReadableDocuments): Promise<LibraryCoverage> {
    const { same } = await own.entriesFor(question)
    if (!same) return 'none'
    if (same.visibility === 'public') return 'public'
    return (await (await readableBy(ANONYMOUS)).entriesFor(question)).same ? 'public' : 'gated'
  }

  return {
    usage(days, { viewer }) {
      requirePermission(viewer, 'chat:read')
      return reportUsage(core, days)
    },

    questions(query, { viewer }) {
      requirePermission(viewer, 'chat:read')
      return listQuestions(core, query)
    },

    async groups({ filter, ...request }, { viewer }) {
      requirePermission(viewer, 'chat:read')
      const page = await readPage(
        request,
        new RegExp(`^${filter}-\\d{1,6}$`),
        async (take, after) => {
          const from = Number(after?.split('-')[1] ?? 0)
          return (await groupLoggedQuestions(db, groupQuestions, filter))
            .map((group, at) => ({ ...group, id: `${filter}-${at + 1}` }))
            .slice(from, from + take)
        },
      )
      const readable = await readableBy(viewer)
      const nodes: QuestionGroup[] = []
      for (const group of page.nodes)
        nodes.push({ ...group, inLibrary: await coverageOf(group.question, readable) })
      return { ...page, nodes }
    },

    async wordingsOf(questionId, filter, { viewer }) {
      requirePermission(viewer, 'chat:read')
      const logged =
        /^\d{1,18}$/.test(questionId) &&
        (await db.question.findUnique({ where: { id: BigInt(questionId) } }))
      if (!logged) throw new AnteroomError('not_found', 'That question is no longer kept.')
      const key = wordingKey(logged.text)
      const wordings = (await groupLoggedQuestions(db, groupQuestions, filter))
        .map(({ question, otherWordings }) => [question, ...otherWordings])
        .find((texts) => texts.some((text) => wordingKey(text) === key))
      return {
        question: logged.text,
        otherWordings: wordings?.filter((text) => wordingKey(text) !== key) ?? [],
      }
    },

    async leads(content, caller) {
      requirePermission(caller.viewer, WRITE_ANSWERS)
      const messages = [{ role: 'user' as const, content }]
      const { question } = readConversation({ messages }, config.chat.maxMessageLength)
      return findLeads(core, caller, await readableBy(caller.viewer), question)
    },
  }
}
