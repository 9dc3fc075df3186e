import type { UploadOutcome } from '../../documents/batch/upload.js'
import type { Builder } from '../builder.js'
import { bytesOf } from '../files.js'
import type { EditingTypes } from './editing.js'

const EDITORS = { permission: 'documents:write' }

export function addDocumentBatches(builder: Builder, { Managed, Visibility }: EditingTypes): void {
  const Result = builder.enumType('UploadResult', {
    description: 'What was done with an uploaded file.',
    values: {
      ADDED: { value: 'added', description: 'It is a new document.' },
      REPLACED: { value: 'replaced', description: 'It is the new version of a document.' },
      UNCHANGED: { value: 'unchanged', description: 'Its document has this very file already.' },
      RECORDS: { value: 'records', description: 'It was not saved: import it as records.' },
      REFUSED: { value: 'refused', description: 'It was not saved.' },
    } as const,
  })

  const Outcome = builder.objectRef<UploadOutcome>('UploadOutcome').implement({
    description: 'What became of one file of an upload.',
    fields: (t) => ({
      path: t.exposeString('path', { description: 'Its name, or its path in a zip.' }),
      result: t.expose('result', { type: Result, description: 'What was done with it.' }),
      document: t.expose('document', {
        type: Managed,
        nullable: true,
        description: 'What it was saved as, without `content`.',
      }),
      problem: t.string({
        nullable: true,
        description: 'Why it was not saved.',
        resolve: ({ problem }) => problem?.message,
      }),
      warnings: t.exposeStringList('warnings', {
        description: 'What was left out of it, or is in doubt.',
      }),
    }),
  })

  builder.mutationFields((t) => ({
    uploadDocuments: t.field({
      type: [Outcome],
      description: 'Publishes many files, or what is in a zip. One that is refused stops no other.',
      authScopes: EDITORS,
      args: {
        files: t.arg({ type: ['FileInput'], required: true, description: 'Documents and zips.' }),
        visibility: t.arg({
          type: Visibility,
          required: true,
          defaultValue: 'staff',
          description: 'For the new ones. A folder, a sidecar or front matter can narrow it.',
        }),
        category: t.arg.string({ description: "Default: each file's own, or its folder." }),
        listed: t.arg.boolean({
          description: 'Whether locked ones show their titles. Default: true.',
        }),
        downloadOnly: t.arg.boolean({ description: 'Offers each as it is, a zip too.' }),
        replace: t.arg.boolean({
          description: "A file with an upload's name becomes its new version, with its settings.",
        }),
      },
      resolve: (_root, { files, ...choices }, { services, visit }) =>
        services.editor(visit).upload(files.map(bytesOf), choices, visit),
    }),

    setDocumentVisibility: t.field({
      type: [Managed],
      description:
        'Changes several at once, and returns those that it changed, without `content`. One whose own file or folder asks for a stricter level is not opened.',
      authScopes: EDITORS,
      args: {
        ids: t.arg.idList({ required: true, description: 'Documents that mutations made.' }),
        visibility: t.arg({ type: Visibility, required: true, description: 'Who may read them.' }),
        listed: t.arg.boolean({ description: 'Whether locked ones show their titles.' }),
      },
      resolve: async (_root, { ids, ...choice }, { services, visit }) =>
        (await services.editor(visit).setVisibility(ids, choice, visit)).changed,
    }),
  }))
}
