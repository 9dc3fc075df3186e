import type { LoggedQuestion } from '../../chat/question-log.js'
import type { DayUsage, UsageReport } from '../../chat/usage.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'

export function addChatUsage(builder: Builder, connectionOf: ConnectionOf): void {
  // Token totals are Floats, since an uncapped month can pass GraphQL's Int.
  const Day = builder.objectRef<DayUsage>('DayUsage').implement({
    description: "One day's use of the chat.",
    fields: (t) => ({
      day: t.exposeString('day', { description: 'In UTC, as YYYY-MM-DD.' }),
      tokensIn: t.exposeFloat('tokensIn', { description: 'Sent to the model.' }),
      tokensOut: t.exposeFloat('tokensOut', { description: 'Written by the model.' }),
      questions: t.exposeInt('questions', {
        description: 'That got past the gates and the budget.',
      }),
      refused: t.exposeInt('refused', {
        description: 'Of those, the ones that the documents did not answer.',
      }),
    }),
  })

  const Report = builder.objectRef<UsageReport>('ChatUsage').implement({
    description: 'Use against the budget.',
    fields: (t) => ({
      days: t.expose('days', { type: [Day], description: 'Oldest first, ending today.' }),
      reservedTokens: t.exposeFloat('reservedTokens', {
        description: 'Held for answers that are under way.',
      }),
      monthTokens: t.exposeFloat('monthTokens', { description: 'Used in this calendar month.' }),
      dailyCap: t.exposeFloat('dailyCap', { description: 'Zero is no cap.' }),
      monthlyCap: t.exposeFloat('monthlyCap', { description: 'Zero is no cap.' }),
    }),
  })

  const Question = builder.objectRef<LoggedQuestion>('Question').implement({
    description: 'A question that was asked. Its answer is not kept.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Rises with time.' }),
      text: t.exposeString('text', { description: 'As the visitor wrote it.' }),
      visitorHash: t.exposeString('visitorHash', {
        description: 'Equal for one user, or for one anonymous network.',
      }),
      refused: t.exposeBoolean('refused', {
        description: 'Whether the documents that the visitor may read held no answer.',
      }),
      errorCode: t.exposeString('errorCode', {
        nullable: true,
        description: 'Set if the answer broke off.',
      }),
      documentIds: t.exposeIDList('documentIds', { description: 'What the answer cited.' }),
      tokensIn: t.exposeInt('tokensIn', { description: 'Sent to the model.' }),
      tokensOut: t.exposeInt('tokensOut', { description: 'Written by the model.' }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was answered.' }),
    }),
  })
  const Questions = connectionOf('Question', Question)

  builder.queryFields((t) => ({
    chatUsage: t.field({
      type: Report,
      description: 'Tokens and questions by day.',
      authScopes: { permission: 'chat:read' },
      args: {
        days: t.arg.int({ required: true, defaultValue: 30, description: 'From 1 to 366.' }),
      },
      resolve: (_root, { days }, { services, visit }) => services.chatReports.usage(days, visit),
    }),

    questions: t.field({
      type: Questions,
      description: 'The question log, newest first.',
      authScopes: { permission: 'chat:read' },
      args: {
        refused: t.arg.boolean({ description: 'True lists what the documents are missing.' }),
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
      },
      resolve: (_root, query, { services, visit }) => services.chatReports.questions(query, visit),
    }),
  }))
}
