import type { EnumRef, InputFieldRef, OutputRef } from '@pothos/core'
import type { Visibility } from '../../documents/document.js'
import type { ManagedDocument } from '../../documents/editor.js'
import type { FileReport } from '../../documents/folder/report.js'
import type { Builder } from '../builder.js'
import { bytesOf } from '../files.js'
import { AFTER, type ConnectionOf, FIRST } from '../paging.js'
import { done } from '../results.js'

type Types = Builder['$inferSchemaTypes']
type Inputs = PothosSchemaTypes.InputFieldBuilder<Types, 'InputObject'>
export type VisibilityType = EnumRef<Types, Visibility>

export interface EditingTypes {
  Managed: OutputRef<ManagedDocument>
  Visibility: VisibilityType
}

const SHARING = {
  groups: 'A grant for any of these opens a restricted one.',
  listed: 'Whether its title shows to those who may not read it.',
  sendToModel: 'Whether a model may be sent its text.',
  downloadable: 'Whether its readers may have its original file.',
}
const CATEGORY = 'What it is listed under on the front page.'
const DISPLAY = {
  description: 'One line under its title. If it is listed, those who may not read it see this too.',
  order: 'Within its category, the lowest first. Those without one follow.',
  featured: 'Whether it is shown at the top of the front page.',
}
const DOWNLOAD_ONLY = 'Whether its file is offered as it is, and not read.'
const EDITORS = { permission: 'documents:write' }
const ID = { required: true, description: 'A document or record that a mutation made.' } as const

export function placementFields(
  t: Inputs,
  type: VisibilityType,
): {
  url: InputFieldRef<Types, string | null | undefined>
  visibility: InputFieldRef<Types, Visibility | null | undefined>
  groups: InputFieldRef<Types, string[] | null | undefined>
  listed: InputFieldRef<Types, boolean | null | undefined>
  sendToModel: InputFieldRef<Types, boolean | null | undefined>
} {
  return {
    url: t.string({ description: 'Where citations lead. Default: its page on this server.' }),
    visibility: t.field({ type, description: 'Default for a new one: PUBLIC.' }),
    groups: t.stringList({ description: SHARING.groups }),
    listed: t.boolean({ description: `${SHARING.listed} Default: false.` }),
    sendToModel: t.boolean({ description: `${SHARING.sendToModel} Default: true.` }),
  }
}

