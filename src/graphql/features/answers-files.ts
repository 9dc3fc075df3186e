import type { OutputRef } from '@pothos/core'
import { type ApprovedAnswer, WRITE_ANSWERS } from '../../documents/answers/library.js'
import type { ImportPreview } from '../../questionnaires/library/files.js'
import type { ImportRow } from '../../questionnaires/library/import-plan.js'
import type { Builder } from '../builder.js'
import { bytesOf } from '../files.js'
import type { VisibilityType } from './editing.js'
import type { VerdictType } from './verdict.js'

const authScopes = { permission: WRITE_ANSWERS }

export function addAnswerFiles(
  builder: Builder,
  types: { Visibility: VisibilityType; Verdict: VerdictType; Entry: OutputRef<ApprovedAnswer> },
): void {
  const { Visibility, Verdict, Entry } = types
  const Outcome = builder.enumType('AnswerImportOutcome', {
    description: 'What importing a row does.',
    values: {
      NEW: { value: 'new', description: 'It makes an entry.' },
      REPLACES: {
        value: 'replaces',
        description: 'It replaces the entry with the same question and readers.',
      },
      UNCHANGED: { value: 'unchanged', description: 'Nothing, since the library has it already.' },
      DUPLICATE: {
        value: 'duplicate',
        description: 'Nothing, since an earlier row asks the same.',
      },
      BAD: { value: 'bad', description: 'Nothing. The note says why.' },
    } as const,
  })

  const Row = builder.objectRef<ImportRow>('AnswerImportRow').implement({
    description: 'A row of a file of questions and answers.',
    fields: (t) => ({
      number: t.exposeInt('number', { description: 'For `skip`.' }),
      place: t.exposeString('place', { description: 'For people: its sheet and row.' }),
      question: t.exposeString('question', { description: 'As the file has it.' }),
      answer: t.exposeString('answer', { description: 'As the file has it.' }),
      verdict: t.expose('verdict', {
        type: Verdict,
        nullable: true,
        description: 'If it has one.',
      }),
      visibility: t.expose('visibility', { type: Visibility, description: 'Who is given it.' }),
      outcome: t.expose('outcome', { type: Outcome, description: 'What importing it does.' }),
      note: t.exposeString('note', {
        nullable: true,
        description: 'For people: why it is not imported, or what else to know.',
      }),
      entry: t.expose('entry', {
        type: Entry,
        nullable: true,
        description: 'The entry that it replaces, that says the same, or that stays beside it.',
      }),
    }),
  })

  const Preview = builder.objectRef<ImportPreview>('AnswerImportPreview').implement({
    description: 'What an import would do.',
    fields: (t) => ({
      rows: t.expose('rows', { type: [Row], description: "In the file's order." }),
      findings: t.exposeStringList('findings', {
        description: 'For people: where the answers were found, and what was passed over.',
      }),
      fingerprint: t.exposeString('fingerprint', { description: 'For `importAnswers`.' }),
    }),
  })

  const Result = builder.objectRef<{ added: number; replaced: number }>('AnswerImport').implement({
    description: 'What an import did.',
    fields: (t) => ({
      added: t.exposeInt('added', { description: 'How many entries it made.' }),
      replaced: t.exposeInt('replaced', { description: 'How many it replaced.' }),
    }),
  })

  const Input = builder.inputType('AnswerImportInput', {
    description: 'A past questionnaire or a sheet with at most 2,000 answers, or an export.',
    fields: (t) => ({
      file: t.field({ type: 'FileInput', required: true, description: 'The file.' }),
      column: t.string({ description: "The questions' heading or letter. Default: it is found." }),
      sheet: t.string({ description: 'Default: every sheet that has questions.' }),
      encoding: t.string({ description: 'Of a CSV file whose encoding cannot be told.' }),
      visibility: t.field({
        type: Visibility,
        description: 'Default: STAFF. A row of an export is never more open than it was.',
      }),
      groups: t.stringList({ description: 'A grant for any of these opens a restricted entry.' }),
    }),
  })
  const input = { type: Input, required: true, description: 'The file, and its readers.' } as const

  builder.queryFields((t) => ({
    answerImportPreview: t.field({
      type: Preview,
      description: 'Says what `importAnswers` would do, and saves nothing.',
      authScopes,
      args: { input: t.arg(input) },
      async resolve(_root, { input: { file, ...options } }, { services, visit }) {
        const preview = await services.answerFiles.preview(bytesOf(file), options, visit)
        const entries = new Set(preview.rows.flatMap(({ entry }) => entry ?? []))
        await services.answers.noteShown([...entries], visit)
        return preview
      },
    }),

    approvedAnswersCsv: t.string({
      description: 'The entries that the caller may read, as a CSV file that can be imported.',
      authScopes,
      resolve: (_root, _args, { services, visit }) => services.answerFiles.export(visit),
    }),
  }))

  builder.mutationField('importAnswers', (t) =>
    t.field({
      type: Result,
      description: 'Approves the new and replacing rows of a file, all of them or none.',
      authScopes,
      args: {
        input: t.arg(input),
        skip: t.arg.intList({ description: 'The numbers of the rows to leave out.' }),
        fingerprint: t.arg.string({
          description: "A preview's. Nothing is saved unless the import still does what that said.",
        }),
      },
      resolve: (_root, { input: { file, ...options }, ...choice }, { services, visit }) =>
        services.answerFiles.import(bytesOf(file), { ...options, ...choice }, visit),
    }),
  )
}
