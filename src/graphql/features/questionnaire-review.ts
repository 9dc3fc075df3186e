import type { OutputRef } from '@pothos/core'
import { readPage } from '../../core/database/paging.js'
import type { ReviewRow, Suggestion } from '../../questionnaires/review.js'
import type { Counts } from '../../questionnaires/rows.js'
import type { SourceInContext } from '../../questionnaires/sources.js'
import { ANSWER_QUESTIONNAIRES } from '../../questionnaires/stored.js'
import type { Builder } from '../builder.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import type { VisibilityType } from './editing.js'
import type { VerdictType } from './verdict.js'

export interface SharedTypes {
  Verdict: VerdictType
  Visibility: VisibilityType
}

const authScopes = { permission: ANSWER_QUESTIONNAIRES }
const ID = {
  required: true,
  description: 'A questionnaire that the caller owns or was given.',
} as const
const SAVE = { description: 'Needs `answers:write`. Default: whenever the caller can.' }
const ROW_CURSOR = /^[\da-f-]{36}:\d{1,6}$/

/** Returns the type of a questionnaire's counts. */
export function addQuestionnaireReview(
  builder: Builder,
  connectionOf: ConnectionOf,
  { Verdict, Visibility }: SharedTypes,
): OutputRef<Counts> {
  const Status = builder.enumType('QuestionnaireRowStatus', {
    description: 'Where a row stands.',
    values: {
      OPEN: {
        value: 'open',
        description: 'Not tried yet. As a filter: every row that is not approved.',
      },
      DRAFTED: { value: 'drafted', description: "It has a model's answer, quotes or an edit." },
      LIBRARY: { value: 'library', description: 'It has an answer from the library.' },
      NEEDS_PERSON: { value: 'needs_person', description: 'It has no draft.' },
      APPROVED: { value: 'approved', description: 'A person has approved it.' },
    } as const,
  })
  const Origin = builder.enumType('QuestionnaireRowOrigin', {
    description: "Where a row's answer came from.",
    values: {
      LIBRARY: { value: 'library', description: 'An approved answer, word for word.' },
      MODEL: { value: 'model', description: "A model's cited answer." },
      QUOTE: { value: 'quote', description: 'A bare quote, which may not answer it.' },
      PERSON: { value: 'person', description: 'A person wrote or changed it.' },
    } as const,
  })

  const Source = builder.objectRef<SourceInContext>('QuestionnaireSource').implement({
    description: 'A quote with what stands around it.',
    fields: (t) => ({
      documentId: t.exposeID('documentId', { description: 'Its document.' }),
      title: t.exposeString('title', { description: 'Of its document.' }),
      url: t.exposeString('url', { description: 'Of its section.' }),
      before: t.exposeString('before', { description: 'The text that leads up to it.' }),
      quote: t.exposeString('quote', { description: "The document's own words." }),
      after: t.exposeString('after', { description: 'The text that follows.' }),
      gone: t.exposeBoolean('isGone', { description: 'Whether the document no longer has it.' }),
    }),
  })
  const SuggestionType = builder.objectRef<Suggestion>('QuestionnaireSuggestion').implement({
    description: 'An entry of the library that is near a question.',
    fields: (t) => ({
      entryId: t.exposeID('entryId', { description: 'Pass it on to take the entry over.' }),
      question: t.exposeString('question', { description: "The entry's own question." }),
      answer: t.exposeString('answer', { description: 'Its answer.' }),
      verdict: t.expose('verdict', { type: Verdict, nullable: true, description: 'In short.' }),
    }),
  })

  const Row = builder.objectRef<ReviewRow>('QuestionnaireRow').implement({
    description: 'One question of a questionnaire, as the caller may see it.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Its id.' }),
      number: t.exposeInt('number', { description: "From 1, in the form's order." }),
      version: t.exposeInt('version', { description: 'Pass it back with a change.' }),
      question: t.exposeString('question', { description: 'As the form asks it.' }),
      status: t.expose('status', { type: Status, description: 'Where it stands.' }),
      origin: t.expose('origin', {
        type: Origin,
        nullable: true,
        description: 'Null without an answer.',
      }),
      answer: t.exposeString('answer', {
        description: 'Plain text. Of bare quotes, the best one.',
      }),
      verdict: t.expose('verdict', { type: Verdict, nullable: true, description: 'In short.' }),
      note: t.exposeString('note', { nullable: true, description: 'Why it needs a second look.' }),
      withheld: t.exposeBoolean('isWithheld', {
        description: 'Its answer draws on a document that the caller may not read.',
      }),
      visibility: t.expose('visibility', {
        type: Visibility,
        description: 'Who would be given it from the library by default.',
      }),
      sources: t.expose('sources', { type: [Source], description: 'What its answer rests on.' }),
      suggestions: t.field({
        type: [SuggestionType],
        description: 'The near entries of the library.',
        resolve: async (row) => (await row.leads()).suggestions,
      }),
      passages: t.field({
        type: [Source],
        description: 'The nearest passages, where no answer is written.',
        resolve: async (row) => (await row.leads()).passages,
      }),
    }),
  })
  const Page = connectionOf('QuestionnaireRow', Row)

  const SourceInput = builder.inputType('QuestionnaireSourceInput', {
    description: 'A quote from a document that the questionnaire may draw on.',
    fields: (t) => ({
      documentId: t.id({ required: true, description: 'Its document.' }),
      quote: t.string({ required: true, description: 'Word for word.' }),
    }),
  })
  const Input = builder.inputType('QuestionnaireRowInput', {
    description: 'A change to a row. What is omitted stays as it is.',
    fields: (t) => ({
      number: t.int({ required: true, description: "The row's." }),
      version: t.int({
        required: true,
        description: 'As it was read. A later one gives `conflict`.',
      }),
      answer: t.string({
        description: 'Plain text. Empty, and without a verdict, it clears the row.',
      }),
      verdict: t.field({ type: Verdict, description: 'Null takes it off.' }),
      sources: t.field({ type: [SourceInput], description: 'All of them.' }),
      entryId: t.id({ description: 'An entry to take over, in place of those three.' }),
      approve: t.boolean({ description: 'Without it, the row is left unapproved.' }),
      saveToLibrary: t.boolean(SAVE),
      visibility: t.field({
        type: Visibility,
        description: 'Of the entry. What the row drew on may narrow it.',
      }),
      openBeyondSources: t.boolean({ description: 'Lets `visibility` be more open than that.' }),
    }),
  })

  builder.queryField('questionnaireRows', (t) =>
    t.field({
      type: Page,
      description: "A questionnaire's rows, in the form's order.",
      authScopes,
      args: {
        id: t.arg.id(ID),
        status: t.arg({ type: Status, description: 'Default: all.' }),
        first: t.arg.int(FIRST),
        after: t.arg.string(AFTER),
      },
      async resolve(_root, { id, status, ...request }, { services, visit }) {
        const overview = await services.review.open(id, visit)
        const page = await readPage(request, ROW_CURSOR, (take, after) => {
          const last = Number(after?.split(':')[1] ?? 0)
          const numbers = overview.numbers(status).filter((number) => number > last)
          return Promise.resolve(
            numbers.slice(0, take).map((number) => ({ id: `${id}:${number}`, number })),
          )
        })
        return { ...page, nodes: await overview.show(page.nodes.map(({ number }) => number)) }
      },
    }),
  )

  builder.mutationFields((t) => ({
    reviewQuestionnaireRow: t.field({
      type: Row,
      description: 'Edits or approves a row. Approving saves it to the library.',
      authScopes,
      args: {
        id: t.arg.id(ID),
        input: t.arg({ type: Input, required: true, description: 'The change.' }),
      },
      async resolve(_root, { id, input }, { services, visit }) {
        await services.review.change(id, input, visit)
        const [row] = await (await services.review.open(id, visit)).show([input.number])
        return row as ReviewRow
      },
    }),

    approveQuestionnaireDrafts: t.int({
      description:
        'Approves the untouched drafts from the library or a model, and gives their number.',
      authScopes,
      args: { id: t.arg.id(ID), saveToLibrary: t.arg.boolean(SAVE) },
      resolve: (_root, { id, saveToLibrary }, { services, visit }) =>
        services.review.approveDrafts(id, { saveToLibrary }, visit),
    }),
  }))

  return builder.objectRef<Counts>('QuestionnaireCounts').implement({
    description: 'How many rows pass each filter, as the caller sees them.',
    fields: (t) => ({
      open: t.exposeInt('open', { description: 'Not approved.' }),
      drafted: t.exposeInt('drafted', { description: "With a model's answer, quotes or an edit." }),
      library: t.exposeInt('library', { description: 'With an answer from the library.' }),
      needsPerson: t.exposeInt('needs_person', { description: 'Without a draft.' }),
      approved: t.exposeInt('approved', { description: 'Approved by a person.' }),
      unreviewed: t.exposeInt('unreviewed', {
        description: 'The drafts that the clean copy would hold although nobody has approved them.',
      }),
      withheld: t.exposeInt('withheld', { description: "Left blank in the caller's copy." }),
    }),
  })
}