export function addEditing(
  builder: Builder,
  Visibility: VisibilityType,
  connectionOf: ConnectionOf,
): EditingTypes {
  const Managed = builder.objectRef<ManagedDocument>('ManagedDocument').implement({
    description: 'A document or record in the database, published or not.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Its id as a document.' }),
      kind: t.exposeString('kind', {
        description: '`document`, or a kind of record such as `subprocessor`.',
      }),
      title: t.exposeString('title', { description: 'Its name for people.' }),
      category: t.exposeString('category', { nullable: true, description: CATEGORY }),
      description: t.exposeString('description', {
        nullable: true,
        description: DISPLAY.description,
      }),
      order: t.exposeInt('order', { nullable: true, description: DISPLAY.order }),
      featured: t.exposeBoolean('featured', { description: DISPLAY.featured }),
      version: t.exposeInt('version', {
        description: 'From 1. It rises whenever its file or content is replaced by another.',
      }),
      versionAt: t.expose('versionAt', {
        type: 'DateTime',
        description: 'When that last happened.',
      }),
      visibility: t.expose('visibility', {
        type: Visibility,
        description: 'Who may read it once it is published.',
      }),
      published: t.exposeBoolean('published', {
        description: 'A draft is not listed, found or quoted for anyone.',
      }),
      groups: t.exposeStringList('groups', { description: SHARING.groups }),
      listed: t.exposeBoolean('listed', { description: SHARING.listed }),
      sendToModel: t.exposeBoolean('sendToModel', { description: SHARING.sendToModel }),
      downloadable: t.exposeBoolean('downloadable', { description: SHARING.downloadable }),
      downloadOnly: t.exposeBoolean('downloadOnly', { description: DOWNLOAD_ONLY }),
      warnings: t.exposeStringList('warnings', {
        description: 'What was left out of its file, or is in doubt.',
      }),
      content: t.exposeString('content', {
        nullable: true,
        description:
          'As it was given. Null for a record, or a file that is not text or is not read.',
      }),
      updatedAt: t.expose('updatedAt', {
        type: 'DateTime',
        description: 'When it was last saved.',
      }),
    }),
  })
  const ManagedPage = connectionOf('ManagedDocument', Managed)

  const File = builder.objectRef<FileReport>('DocumentFile').implement({
    description: 'What became of a file in the documents folder.',
    fields: (t) => ({
      path: t.exposeString('path', { description: 'Below the folder.' }),
      documentIds: t.exposeIDList('documentIds', {
        description: 'One for a document, and one for each record.',
      }),
      problem: t.exposeString('problem', {
        nullable: true,
        description: 'Why it was skipped, if it was.',
      }),
      warnings: t.exposeStringList('warnings', {
        description: 'What was left out of it, or is in doubt.',
      }),
    }),
  })

  const Input = builder.inputType('DocumentInput', {
    description: 'A new document needs `content` or `file`. In an update, an omitted field stays.',
    fields: (t) => ({
      title: t.string({ description: 'Default for a new one: its opening heading.' }),
      category: t.string({ description: CATEGORY }),
      description: t.string({ description: DISPLAY.description }),
      order: t.int({ description: DISPLAY.order }),
      featured: t.boolean({ description: DISPLAY.featured }),
      content: t.string({ description: 'Markdown.' }),
      file: t.field({
        type: 'FileInput',
        description: 'Instead of `content`: Markdown, text, HTML, PDF or Word.',
      }),
      ...placementFields(t, Visibility),
      downloadable: t.boolean({ description: `${SHARING.downloadable} Default: true.` }),
      downloadOnly: t.boolean({
        description: `${DOWNLOAD_ONLY} The file may then be of any type. Default: false.`,
      }),
      published: t.boolean({ description: 'Default for a new one: false.' }),
    }),
  })

  builder.queryFields((t) => ({
    managedDocuments: t.field({
      type: ManagedPage,
      description: 'What mutations have made, drafts too, in the order of their ids.',
      authScopes: EDITORS,
      args: { first: t.arg.int(FIRST), after: t.arg.string(AFTER) },
      resolve: (_root, page, { services, visit }) => services.editor(visit).list(page),
    }),

    documentFiles: t.field({
      type: [File],
      description: 'What became of each file in the documents folder.',
      authScopes: EDITORS,
      resolve: (_root, _args, { services, visit }) => services.editor(visit).files(),
    }),
  }))

  builder.mutationFields((t) => ({
    createDocument: t.field({
      type: Managed,
      description: 'Stores a document, as a draft unless `published` is true.',
      authScopes: EDITORS,
      args: {
        id: t.arg.id({ description: 'Default: made from its title.' }),
        input: t.arg({ type: Input, required: true, description: 'The document.' }),
      },
      resolve: (_root, { id, input }, { services, visit }) =>
        services
          .editor(visit)
          .create({ ...input, file: input.file && bytesOf(input.file), id }, visit),
    }),

    updateDocument: t.field({
      type: Managed,
      description: 'Changes a document. The next answer shows it.',
      authScopes: EDITORS,
      args: {
        id: t.arg.id(ID),
        input: t.arg({ type: Input, required: true, description: 'The changes.' }),
      },
      resolve: (_root, { id, input }, { services, visit }) =>
        services
          .editor(visit)
          .update(id, { ...input, file: input.file && bytesOf(input.file) }, visit),
    }),

    publishDocument: t.field({
      type: Managed,
      description: 'Publishes a document or record, or takes it back.',
      authScopes: EDITORS,
      args: {
        id: t.arg.id(ID),
        published: t.arg.boolean({
          required: true,
          defaultValue: true,
          description: 'False makes it a draft again.',
        }),
      },
      resolve: (_root, { id, published }, { services, visit }) =>
        services.editor(visit).update(id, { published }, visit),
    }),

    deleteDocument: t.boolean({
      description: 'Deletes a document or record for good.',
      authScopes: EDITORS,
      args: { id: t.arg.id(ID) },
      resolve: (_root, { id }, { services, visit }) =>
        done(services.editor(visit).delete(id, visit)),
    }),
  }))

  return { Managed, Visibility }
}
