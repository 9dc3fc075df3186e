import type { LoggedQuestion } from '../../chat/question-log.js'
import type { QuestionGroup } from '../../chat/reports-controller.js'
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
      approved: t.exposeBoolean('approved', {
        description: 'Whether it was given an approved answer.',
      }),
      helpful: t.exposeBoolean('helpful', {
        nullable: true,
        description: 'What the visitor said of the answer, if anything.',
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

  const Filter = builder.enumType('QuestionFilter', {
    description: 'Which logged questions to count.',
    values: {
      ALL: { value: 'all', description: 'Also those whose answer broke off.' },
      UNANSWERED: { value: 'unanswered', description: 'Those that were refused.' },
      ANSWERED: { value: 'answered', description: 'Those that got a whole answer.' },
      NOT_HELPFUL: { value: 'not_helpful', description: 'Those whose asker marked the answer so.' },
    } as const,
  })
  const Coverage = builder.enumType('LibraryCoverage', {
    description: 'Whom the answer library answers a question.',
    values: {
      PUBLIC: { value: 'public', description: 'Anyone.' },
      GATED: { value: 'gated', description: 'You, but not everyone.' },
      NONE: { value: 'none', description: 'No entry that you may read answers it.' },
    } as const,
  })
  const Group = builder.objectRef<QuestionGroup>('QuestionGroup').implement({
    description: 'Logged questions that ask alike. Only those that pass the filter are counted.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Its place in this list, which changes with time.' }),
      question: t.exposeString('question', { description: 'The wording that most visitors used.' }),
      otherWordings: t.exposeStringList('otherWordings', {
        description: 'The most asked first. They may hold near misses and private words.',
      }),
      visitors: t.exposeInt('visitors', { description: 'How many users or networks asked.' }),
      asked: t.exposeInt('asked', { description: 'How often they asked.' }),
      answered: t.exposeInt('answered', { description: 'How often there was a whole answer.' }),
      unanswered: t.exposeInt('unanswered', { description: 'How often it was refused.' }),
      helpful: t.exposeInt('helpful', { description: 'Answers that are marked as helpful.' }),
      notHelpful: t.exposeInt('notHelpful', {
        description: 'Answers that are marked as not helpful.',
      }),
      lastAskedAt: t.expose('lastAskedAt', { type: 'DateTime', description: 'The latest time.' }),
      inLibrary: t.expose('inLibrary', {
        type: Coverage,
        description: 'Whether `question` is given an approved answer now.',
      }),
    }),
  })
  const Groups = connectionOf('QuestionGroup', Group)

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

    questionGroups: t.field({
      type: Groups,
      description:
        'The 500 most asked wordings among the latest 20,000 questions, grouped by meaning. What most visitors ask comes first.',
      authScopes: { permission: 'chat:read' },
      args: {
        filter: t.arg({
          type: Filter,
          required: true,
          defaultValue: 'all',
          description: 'Which to count.',
        }),
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
      },
      resolve: (_root, query, { services, visit }) => services.chatReports.groups(query, visit),
    }),
  }))
}
