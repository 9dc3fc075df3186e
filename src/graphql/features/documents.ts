import type { Document } from '../../documents/document.js'
import type { SearchHit } from '../../documents/documents.js'
import type { Builder } from '../builder.js'
import type { ConnectionOf } from '../paging.js'
import { addEditing } from './editing.js'
import { addRecords } from './records.js'

export function addDocuments(builder: Builder, connectionOf: ConnectionOf): void {
  const Visibility = builder.enumType('Visibility', {
    description: 'Who may read a document.',
    values: {
      PUBLIC: { value: 'public', description: 'Anyone.' },
      MEMBERS: { value: 'members', description: 'Signed-in users with a verified address.' },
      RESTRICTED: { value: 'restricted', description: 'Admins.' },
    } as const,
  })

  const DocumentType = builder.objectRef<Document>('Document').implement({
    description: "One of the company's documents.",
    fields: (t) => ({
      id: t.exposeID('id', { description: "From the file's path, or its front matter." }),
      title: t.exposeString('title', { description: 'Its name for people.' }),
      url: t.exposeString('url', { description: 'Where it can be read.' }),
      visibility: t.expose('visibility', { type: Visibility, description: 'Who may read it.' }),
      text: t.exposeString('text', { description: 'The plain text that is searched and quoted.' }),
      updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'When it last changed.' }),
    }),
  })

  const Hit = builder.objectRef<SearchHit>('SearchHit').implement({
    description: 'A document that matches a search.',
    fields: (t) => ({
      document: t.expose('document', { type: DocumentType, description: 'The document.' }),
      passage: t.exposeString('passage', {
        description: 'The part of its text that matches best.',
      }),
    }),
  })

  builder.queryFields((t) => ({
    document: t.field({
      type: DocumentType,
      nullable: true,
      description: 'Null both when there is no such document and when the caller may not read it.',
      authScopes: { anyone: true },
      args: { id: t.arg.id({ required: true, description: "The document's id." }) },
      resolve: async (_root, { id }, { services, viewer }) =>
        (await services.openShelf(viewer)).find(id),
    }),

    searchDocuments: t.field({
      type: [Hit],
      description: 'The matching documents that the caller may read, best first.',
      authScopes: { anyone: true },
      args: {
        query: t.arg.string({ required: true, description: 'At most 1,000 characters.' }),
        limit: t.arg.int({
          required: true,
          defaultValue: 5,
          description: 'More than 50 counts as 50.',
        }),
      },
      resolve: async (_root, { query, limit }, { services, viewer }) =>
        (await services.openShelf(viewer)).search(query, limit),
    }),
  }))

  addRecords(builder, DocumentType, addEditing(builder, Visibility, connectionOf))
}
