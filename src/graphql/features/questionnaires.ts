import type { NamedFile } from '../../documents/controller.js'
import type { Questionnaire } from '../../questionnaires/run.js'
import { ANSWER_QUESTIONNAIRES } from '../../questionnaires/run.js'
import type { Builder } from '../builder.js'
import { bytesOf } from '../files.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import { done } from '../results.js'

const authScopes = { permission: ANSWER_QUESTIONNAIRES }
const ID = { required: true, description: "One of the caller's questionnaires." } as const

export function addQuestionnaires(builder: Builder, connectionOf: ConnectionOf): void {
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
    description: 'A spreadsheet of questions, and how far it is answered. It is kept for 30 days.',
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
    }),
  })
  const Page = connectionOf('Questionnaire', Type)

  const Input = builder.inputType('QuestionnaireInput', {
    description: 'At most 2,000 questions.',
    fields: (t) => ({
      file: t.field({ type: 'FileInput', required: true, description: 'An .xlsx or .csv file.' }),
      column: t.string({ description: "The questions' heading or letter. Default: it is found." }),
      sheet: t.string({ description: 'Default: every sheet that has questions.' }),
      encoding: t.string({
        description: 'Of a CSV file whose encoding cannot be told.',
      }),
      includeGated: t.boolean({
        description: 'Draws on all that the caller may read. Default: only on what is public.',
      }),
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
      description: "The caller's questionnaires, newest first.",
      authScopes,
      args: { first: t.arg.int(FIRST), after: t.arg.string(AFTER) },
      resolve: (_root, page, { services, visit }) => services.questionnaires.list(page, visit),
    }),

    questionnaireFile: t.field({
      type: File,
      description:
        'The file with the answers so far, without those whose sources the caller may not read now.',
      authScopes,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) => services.questionnaires.file(id, visit),
    }),
  }))

  builder.mutationFields((t) => ({
    createQuestionnaire: t.field({
      type: Type,
      description: 'Stores a file and finds its questions. `answerQuestionnaire` answers them.',
      authScopes,
      args: { input: t.arg({ type: Input, required: true, description: 'The file.' }) },
      resolve: (_root, { input: { file, ...options } }, { services, visit }) =>
        services.questionnaires.create(bytesOf(file), options, visit),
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
        'Answers what is left, and reports after each question. Leaving stops it, and subscribing again goes on.',
      authScopes,
      args: { id: t.arg.id(ID) },
      subscribe: (_root, { id }, { services, visit, signal }) =>
        services.questionnaires.answer(id, visit, signal),
      resolve: (state) => state,
    }),
  )
}
