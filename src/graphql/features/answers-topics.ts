import { WRITE_ANSWERS } from '../../documents/answers/library.js'
import type { Lead } from '../../questionnaires/library/leads.js'
import { pageOf } from '../../questionnaires/library/listing.js'
import type {
  AnswerTopic,
  Gap,
  GapReport,
  Suggestions,
} from '../../questionnaires/library/topics.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import type { VisibilityType } from './editing.js'

const authScopes = { permission: WRITE_ANSWERS }

export function addAnswerTopics(
  builder: Builder,
  connectionOf: ConnectionOf,
  Visibility: VisibilityType,
): void {
  const Coverage = builder.enumType('TopicCoverage', {
    description: 'How well the documents answer a question, as far as search can tell.',
    values: {
      COVERED: { value: 'covered', description: 'The quotes are likely to answer it.' },
      UNCERTAIN: { value: 'uncertain', description: 'Something was found that may answer it.' },
      MISSING: { value: 'missing', description: 'Nothing was found that is likely to.' },
    } as const,
  })

  const Quote = builder.objectRef<Lead>('SuggestedQuote').implement({
    description: 'A quote that an answer could rest on.',
    fields: (t) => ({
      documentId: t.exposeID('documentId', { description: 'Its document.' }),
      title: t.exposeString('title', { description: "The document's title." }),
      url: t.exposeString('url', { description: 'Where it can be read.' }),
      page: t.exposeInt('page', { nullable: true, description: 'In a PDF, counted from 1.' }),
      visibility: t.expose('visibility', { type: Visibility, description: 'Who may read it.' }),
      quote: t.exposeString('quote', { description: 'Word for word.' }),
      inDraft: t.exposeBoolean('inDraft', {
        description:
          'Whether the draft is made from it. If so, approve the draft with this source.',
      }),
    }),
  })

  const Suggestion = builder.objectRef<Suggestions>('AnswerSuggestion').implement({
    description: 'What the documents that the caller may read say on a question.',
    fields: (t) => ({
      coverage: t.expose('coverage', { type: Coverage, description: 'How well they answer it.' }),
      quotes: t.expose('quotes', { type: [Quote], description: 'Best first. At most five.' }),
      draft: t.exposeString('draft', {
        description: 'The best quotes as plain text. Empty if none is likely to answer.',
      }),
    }),
  })

  const Topic = builder.objectRef<AnswerTopic>('AnswerTopic').implement({
    description: 'A subject that buyers ask about.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Made from its name.' }),
      name: t.exposeString('name', { description: 'For `AnswerInput.topic`.' }),
      questions: t.exposeStringList('questions', { description: 'The ways it is asked.' }),
      entryId: t.exposeID('entryId', {
        nullable: true,
        description: 'The entry that was made for it, or that has one of its questions.',
      }),
      suggestion: t.field({
        type: Suggestion,
        description: 'Its best quotes.',
        resolve: ({ id }, _args, { services, visit }) =>
          services.answerTopics.suggestFor(id, visit),
      }),
    }),
  })
  const Page = connectionOf('AnswerTopic', Topic)

  const GapType = builder.objectRef<Gap>('TopicGap').implement({
    description: 'A topic with no entry, and no clear answer in the documents.',
    fields: (t) => ({
      topic: t.field({ type: Topic, description: 'The topic.', resolve: (gap) => gap }),
      coverage: t.expose('coverage', { type: Coverage, description: 'MISSING or UNCERTAIN.' }),
    }),
  })

  const Report = builder.objectRef<GapReport>('TopicGapReport').implement({
    description: 'It is whole once `checked` is `total`.',
    fields: (t) => ({
      gaps: t.expose('gaps', { type: [GapType], description: 'Most asked first.' }),
      checked: t.exposeInt('checked', { description: 'How many topics have been searched.' }),
      total: t.exposeInt('total', { description: 'How many topics there are.' }),
      byMeaning: t.boolean({
        description:
          'False while the search model is loading or off. The report is then less reliable.',
        resolve: ({ searchMode }) => searchMode === 'meaning',
      }),
    }),
  })

  builder.queryFields((t) => ({
    answerTopics: t.field({
      type: Page,
      description: "The shipped topics, most asked first, and then the owner's.",
      authScopes,
      args: {
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
        hasEntry: t.arg.boolean({ description: 'Only those that do, or those that do not.' }),
      },
      resolve: async (_root, { hasEntry, ...page }, { services, visit }) =>
        pageOf(
          await services.answerTopics.list(visit),
          page,
          ({ entryId }) => hasEntry == null || hasEntry === (entryId !== null),
        ),
    }),

    answerSuggestion: t.field({
      type: Suggestion,
      description: 'The best quotes for any question, to choose sources from.',
      authScopes,
      args: {
        question: t.arg.string({ required: true, description: 'At most 1,000 characters.' }),
      },
      resolve: (_root, { question }, { services, visit }) =>
        services.answerTopics.suggest(question, visit),
    }),

    topicGaps: t.field({
      type: Report,
      description:
        'The topics that the documents do not cover. The search goes on in the background, so ask again until the report is whole.',
      authScopes,
      resolve: (_root, _args, { services, visit }) => services.answerTopics.gaps(visit),
    }),
  }))
}
