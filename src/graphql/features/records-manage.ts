import type { ImportResult, RecordImportPreview } from '../../documents/records/import.js'
import {
  type Change,
  IMPORT_OUTCOMES,
  type PlannedRow,
} from '../../documents/records/import-plan.js'
import type { ListColumn } from '../../documents/records/import-read.js'
import { RECORD_KIND_NAMES, RECORD_KINDS } from '../../documents/records/kinds.js'
import { type ManagedRecord, nameOf } from '../../documents/records/managed.js'
import { valuesOf } from '../../documents/records/record.js'
import type { Builder } from '../builder.js'
import { bytesOf } from '../files.js'
import type { VisibilityType } from './editing.js'

const EDITORS = { permission: 'documents:write' }
const OUTCOMES = {
  bad: 'It cannot be imported.',
  changed: 'It changes a record.',
  new: 'It adds a record.',
  in_file: 'It differs from a record in the folder, which is changed there.',
  unchanged: 'Its record is as it says.',
}

/** The records as their editors see them, and their import. */
export function addRecordManagement(builder: Builder, Visibility: VisibilityType): void {
  const Kind = builder.enumType('RecordKind', {
    description: 'A kind of record.',
    values: Object.fromEntries(
      RECORD_KIND_NAMES.map((value) => [
        value.replace(/[A-Z]/g, '_$&').toUpperCase(),
        { value, description: `${RECORD_KINDS[value].singular}s.` },
      ]),
    ),
  })
  const Outcome = builder.enumType('RecordImportOutcome', {
    description: 'What an import makes of a row.',
    values: Object.fromEntries(
      IMPORT_OUTCOMES.map((value) => [
        value.toUpperCase(),
        { value, description: OUTCOMES[value] },
      ]),
    ),
  })

  const Value = builder.objectRef<[string, string]>('RecordValue').implement({
    description: 'A field of a record that is not empty.',
    fields: (t) => ({
      field: t.string({
        description: 'As the input of its kind names it.',
        resolve: ([field]) => field,
      }),
      value: t.string({ description: 'As it was saved.', resolve: ([, value]) => value }),
    }),
  })
  const Managed = builder.objectRef<ManagedRecord>('ManagedRecord').implement({
    description: 'A record in the database, published or not, or in a file of the folder.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Its id as a document.' }),
      name: t.string({
        description: 'Its name, or an FAQ’s question.',
        resolve: ({ record }) => nameOf(record),
      }),
      values: t.field({
        type: [Value],
        description: 'Its fields, with the id of its report or evidence.',
        resolve: ({ record }) => Object.entries(valuesOf(record)),
      }),
      visibility: t.expose('visibility', {
        type: Visibility,
        description: 'Who may read it once it is published.',
      }),
      published: t.exposeBoolean('published', { description: 'False for a draft.' }),
      file: t.exposeString('file', {
        nullable: true,
        description: 'The file that holds it, where alone it is changed.',
      }),
    }),
  })

  const Column = builder.objectRef<ListColumn>('RecordImportColumn').implement({
    description: 'A column of a list.',
    fields: (t) => ({
      heading: t.exposeString('heading', { description: 'As the file has it.' }),
      field: t.exposeString('field', { description: 'What it gives. Empty if it is left out.' }),
      fixed: t.exposeBoolean('fixed', {
        description: 'It is hidden or restricts its rows, and cannot be given another field.',
      }),
    }),
  })
  const ChangeType = builder.objectRef<Change>('RecordChange').implement({
    description: 'What a row changes in one field.',
    fields: (t) => ({
      field: t.exposeString('field', { description: 'Its name.' }),
      from: t.exposeString('from', { description: 'Its value now.' }),
      to: t.exposeString('to', { description: 'Its value afterwards.' }),
    }),
  })
  const Row = builder.objectRef<PlannedRow>('RecordImportRow').implement({
    description: 'A row of a list.',
    fields: (t) => ({
      number: t.exposeInt('number', { description: 'As a spreadsheet counts it.' }),
      name: t.exposeString('name', { description: 'The name in it.' }),
      outcome: t.expose('outcome', { type: Outcome, description: 'What becomes of it.' }),
      problem: t.exposeString('problem', { nullable: true, description: 'Why it is bad.' }),
      record: t.expose('before', {
        type: Managed,
        nullable: true,
        description: 'The record that it is about, if that exists.',
      }),
      changes: t.expose('changes', { type: [ChangeType], description: 'What it sets.' }),
    }),
  })
  const Preview = builder.objectRef<RecordImportPreview>('RecordImportPreview').implement({
    description: 'What an import would do.',
    fields: (t) => ({
      sheets: t.exposeStringList('sheets', { description: 'Those of a workbook.' }),
      sheet: t.exposeString('sheet', { nullable: true, description: 'The one that was read.' }),
      columns: t.expose('columns', { type: [Column], description: 'From left to right.' }),
      rows: t.expose('rows', { type: [Row], description: 'Without headings and notes.' }),
      missing: t.expose('missing', {
        type: [Managed],
        description: 'The records in the database that the file lacks.',
      }),
      warnings: t.exposeStringList('warnings', {
        description: 'What was left out, or is in doubt.',
      }),
      fingerprint: t.exposeString('fingerprint', { description: 'For `importRecords`.' }),
    }),
  })
  const Result = builder.objectRef<ImportResult>('RecordImportResult').implement({
    description: 'What an import did.',
    fields: (t) => ({
      added: t.exposeInt('added', { description: 'How many records are new.' }),
      changed: t.exposeInt('changed', { description: 'How many were changed.' }),
      deleted: t.exposeInt('deleted', { description: 'How many were deleted.' }),
    }),
  })
  const Input = builder.inputType('RecordImportInput', {
    description: 'A list of records, and how to read it.',
    fields: (t) => ({
      kind: t.field({ type: Kind, required: true, description: 'What it lists.' }),
      file: t.field({
        type: 'FileInput',
        required: true,
        description: 'CSV or XLSX, of up to 1,000 rows.',
      }),
      sheet: t.string({ description: 'Default: the one that fits best.' }),
      columns: t.stringList({
        description:
          'The field for each column, or an empty text for none. Default: by the headings.',
      }),
      visibility: t.field({
        type: Visibility,
        description: 'Of new records, unless the file is stricter. Default: PUBLIC.',
      }),
    }),
  })

  builder.queryFields((t) => ({
    managedRecords: t.field({
      type: [Managed],
      description: 'The records of a kind that the caller may read, with drafts.',
      authScopes: EDITORS,
      args: { kind: t.arg({ type: Kind, required: true, description: 'Which kind.' }) },
      resolve: (_root, { kind }, { services, visit }) => services.records.list(kind, visit),
    }),
  }))

  builder.mutationFields((t) => ({
    previewRecordImport: t.field({
      type: Preview,
      description: 'Reads a list of records, and saves nothing.',
      authScopes: EDITORS,
      args: { input: t.arg({ type: Input, required: true, description: 'The list.' }) },
      resolve: (_root, { input }, { services, visit }) =>
        services.records.preview({ ...input, file: bytesOf(input.file) }, visit),
    }),

    importRecords: t.field({
      type: Result,
      description: 'Does all that the preview showed, or nothing.',
      authScopes: EDITORS,
      args: {
        input: t.arg({ type: Input, required: true, description: 'As for the preview.' }),
        fingerprint: t.arg.string({ required: true, description: 'That of the preview.' }),
        skip: t.arg.intList({ description: 'The numbers of rows to leave out.' }),
        remove: t.arg.idList({ description: 'Those of the missing records to delete.' }),
      },
      resolve: (_root, { input, ...choice }, { services, visit }) =>
        services.records.import({ ...input, file: bytesOf(input.file) }, choice, visit),
    }),
  }))
}
