import type { NamedFile } from '../../documents/controller.js'
import { ANSWER_QUESTIONNAIRES } from '../../questionnaires/stored.js'
import type { Questionnaire } from '../../questionnaires/summary.js'
import type { Builder } from '../builder.js'
import { bytesOf } from '../files.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import { done } from '../results.js'
import { addQuestionnaireReview, type SharedTypes } from './questionnaire-review.js'

const authScopes = { permission: ANSWER_QUESTIONNAIRES }
const ID = { required: true, description: "One of the caller's questionnaires." } as const
const TOKEN_BUDGET = {
  description: 'The most model tokens that it may use in all. 0 is no limit of its own.',
}

export function addQuestionnaires(
  builder: Builder,
  connectionOf: ConnectionOf,
  shared: SharedTypes,
): void {
  const Counts = addQuestionnaireReview(builder, connectionOf, shared)
  const State = builder.enumType('QuestionnaireState', {
    description: 'Where the run of a questionnaire stands.',
    values: {
      READY: { value: 'ready', description: 'It has not been started.' },
      RUNNING: { value: 'running', description: 'It is being answered.' },
      WAITING: {
        value: 'waiting',
        description: 'It goes on by itself. `note` says what it waits for.',
      },
      PAUSED: { value: 'paused', description: 'Its owner has paused it.' },
      OUT_OF_BUDGET: {
        value: 'out_of_budget',
        description: 'Start it with a higher `tokenBudget`.',
      },
      STOPPED: { value: 'stopped', description: '`note` says why. It can be started again.' },
      DONE: { value: 'done', description: 'Every question has been tried.' },
    } as const,
  })

  const File = builder.objectRef<NamedFile>('File').implement({
    description: 'A file to save.',
    fields: (t) => ({
      name: t.exposeString('name', { description: 'With its extension.' }),
      base64: t.string({
        description: 'Its bytes.',
        resolve: ({ bytes }) => Buffer.from(bytes).toString('base64'),
      }),
    }),
  })

  const Type = builder.objectRef<Questionnaire>('Questionnaire').implement({
    description: 'A form of questions, and how far it is answered. It is kept for 30 days.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Its id.' }),
      filename: t.exposeString('filename', { description: 'As it was uploaded.' }),
      findings: t.exposeStringList('findings', {
        description: 'For people: where the questions were found, and what was passed over.',
      }),
      total: t.exposeInt('total', { description: 'How many open questions it came with.' }),
      done: t.exposeInt('done', { description: 'How many of them have been tried.' }),
      needsPerson: t.exposeInt('needsPerson', {
        description: 'How many of those were left blank and marked.',
      }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was uploaded.' }),
      state: t.expose('state', { type: State, description: 'Where its run stands.' }),
      note: t.exposeString('note', { nullable: true, description: 'Why it waits or has stopped.' }),
      estimatedTokens: t.int({
        description:
          'What the questions that are left would probably take. Those that the library answers take none.',
        resolve: ({ id }, _args, { services, visit }) =>
          services.questionnaires.estimate(id, visit),
      }),
      tokensUsed: t.exposeInt('tokensUsed', {
        description: 'With what a call under way has reserved.',
      }),
      tokenBudget: t.exposeInt('tokenBudget', { nullable: true, description: 'Its own limit.' }),
      includeGated: t.exposeBoolean('includeGated', {
        description: 'Whether it draws on documents that are not public.',
      }),
      owner: t.exposeString('owner', { description: 'The address of whoever uploaded it.' }),
      reviewers: t.exposeStringList('reviewers', {
        description: 'The addresses of those who were given it.',
      }),
      counts: t.field({
        type: Counts,
        description: 'How far it is reviewed.',
        resolve: async ({ id }, _args, { services, visit }) =>
          (await services.review.open(id, visit)).counts,
      }),
    }),
  })
  const Page = connectionOf('Questionnaire', Type)

  const Input = builder.inputType('QuestionnaireInput', {
    description: 'At most 2,000 questions.',
    fields: (t) => ({
      file: t.field({
        type: 'FileInput',
        required: true,
        description: 'An .xlsx, .docx or .csv file.',
      }),
      column: t.string({ description: "The questions' heading or letter. Default: it is found." }),
      sheet: t.string({ description: 'Default: every sheet that has questions.' }),
      encoding: t.string({
        description: 'Of a CSV file whose encoding cannot be told.',
      }),
      includeGated: t.boolean({
        description: 'Draws on all that the caller may read. Default: only on what is public.',
      }),
      tokenBudget: t.int(TOKEN_BUDGET),
    }),
  })

  builder.queryFields((t) => ({
    questionnaire: t.field({
      type: Type,
      nullable: true,
      description: "One of the caller's questionnaires.",
      authScopes,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) => services.questionnaires.find(id, visit),
    }),

    questionnaires: t.field({
      type: Page,
      description: 'Those that the caller uploaded or was given, newest first.',
      authScopes,
      args: { first: t.arg.int(FIRST), after: t.arg.string(AFTER) },
      resolve: (_root, page, { services, visit }) => services.questionnaires.list(page, visit),
    }),

    questionnaireFile: t.field({
      type: File,
      description:
        'The file with the answers so far, without those whose sources the caller may not read now.',
      authScopes,
      args: {
        id: t.arg.id(ID),
        clean: t.arg.boolean({
          description:
            'The copy to send, without the four added columns. See `counts.unreviewed` first.',
        }),
      },
      resolve: (_root, { id, clean }, { services, visit }) =>
        services.questionnaires.file(id, visit, { clean: clean === true }),
    }),
  }))

  builder.mutationFields((t) => ({
    createQuestionnaire: t.field({
      type: Type,
      description: 'Stores a file and finds its questions. `startQuestionnaire` answers them.',
      authScopes,
      args: { input: t.arg({ type: Input, required: true, description: 'The file.' }) },
      resolve: (_root, { input: { file, ...options } }, { services, visit }) =>
        services.questionnaires.create(bytesOf(file), options, visit),
    }),

    startQuestionnaire: t.field({
      type: Type,
      description: 'Has what is left answered in the background. For its owner.',
      authScopes,
      args: { id: t.arg.id(ID), tokenBudget: t.arg.int(TOKEN_BUDGET) },
      resolve: (_root, { id, tokenBudget }, { services, visit }) =>
        services.questionnaires.start(id, { tokenBudget }, visit),
    }),

    pauseQuestionnaire: t.field({
      type: Type,
      description: 'Stops its run until it is started again. For its owner.',
      authScopes,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) => services.questionnaires.pause(id, visit),
    }),

    shareQuestionnaire: t.field({
      type: Type,
      description: 'Gives it to someone to review, or takes it back. For its owner.',
      authScopes,
      args: {
        id: t.arg.id(ID),
        email: t.arg.string({
          required: true,
          description: 'Of a user with `questionnaires:answer`.',
        }),
        shared: t.arg.boolean({ defaultValue: true, description: 'False takes it back.' }),
      },
      resolve: (_root, { id, email, shared: given }, { services, visit }) =>
        services.questionnaires.share(id, { email, shared: given !== false }, visit),
    }),

    deleteQuestionnaire: t.boolean({
      description: 'Deletes the file and its answers.',
      authScopes,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) =>
        done(services.questionnaires.delete(id, visit)),
    }),
  }))

  builder.subscriptionField('answerQuestionnaire', (t) =>
    t.field({
      type: Type,
      description:
        'Starts its run, and reports after each question. The run goes on when you leave.',
      authScopes,
      args: { id: t.arg.id(ID) },
      subscribe: (_root, { id }, { services, visit, signal }) =>
        services.questionnaires.answer(id, visit, signal),
      resolve: (state) => state,
    }),
  )
}
